/**
 * A counter that goes up by one must meet its bound, so a single branch can end the loop. If nothing else reads the
 * counter, a pointer can do that in its place (linear function test replacement).
 *
 *     L: addu  %r2,%r2,4              L: addu  %r2,%r2,4
 *        addu  %r1,%r1,1       →         bne   %r2,%r4,L
 *        slt   %r3,%r1,10
 *        bne   %r3,$0,L
 */

import { targetOf } from "../../mips/cfg.js";
import { type Instruction, immediate, isRegister } from "../../mips/code.js";
import { blockMaker } from "../../mips/edit.js";
import { addressOf, defsOf, usesOf } from "../../mips/operands.js";
import { isVirtual, ZERO } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import { only } from "../peephole/rule.js";
import { stepOf } from "./dismantle.js";
import { type LoopEditor, stepped } from "./loops.js";

export function simplifyExit(editor: LoopEditor, changes: Changes): void {
  const { fn, loop, written } = editor;
  const [latch] = loop.latches;
  const code = latch.instructions;
  const branch = code.at(-1);
  if (!editor.isSimple || branch?.op !== "bne" || targetOf(branch) !== loop.header.label) return;
  const [flag, zero, top] = branch.operands;
  const test = code.findLast((at) => defsOf(at).some((each) => each === flag));
  if (zero !== ZERO || (test?.op !== "slt" && test?.op !== "sltu")) return;
  const [, counter, bound] = test.operands;
  const steps = code.filter((at) => stepOf(at) && written.get(stepped(at) ?? ZERO) === 1);
  const step = steps.find((at) => stepped(at) === counter);
  if (!step || stepOf(step) !== 1 || code.indexOf(step) > code.indexOf(test)) return;
  if (isRegister(bound) && (written.has(bound) || !isVirtual(bound))) return;

  // A pointer that every trip follows cannot come round to the same address.
  const isFollowed = (at: Instruction): boolean =>
    code.some((access) => addressOf(access)?.base === stepped(at) && !addressOf(access)?.index);
  const readers = editor.code.filter((at) => usesOf(at).some((each) => each === counter));
  const leader = (readers.length === 2 && steps.find(isFollowed)) || step;

  // The first trip runs whatever the bound is. The others are `bound - second`, or none.
  const [second, limit] = [editor.compute("addu", counter, immediate(1)), editor.compute("addu", ZERO, bound)];
  const ifAny = editor.compute("subu", ZERO, editor.compute(test.op, second, limit));
  const others = editor.compute("and", editor.compute("subu", limit, second), ifAny);
  const [moving, stride] = [leader.operands[0], immediate(stepOf(leader) ?? 0)];
  const end = editor.compute("addu", editor.compute("addu", moving, stride), editor.compute("mul", others, stride));
  code.splice(-1, 1, ...changes.replace("loop ended by one branch", [branch], only("bne", moving, end, top)));
  // The flag may seem to be a result of the function, which would keep the test alive.
  const behind = { ...blockMaker(fn)(1), instructions: only("move", flag, ZERO) };
  fn.blocks.splice(fn.blocks.indexOf(latch) + 1, 0, behind);
}
