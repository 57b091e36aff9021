/** `--report` and `--playground`: fills the built page with programs, and writes or serves it. */

import { mkdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { UsageError } from "../choices.js";
import { compileFile } from "../compile.js";
import { openSource } from "../source/decode.js";
import { Reporter } from "../source/diagnostics.js";
import { fillPage, type Project, type RecordedPass, type SourceText } from "../web/page.js";
import type { Request } from "./arguments.js";
import { describeSystemError, errorCode, FileError } from "./errors.js";
import { Files, type Input, identifyFile } from "./files.js";
import { STDOUT, write } from "./terminal.js";

const defaultPort = 8421;

/** A file that the build put beside the command. */
function built(name: string): string {
  return readFileSync(join(__dirname, name), "utf8");
}

function decoded({ name, content }: Input): SourceText {
  return { name, text: openSource(name, content, new Reporter()).text, identity: identifyFile(name) };
}

/** The page cannot read files, so it carries those that the inputs include. */
function projectOf(inputs: readonly Input[], { code }: Request, files: Files): Project {
  const includes = new Map<string, SourceText>();
  const readFile = (name: string): Uint8Array | undefined => {
    const content = files.readInclude(name);
    if (content) includes.set(name, decoded({ name, content }));
    return content;
  };
  for (const { name, content } of inputs)
    compileFile(name, content, { ...code, passes: [], readFile, identifyFile }, { stopAfter: "preprocess" });
  return { title: basename(inputs[0].name), modules: inputs.map(decoded), includes: [...includes.values()], input: "" };
}

export function reportPage(
  inputs: readonly Input[],
  request: Request,
  files: Files,
  recordedPasses: readonly RecordedPass[],
): string {
  return fillPage(built("page.html"), {
    editable: false,
    projects: [projectOf(inputs, request, files)],
    options: { ...request.code, recordedPasses },
  });
}

/** Once it listens, the server keeps the process alive until Ctrl-C. */
export async function playground(request: Request): Promise<void> {
  const files = new Files();
  const inputs = request.inputs.map((path) => files.readInput(path));
  const examples: Project[] = JSON.parse(built("examples.json"));
  const projects = inputs.length > 0 ? [projectOf(inputs, request, files), ...examples] : examples;
  const page = fillPage(built("page.html"), { editable: true, projects, options: request.code });
  if (request.output === undefined) {
    const port = await serve(page, request.port);
    write(STDOUT, `The playground is at http://127.0.0.1:${port}/ (Ctrl-C stops it)\n`);
    return;
  }
  try {
    mkdirSync(request.output, { recursive: true });
  } catch (error) {
    throw new FileError(`cannot make the folder '${request.output}': ${describeSystemError(error)}`);
  }
  files.writeOutputs([{ path: join(request.output, "index.html"), text: page, kind: "page" }]);
}

/** Serves the one page, to this computer only. Gives the port. */
async function serve(page: string, port: number | undefined): Promise<number> {
  const server = createServer(({ url, headers }, response) => {
    // A web site could point a name of its own at this address, and so read the user's source.
    if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(headers.host ?? "")) response.writeHead(403).end();
    else if (url?.split("?")[0] !== "/") response.writeHead(404).end();
    else response.writeHead(200, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" }).end(page);
  });
  try {
    return await listen(server, port ?? defaultPort);
  } catch (error) {
    if (port === undefined && errorCode(error) === "EADDRINUSE") return listen(server, 0);
    throw new UsageError(`cannot listen on port ${port ?? defaultPort}: ${describeSystemError(error)}`);
  }
}

function listen(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => resolve((server.address() as AddressInfo).port));
  });
}
