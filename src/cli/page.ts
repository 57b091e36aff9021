/** `--report` and `--playground`: fills the built page with programs, and writes or serves it. */

import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, isAbsolute, join } from "node:path";
import { isProgram, UsageError } from "../choices.js";
import { compileFile } from "../compile.js";
import { openSource } from "../source/decode.js";
import { Reporter } from "../source/diagnostics.js";
import { fillPage, type PageData, type Project, type RecordedPass, type SourceText } from "../web/page.js";
import type { Request } from "./arguments.js";
import { describeSystemError, errorCode, FileError } from "./errors.js";
import { Files, type Input, identifyFile } from "./files.js";
import { STDOUT, write } from "./terminal.js";

/** A browser keeps programs by address, so the ports are tried in one order, and the same call gets the same one. */
const usualPorts = Array.from({ length: 20 }, (_, index) => 8421 + index);

/** A file that the build put beside the command. */
function built(name: string): string {
  return readFileSync(join(__dirname, name), "utf8");
}

/** The page cannot read files, so it carries those that the inputs include. `folder` is left out of their names. */
function gather(inputs: readonly Input[], { code }: Request, files: Files, folder: string): Project {
  const decoded = (name: string, { name: path, content }: Input): SourceText => ({
    name,
    text: openSource(name, content, new Reporter()).text,
    identity: identifyFile(path),
  });
  const includes = new Map<string, SourceText>();
  const pathOf = (name: string): string => (!isAbsolute(name) && existsSync(folder + name) ? folder + name : name);
  const readFile = (name: string): Uint8Array | undefined => {
    const content = files.readInclude(pathOf(name));
    if (content) includes.set(name, decoded(name, { name: pathOf(name), content }));
    return content;
  };
  const options = { ...code, passes: [], readFile, identifyFile: (name: string) => identifyFile(pathOf(name)) };
  const modules = inputs.map((input) => decoded(input.name.slice(folder.length), input));
  for (const { name, text } of modules) compileFile(name, text, options, { stopAfter: "preprocess" });
  return { title: basename(inputs[0].name), modules, includes: [...includes.values()], input: "" };
}

/** Pages and links are handed out, so they do not say where the files lie, unless a pass or an include depends on it. */
function projectOf(inputs: readonly Input[], request: Request, files: Files): Project {
  const whole = gather(inputs, request, files, "");
  const folders = inputs.map(({ name }) => name.slice(0, -basename(name).length));
  const folder = folders.find((it) => isAbsolute(it) && folders.every((other) => other.startsWith(it)));
  if (folder === undefined || request.code.passes?.some(isProgram)) return whole;
  const short = gather(inputs, request, files, folder);
  const included = ({ includes }: Project): string => JSON.stringify(includes.map(({ text }) => text));
  return included(short) === included(whole) ? short : whole;
}

export function reportPage(
  inputs: readonly Input[],
  request: Request,
  files: Files,
  recordedPasses: readonly RecordedPass[],
): string {
  return fillPage(built("page.html"), {
    editable: false,
    given: projectOf(inputs, request, files),
    examples: [],
    options: { ...request.code, recordedPasses },
    call: "report",
  });
}

/** Once it listens, the server keeps the process alive until Ctrl-C. */
export async function playground(request: Request): Promise<void> {
  const files = new Files();
  const inputs = request.inputs.map((path) => files.readInput(path));
  const examples: Project[] = JSON.parse(built("examples.json"));
  const given = inputs.length > 0 ? projectOf(inputs, request, files) : undefined;
  const template = built("page.html");
  const pageWith = (rest: Pick<PageData, "call" | "notice">): string =>
    fillPage(template, { editable: true, given, examples, options: request.code, ...rest });
  if (request.output === undefined) {
    const server = createServer();
    const port = await listen(server, request.port);
    const notice = request.port === port || port === usualPorts[0] ? undefined : aboutPort(port);
    serve(server, pageWith({ call: randomUUID(), notice }));
    write(STDOUT, `The playground is at http://127.0.0.1:${port}/ (Ctrl-C stops it)\n${notice ? `${notice}\n` : ""}`);
    return;
  }
  // A site that is built again from the same files is the same call to its visitors.
  const call = createHash("sha256")
    .update(JSON.stringify([given?.modules.map(({ text }) => text), request.code]))
    .digest("hex");
  try {
    mkdirSync(request.output, { recursive: true });
  } catch (error) {
    throw new FileError(`cannot make the folder '${request.output}': ${describeSystemError(error)}`);
  }
  files.writeOutputs([{ path: join(request.output, "index.html"), text: pageWith({ call }), kind: "page" }]);
}

function aboutPort(port: number): string {
  return (
    `The browser keeps programs by port. Those from the usual port, ${usualPorts[0]}, are not listed here, ` +
    `and what you write here comes back with --port=${port}.`
  );
}

function serve(server: Server, page: string): void {
  server.on("request", ({ url, headers }, response) => {
    // A web site could point a name of its own at this address, and so read the user's source.
    if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(headers.host ?? "")) response.writeHead(403).end();
    else if (url?.split("?")[0] !== "/") response.writeHead(404).end();
    else response.writeHead(200, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" }).end(page);
  });
}

/** Listens to this computer only. Gives the port. */
async function listen(server: Server, chosen: number | undefined): Promise<number> {
  for (let attempt = 0; ; attempt++) {
    const port = chosen ?? usualPorts[attempt] ?? 0;
    try {
      await once(server.listen(port, "127.0.0.1"), "listening");
      return (server.address() as AddressInfo).port;
    } catch (error) {
      if (chosen !== undefined || port === 0 || errorCode(error) !== "EADDRINUSE")
        throw new UsageError(`cannot listen on port ${port}: ${describeSystemError(error)}`);
    }
  }
}
