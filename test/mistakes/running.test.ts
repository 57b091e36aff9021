/** The mistakes that show when a program runs under `--debug`. programs/WANTED.md says what each report has to tell. */

import { join } from "node:path";
import { expect, test } from "vitest";
import { formatDiagnostic } from "../../src/index.js";
import { debug } from "../debug/support.js";
import { readIfPresent } from "../support/samples.js";
import { applyFix } from "./support.js";

const read = (path) => readIfPresent(join(import.meta.dirname, path));
const runOf = (path, input) => debug([{ name: "p.cvc", text: read(path) }], input);

/** The line must be that of the fault, of a note or of a call. */
function expectReport({ fault }, line, words) {
  expect([fault, ...(fault.notes ?? []), ...fault.calls].map((place) => place.line)).toContain(line);
  const told = formatDiagnostic(fault).replace(/^ *\d* \|.*$/gm, "");
  for (const part of words) expect(told).toContain(part);
  expect(told.split("\n").length).toBeLessThan(15);
}

test.each([
  ["index_past_end", 5, ["index 3", "'a'", "3 elements", "0 to 2", "in last(", "in main()"]],
  ["negative_index", 7, ["index -1", "'ring'", "0 to 4"]],
  ["swapped_indices", 10, ["index 2", "dimension 1 of 'm'", "2 by 3"]],
  ["empty_average", 13, ["division by zero", "count = 0"]],
  ["modulo_from_zero", 11, ["% 0", "d = 0", "in divides("]],
  ["unset_histogram", 5, ["'counts[1]'", "does not start at zero", "= 0"]],
  ["scan_float_as_int", 6, ["'2.5'", "scanFloat"]],
  // The mistake is the test on line 5, which no run can show. The values tell that it is stepped over.
  ["missed_base_case", 8, ["recursion", "more calls", "(n = 7)", "(n = 5)", "(n = 3)", "(n = -"]],
  ["negative_size", 7, ["'a' is -5", "negative"]],
])("%s", (name, line, words) => {
  const input = read(`programs/${name}.in`);
  expectReport(runOf(`programs/${name}.cvc`, input), line, words);
  expect(runOf(`programs/${name}.meant.cvc`, input)).toMatchObject({
    fault: undefined,
    output: read(`programs/${name}.out`),
  });
});

test.each([
  ["past-the-end", "", 7, ["index 5", "'a'", "in at(a = [1, 2, 3, 4, 5], i = 5)", "in sum(", "in main()"]],
  ["endless-recursion", "5", 4, ["stack overflow", "in fact(n = 5)", "more calls", "in main()"]],
  ["uninitialised", "1 0 1 3", 6, ["'seen[1]'", "never set", "in count(k = 3)"]],
  ["bad-input", "1.5 2 3", 3, ["'1.5' is not an integer"]],
])("%s", (name, input, line, words) => expectReport(runOf(`cases/${name}.cvc`, input), line, words));

test("the fix for an unset element gives what was meant", () => {
  const input = read("programs/unset_histogram.in");
  const [fix] = runOf("programs/unset_histogram.cvc", input).fault.fixes;
  const text = applyFix(read("programs/unset_histogram.cvc"), fix);
  expect(debug([{ name: "p.cvc", text }], input).output).toBe(read("programs/unset_histogram.out"));
});
