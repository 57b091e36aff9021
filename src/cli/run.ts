/** `--run` and `--debug`: runs compiled modules on the standard streams, and says how that ended. */

import { runInNewContext } from "node:vm";
import type { Program } from "../ast/nodes.js";
import { type RunnableModule, runModules } from "../simulator/choose.js";
import { runClosely } from "../simulator/debug/index.js";
import { Interrupt, type SimulatorIo } from "../simulator/streams.js";
import type { Request } from "./arguments.js";
import { errorCode, exitStatus } from "./errors.js";
import type { Messages } from "./messages.js";
import { profileOf } from "./profile.js";
import { isTerminal, outputAndErrorMingle, readInterruptibly, STDERR, STDOUT, write } from "./terminal.js";

export interface CompiledModule extends RunnableModule {
  readonly isCivic: boolean;
  /** Kept only for `--profile`. */
  readonly tree?: Program;
}

const NEWLINE = 10;

/** Gives the exit status. */
export function run(modules: readonly CompiledModule[], request: Request, messages: Messages): number {
  const { stats, profile, code } = request;
  const host = new Host(stats || profile);
  const closely = code.debug || profile ? runClosely(modules, host) : undefined;
  const result: ReturnType<typeof runModules> = closely ?? runModules(modules, host);
  if (result.diagnostics.length > 0 || stats || profile) host.finishLine();
  messages.report(result.diagnostics);
  if (result.exitStatus === undefined) return exitStatus.faultyProgram;
  if (result.hasFaulted && !code.debug && modules.some(({ isCivic }) => isCivic))
    messages.note("run it with --debug to see the values involved and the calls that led there");
  if (stats) {
    for (const [index, size] of result.sizes?.entries() ?? [])
      write(STDERR, `size of code in ${modules[index].name}: ${size} bytes\n`);
    write(STDERR, `instructions executed: ${result.instructions}\n`);
    if (result.estimatedCycles !== undefined) write(STDERR, `estimated cycles, in order: ${result.estimatedCycles}\n`);
  }
  const trees = modules.map(({ tree }) => tree);
  if (profile && closely?.execution) write(STDERR, profileOf(closely.execution, trees));
  // A shell stops a loop or a script only if the command really died of the signal.
  if (host.wasInterrupted) process.once("exit", () => process.kill(process.pid, "SIGINT"));
  return result.exitStatus & 0xff;
}

class Host implements SimulatorIo {
  wasInterrupted = false;
  private isReading = false;
  /** The stream on which the program's last line is still open, as after a prompt. */
  private openLine: number | undefined;

  constructor(readonly estimateCycles: boolean) {}

  /** To a program, an input that cannot be read has ended. */
  read(): Uint8Array {
    this.isReading = true;
    try {
      return readInterruptibly();
    } catch {
      return new Uint8Array();
    } finally {
      this.isReading = false;
    }
  }

  write(stream: "output" | "error", bytes: Uint8Array): boolean {
    const descriptor = stream === "output" ? STDOUT : STDERR;
    this.openLine = bytes.at(-1) === NEWLINE ? undefined : descriptor;
    return write(descriptor, bytes);
  }

  /** Lets a message start on a line of its own. */
  finishLine(): void {
    // A terminal echoes `^C`.
    const isOpenOnScreen =
      (this.openLine === STDOUT && outputAndErrorMingle()) || (this.wasInterrupted && isTerminal(STDERR));
    if (this.openLine === STDERR || isOpenOnScreen) write(STDERR, "\n");
  }

  /** The simulator never returns to the event loop, where a handler would run. But Node can break off a script. */
  readonly guard = (simulate: () => void): void => {
    try {
      runInNewContext("simulate()", { simulate }, { breakOnSigint: true, displayErrors: false });
    } catch (error) {
      if (errorCode(error) !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
      this.wasInterrupted = true;
      throw new Interrupt(`interrupted while this line was ${this.isReading ? "waiting for input" : "running"}`);
    }
  };
}
