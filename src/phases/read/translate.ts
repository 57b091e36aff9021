/** Puts what was written for one assembler in the plain form that all take, for a `--target` that is not the file's. */

import { targetOf } from "../../mips/cfg.js";
import { type Instruction, symbol } from "../../mips/code.js";
import { namedRegisters } from "../../mips/operands.js";
import { namingAt } from "../../mips/pitfalls.js";
import { AT } from "../../mips/registers.js";
import { ONWARD } from "../../mips/relaxed/pseudo.js";
import { withoutMacros } from "../../mips/relaxed/statements.js";
import type { Statement } from "../../mips/syntax.js";
import type { Target } from "../../mips/targets.js";
import { instructionText } from "../../mips/writer.js";
import type { Reporter } from "../../source/diagnostics.js";
import { stepsOf } from "./labels.js";

export function translate(statements: readonly Statement[], from: Target, to: Target, reporter: Reporter): Statement[] {
  const all = withoutMacros(statements);
  const call = all.find((statement) => stepsOf(statement).some(({ op }) => op === "syscall"));
  if (call) {
    const hint = "without --target, the output is for the same machine as the input";
    reporter.error(call.span, `this file makes the system calls of ${from.name}, which ${to.name} lacks`, { hint });
  }
  return all.flatMap((statement, index): Statement[] => {
    if (statement.kind === "directive") {
      const { name, argument } = statement;
      return name === ".eqv" || name === ".macro" ? [] : [{ ...statement, text: `${name}\t${argument}`.trimEnd() }];
    }
    if (statement.kind !== "instruction") return [statement];
    const { span } = statement;
    const onward = `$Lonward${index}`;
    const steps = stepsOf(statement).map((step): Instruction => {
      if (step.op.startsWith("trunc") && step.operands.length < 3) return { ...step, operands: [...step.operands, AT] };
      return targetOf(step) === ONWARD ? { ...step, operands: step.operands.with(-1, symbol(onward)) } : step;
    });
    const guarded = steps.flatMap(namedRegisters).includes(AT) ? namingAt(steps) : steps;
    const plain = guarded.map((instruction, position): Statement => {
      const comment = position === 0 ? statement.comment : "";
      return { kind: "instruction", instruction, text: instructionText(instruction), span, comment };
    });
    const skips = steps.some((step) => targetOf(step) === onward);
    return skips ? [...plain, { kind: "label", name: onward, text: `${onward}:`, span, comment: "" }] : plain;
  });
}
