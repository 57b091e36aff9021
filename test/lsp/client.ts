/** Talks to the built server as an editor would. It uses no library, and fails on any byte that is not protocol. */

import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { join } from "node:path";

const command = join(import.meta.dirname, "../../dist/civicc.js");

export class Client {
  readonly process: ChildProcessWithoutNullStreams;
  readonly exited: Promise<number | null>;
  /** The latest diagnostics of each file. */
  readonly diagnostics = new Map();
  standardError = "";
  private unread = Buffer.alloc(0);
  private readonly waiting = new Set<{ accepts; resolve; reject }>();
  private serial = 0;

  constructor(words: readonly string[] = [], options = {}) {
    this.process = spawn(process.execPath, [command, "--lsp", ...words], options);
    this.process.stdout.on("data", (chunk) => this.receive(chunk));
    this.process.stderr.on("data", (chunk) => {
      this.standardError += chunk;
    });
    this.exited = new Promise((resolve) => this.process.on("close", resolve));
    this.exited.then(() => {
      for (const { reject } of this.waiting) reject(new Error(`the server has ended: ${this.standardError}`));
    });
  }

  async initialize(params = {}) {
    const result = await this.request("initialize", { processId: null, rootUri: null, capabilities: {}, ...params });
    this.notify("initialized", {});
    return result;
  }

  send(body: string) {
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  notify(method, params?) {
    this.send(JSON.stringify({ jsonrpc: "2.0", method, params }));
  }

  async request(method, params?) {
    const id = ++this.serial;
    this.send(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
    const { result, error } = await this.next((message) => message.id === id && !message.method);
    if (error) throw Object.assign(new Error(error.message), { code: error.code });
    return result;
  }

  /** Gives the diagnostics. */
  open(uri, text) {
    const version = ++this.serial;
    this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "civic", version, text } });
    return this.published(uri, version);
  }

  /** Gives the diagnostics. Without a range, the text replaces the whole. */
  change(uri, text, range?) {
    const version = ++this.serial;
    this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ range, text }] });
    return this.published(uri, version);
  }

  /** The next diagnostics for the file. */
  async published(uri, version?) {
    const { params } = await this.next(
      ({ method, params }) =>
        method === "textDocument/publishDiagnostics" && params.uri === uri && (!version || params.version === version),
    );
    return params.diagnostics;
  }

  private next(accepts) {
    return new Promise((resolve, reject) => this.waiting.add({ accepts, resolve, reject }));
  }

  private receive(chunk: Buffer) {
    this.unread = Buffer.concat([this.unread, chunk]);
    for (let end = this.unread.indexOf("\r\n\r\n"); end >= 0; end = this.unread.indexOf("\r\n\r\n")) {
      const length = /^Content-Length: (\d+)$/.exec(this.unread.toString("latin1", 0, end))?.[1];
      if (!length) throw new Error(`not protocol: ${this.unread}`);
      const next = end + 4 + Number(length);
      if (this.unread.length < next) return;
      const message = JSON.parse(this.unread.toString("utf8", end + 4, next));
      this.unread = this.unread.subarray(next);
      if (message.method === "textDocument/publishDiagnostics")
        this.diagnostics.set(message.params.uri, message.params.diagnostics);
      for (const waiter of this.waiting)
        if (waiter.accepts(message) && this.waiting.delete(waiter)) waiter.resolve(message);
    }
  }
}
