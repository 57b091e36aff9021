/**
 * A counter that starts below its bound and goes up by one must meet it, so a single branch can end the loop. If
 * nothing else reads the counter, a pointer can do that in its place (linear function test replacement).
 *
 *     L: addu  %r2,%r2,4              L: addu  %r2,%r2,4
 *        addu  %r1,%r1,1       →         bne   %r2,%r4,L
 *        slt   %r3,%r1,10
 *        bne   %r3,$0,L
 */

import type { Loop } from "../../flow/loops.js";
import { targetOf, terminatorOf } from "../../mips/cfg.js";
import {
  type Instruction,
  immediate,
  isRegister,
  type MachineBlock,
  type MachineFunction,
  newRegister,
  type Operand,
} from "../../mips/code.js";
import { addressOf, defsOf, usesOf } from "../../mips/operands.js";
import { isVirtual, type Register, ZERO } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import { immediateValue, only } from "../peephole/rule.js";
import { stepped } from "./copies.js";
import { stepOf } from "./dismantle.js";
import { countDefinitions } from "./hoist.js";
import { improveSimpleLoops } from "./induction.js";

/** What the only way to the end of `block` shows of an operand: its value, or only that it is above zero. */
function valueAt(block: MachineBlock, operand: Operand, isUnsigned: boolean): number | "positive" | undefined {
  if (!isRegister(operand)) return immediateValue(operand);
  const writer = block.instructions.findLast((at) => defsOf(at).includes(operand));
  if (writer?.op === "move" && writer.operands[1] === ZERO) return 0;
  if (writer) return writer.op === "li" ? immediateValue(writer.operands[1]) : undefined;
  const [above, other] = block.predecessors;
  if (!above || other) return undefined;
  const { op, operands: [tested, second] = [] } = terminatorOf(above) ?? {};
  const [ifTaken, ifNot] = isUnsigned && second === ZERO ? ["bne", "beq"] : ["bgtz", "blez"];
  const isGuard = above.successors.length === 2 && op === (above.successors[0] === block ? ifTaken : ifNot);
  return isGuard && tested === operand ? "positive" : valueAt(above, operand, isUnsigned);
}

function simplifyExit(fn: MachineFunction, loop: Loop<MachineBlock>, preheader: MachineBlock, changes: Changes): void {
  const [{ instructions: code }] = loop.latches;
  const branch = code.at(-1);
  if (branch?.op !== "bne" || branch.operands[1] !== ZERO || targetOf(branch) !== loop.header.label) return;
  const test = code.findLast((at) => defsOf(at).some((each) => each === branch.operands[0]));
  if (test?.op !== "slt" && test?.op !== "sltu") return;
  const [, counter, bound] = test.operands;
  const written = countDefinitions(loop.blocks);
  const steps = code.filter((at) => written.get(stepped(at) ?? ZERO) === 1);
  const step = steps.find((at) => stepped(at) === counter);
  if (!step || stepOf(step) !== 1 || code.indexOf(step) > code.indexOf(test)) return;
  if (isRegister(bound) && (written.has(bound) || !isVirtual(bound))) return;
  const [start, limit] = [counter, bound].map((operand) => valueAt(preheader, operand, test.op === "sltu"));
  if (typeof start !== "number" || start < 0 || start >= (limit === "positive" ? 1 : (limit ?? 0))) return;

  const compute = (op: "addu" | "mul", left: Operand, right: Operand): Register => {
    const result = newRegister(fn, false);
    preheader.instructions.push(...only(op, result, left, right));
    return result;
  };
  // A pointer that every trip follows cannot come round to the same address.
  const isFollowed = (at: Instruction): boolean =>
    stepOf(at) !== 0 && code.some((access) => addressOf(access)?.base === stepped(at) && !addressOf(access)?.index);
  const readers = loop.blocks.flatMap((block) =>
    block.instructions.filter((at) => usesOf(at).includes(defsOf(step)[0])),
  );
  const pointer = readers.length === 2 ? steps.find(isFollowed) : undefined;
  let [moving, end] = [counter, compute("addu", ZERO, bound)];
  if (pointer) {
    const trips = compute("addu", end, immediate(-start));
    moving = pointer.operands[0];
    end = compute("addu", moving, compute("mul", trips, immediate(stepOf(pointer) ?? 0)));
  }
  code.splice(
    -1,
    1,
    ...changes.replace("loop ended by one branch", [branch], only("bne", moving, end, branch.operands[2])),
  );
}

/** Gives whether it changed anything. */
export function simplifyExits(fn: MachineFunction, changes: Changes): boolean {
  return improveSimpleLoops(fn, changes, (loop, preheader) => simplifyExit(fn, loop, preheader, changes));
}
