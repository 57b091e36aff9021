/** Compiles programs for the debugger, and runs or steps them. */

import { compileModules } from "../../src/compile.js";
import { runClosely } from "../../src/simulator/debug/index.js";
import { loadProgram } from "../../src/simulator/debug/program.js";
import { Session } from "../../src/simulator/debug/session.js";
import { stateOf } from "../../src/simulator/debug/state.js";
import { describeDiagnostics } from "../support/compiler.js";
import { readIfPresent } from "../support/samples.js";

export const targets = ["xgcc", "civvm"];

/** The library is declared on line 1, so that the lines of a text keep their numbers. */
const library = "extern void printInt(int x); extern int scanInt(); extern float scanFloat(); ";

function modulesOf(program, options) {
  const sources = typeof program === "string" ? [{ name: "p.cvc", text: library + program }] : program;
  const { modules, diagnostics } = compileModules(sources, { debug: true, readFile: readIfPresent, ...options });
  if (!modules) throw new Error(describeDiagnostics(diagnostics));
  return modules;
}

export function debug(program, input = "", options = {}) {
  const unread = [Buffer.from(input)];
  let output = "";
  const { exitStatus, diagnostics, instructions } = runClosely(modulesOf(program, options), {
    read: () => unread.pop() ?? new Uint8Array(),
    write(stream, bytes) {
      if (stream === "output") output += Buffer.from(bytes);
      return true;
    },
  });
  return { output, exitStatus, instructions, fault: diagnostics.at(0) };
}

/** Each move is carried out whole, and gives the state after it. */
export function stepper(program, input = "", options = {}) {
  const session = new Session(loadProgram(modulesOf(program, options)).program, input);
  const moving =
    (direction) =>
    (stride, lines = []) => {
      Array.from(
        session[direction](
          stride,
          lines.map((line) => ({ module: 0, line })),
        ),
      );
      return stateOf(session);
    };
  return { session, state: () => stateOf(session), forwards: moving("forwards"), backwards: moving("backwards") };
}
