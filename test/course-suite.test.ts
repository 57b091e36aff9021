import { describe, expect, test } from "vitest";
import { compileVerified, translate } from "./support/compiler.js";
import { coursePrograms, filesThatCompile, filesWithErrors, hasCourseSuite, ignoringSpace } from "./support/course.js";
import { qemu, simulator, spim, xgcc } from "./support/machines.js";
import { describeOn } from "./support/suites.js";

test("the course suite has 56 tests", ({ skip }) => {
  skip(!hasCourseSuite, "../shared/course-suite is not there");
  expect(filesThatCompile.length + filesWithErrors.length + coursePrograms.length).toBe(56);
});

describe.runIf(hasCourseSuite)("the course suite", () => {
  describe.each([0, 2] as const)("at -O%i", (optimize) => {
    for (const { name, module } of filesThatCompile) {
      test(name, () => expect(() => translate(module, { optimize })).not.toThrow());
    }
    for (const { name, module } of filesWithErrors) {
      test(name, () => {
        const { assembly, diagnostics } = compileVerified(module, { optimize });
        expect(assembly).toBeUndefined();
        expect(diagnostics).toContainEqual(expect.objectContaining({ severity: "error", file: module.name }));
      });
    }
  });

  for (const machine of [simulator, qemu, spim, xgcc]) {
    describeOn(machine, [0, 2], (run) => {
      for (const program of coursePrograms) {
        test(program.name, () => {
          const { output, messages } = run(program);
          expect(messages).toBe("");
          expect(ignoringSpace(output)).toBe(ignoringSpace(program.output));
        });
      }
    });
  }
});
