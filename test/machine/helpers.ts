/** Short ways to simulate and to optimise assembly text. */

import { compile } from "../../src/index.js";
import { simulate } from "../../src/simulator/index.js";

/** Takes one text, or several. */
export function simulated(texts, input = "", instructionLimit = 200_000_000) {
  const chunks = [Buffer.from(input)];
  const written = { output: "", error: "" };
  const result = simulate(
    [texts].flat().map((text, index) => ({ name: `${"abcdef"[index]}.s`, text })),
    {
      read: () => chunks.pop() ?? new Uint8Array(0),
      write: (stream, bytes) => {
        written[stream] += Buffer.from(bytes).toString("latin1");
        return true;
      },
      instructionLimit,
    },
  );
  const messages = result.diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message}`);
  return { ...written, status: result.exitStatus, instructions: result.instructions, messages };
}

export function optimised(text, options = {}) {
  const { assembly, diagnostics } = compile(text, { fileName: "a.s", ...options });
  if (assembly === undefined) throw new Error(diagnostics[0].message);
  return assembly;
}
