import { describe, expect, test } from "vitest";
import { interpret } from "./fuzz/oracle/interpreter.js";
import { parseModule } from "./fuzz/oracle/parse.js";
import { coursePrograms, hasCourseSuite, ignoringSpace } from "./support/course.js";
import { samplesIn } from "./support/samples.js";

const meaningOf = (modules, input = "") => interpret(modules.map(parseModule), input);

describe("the oracle agrees with the samples", () => {
  for (const sample of [...samplesIn("test/programs"), ...samplesIn("examples")]) {
    // The oracle always checks indices.
    if (sample.errors.length > 0 || sample.name.endsWith("checks/unchecked_by_default")) continue;
    test(sample.name, () => {
      const { modules, input, output, exitStatus, fault } = sample;
      const expected = fault ? { kind: "fault", output } : { kind: "exit", output, exitStatus };
      expect(meaningOf(modules, input)).toMatchObject(expected);
    });
  }
});

describe.runIf(hasCourseSuite)("the oracle agrees with the course suite", () => {
  for (const { name, modules, output } of coursePrograms) {
    test(name, () => expect(ignoringSpace(meaningOf(modules).output)).toBe(ignoringSpace(output)));
  }
});

test.each([
  "int[2] a; return a[1];",
  "int least = -2147483648; return least / -1;",
  "int least = -2147483648; return least % -1;",
  "return (int) 2147483648.0;",
  "return (int) (0.0 / 0.0);",
  "int early = first(); int[1] a = 0; int first() { return a[0]; } return early;",
  "while (true) {}",
  "return main();",
])("the oracle does not guess at: %s", (body) => {
  expect(meaningOf([{ name: "main.cvc", text: `export int main() { ${body} }` }]).kind).toBe("unspecified");
});
