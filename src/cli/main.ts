/** The `civicc` command. Whatever goes wrong ends in a message and an exit status, never in a stack trace. */

import manifest from "../../package.json" with { type: "json" };
import { UsageError } from "../choices.js";
import { parseArguments, type Request } from "./arguments.js";
import { build } from "./build.js";
import { exitStatus } from "./errors.js";
import { Files, identifyFile } from "./files.js";
import { help, listPhases } from "./help.js";
import { Messages } from "./messages.js";
import { STDERR, STDOUT, write } from "./terminal.js";

// For the launcher's cache.
export { replaceFile } from "./files.js";
export { warmUp } from "./warm-up.js";

/** Gives the exit status. */
export async function main(words: readonly string[]): Promise<number> {
  try {
    return await perform(parseArguments(words));
  } catch (error) {
    if (error instanceof UsageError) {
      write(STDERR, `civicc: error: ${error.message}\n`);
      return exitStatus.wrongCall;
    }
    const detail = error instanceof Error ? (process.env.CIVICC_DEBUG ? error.stack : error.message) : error;
    write(STDERR, `civicc: internal error: ${detail}\n`);
    write(STDERR, "This is a fault in civicc, not in your program. Please report it; -O0 may get around it.\n");
    return exitStatus.internalFault;
  }
}

async function perform(request: Request): Promise<number> {
  switch (request.action) {
    case "help":
      return print(help);
    case "version":
      return print(`civicc ${manifest.version}\n`);
    case "list-phases":
      return print(listPhases());
    case "playground":
      await (await import("./page.js")).playground(request);
      return exitStatus.success;
    case "lsp": {
      const files = new Files();
      const { serve } = await import("../lsp/server.js");
      return serve({ ...request.code, readFile: (path) => files.readInclude(path), identifyFile });
    }
    case "run":
    case "compile": {
      const messages = new Messages(request.messages);
      return build(request, messages).finally(() => messages.finish());
    }
  }
}

function print(text: string): number {
  write(STDOUT, text);
  return exitStatus.success;
}
