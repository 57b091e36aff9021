/** Runs the front end alone. */

import { expect } from "vitest";
import { printProgram } from "../../src/ast/print.js";
import { compileFile } from "../../src/compile.js";
import { printPreprocessed } from "../../src/phases/preprocess.js";
import { listingText } from "../../src/source/listing.js";

/** The diagnostics up to a phase, and the program after it. `files` holds what can be included. */
export function runUpTo(stopAfter, source, { files = {}, name = "main.cvc", ...options } = {}) {
  const snapshots = [];
  const observer = {
    stopAfter,
    afterPhase: (_phase, snapshot) => snapshots.push(snapshot),
  };
  const { diagnostics } = compileFile(name, source, { readFile: (path) => files[path], ...options }, observer);
  const { form, program } = snapshots.at(-1) ?? {};
  const print = () => listingText(form === "text" ? printPreprocessed(program) : printProgram(program));
  return { diagnostics, program, print };
}

export function diagnose(source, options) {
  return runUpTo("typecheck", source, options).diagnostics;
}

export function errorsIn(source, options) {
  return diagnose(source, options).filter(({ severity }) => severity === "error");
}

/** The program after a phase, without white space. It must have no errors. */
export function after(phase, source, options) {
  const { diagnostics, print } = runUpTo(phase, source, options);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return squeeze(print());
}

export function squeeze(text) {
  return text.replace(/\s+/g, "");
}

/** Expects one message of this severity: on what stands between ⟦ and ⟧, and with these words in it or its hint. */
export function expectOnly(severity, marked, words) {
  const found = diagnose(marked.replace(/[⟦⟧]/g, "")).filter((diagnostic) => diagnostic.severity === severity);
  expect(found.map(({ message, hint }) => `${message} / ${hint}`)).toEqual([expect.stringContaining(words)]);
  const [before, inside] = marked.split(/[⟦⟧]/);
  const endOf = (text) => [text.split("\n").length, text.length - text.lastIndexOf("\n")];
  const [{ line, column, endLine, endColumn }] = found;
  expect([line, column, endLine, endColumn]).toEqual([...endOf(before), ...endOf(before + inside)]);
}

/** Statements, in a function that has something of every type at hand. */
export function inFunction(statements) {
  return `extern void put(int x);\nvoid f(int i, float x, bool b, int[n] v, int[r, c] m) {\n${statements}\n}\n`;
}
