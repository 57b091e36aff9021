/** Looks at a program on both sides of a phase, and runs it with and without that phase. */

import { compile, run } from "../../src/index.js";
import { phases } from "../../src/pipeline.js";
import { listingText } from "../../src/source/listing.js";
import { printModule } from "../../src/ssa/print.js";
import { describeDiagnostics, translate } from "../support/compiler.js";

export const withLibrary = (source) => `#include "civic.h"\n${source}`;

export function around(phase, source, options = {}) {
  const previous = phases[phases.findIndex(({ name }) => name === phase) - 1].name;
  const { dumps, assembly, diagnostics } = compile(source, { ...options, dumpPhases: [previous, phase] });
  if (assembly === undefined) throw new Error(describeDiagnostics(diagnostics));
  return { before: dumps[previous], after: dumps[phase] };
}

/** The module as text after an SSA phase. The rest of the compiler runs too, under the verifiers. */
export function ssaAfter(phase, module, options = {}) {
  let text = "";
  translate(module, options, {
    afterPhase({ name }, { program }) {
      if (name === phase) text = listingText(printModule(program));
    },
  });
  return text;
}

/** Compiles with the verifiers on. Gives a function from the input to the result of a run, and the remarks. */
export function build(source, options = {}) {
  const remarks = [];
  const remark = (_phase, _span, message) => remarks.push(message);
  const module = translate({ name: "test.cvc", text: withLibrary(source) }, options, { remark });
  return Object.assign((input = "") => run([module], { input, instructionLimit: 50_000_000 }), { remarks });
}

export function count(text, pattern) {
  return text.match(new RegExp(pattern, "g"))?.length ?? 0;
}

/** White space is layout, and the numbers in generated names only make them unique. */
export function plain(text) {
  return text.replace(/\s+/g, " ").replace(/_\d+_/g, "_");
}
