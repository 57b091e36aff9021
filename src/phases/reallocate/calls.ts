/** Puts code in the place of the calls that an optimising compiler would not have made: to `sqrt`, and to small leaves. */

import { linkBlocks, targetOf } from "../../mips/cfg.js";
import {
  type Instruction,
  instructionsOf,
  type MachineBlock,
  type MachineFunction,
  newRegister,
  symbol,
} from "../../mips/code.js";
import { blockMaker, copyOf, isCall, isReturn, jumpTo, retarget } from "../../mips/edit.js";
import { defsOf, namedRegisters, renameRegisters } from "../../mips/operands.js";
import { F0, isFloat, isVirtual, type Register, SP } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import { only } from "../peephole/rule.js";
import { findLoops } from "./loops.js";

/** Instructions. A longer function spends little of its time on being called. */
const LONGEST_LEAF = 48;
/** Outside a loop, a leaf should be little longer than the call with its arguments and its frame. */
const LONGEST_OUTSIDE_LOOPS = 12;
/** Instructions for one caller, which is a quarter of the instruction cache. */
const MOST_GROWTH = 512;
const FLOAT_ARGUMENT = F0 + 12;

/** By name, the functions that can stand in for a call: improved already, but still on virtual registers. */
export type Leaves = Map<string | undefined, MachineFunction>;

type NewBlock = (frequency: number) => MachineBlock;

export function isSmallLeaf(fn: MachineFunction): boolean {
  const code = instructionsOf(fn);
  const needsFrame = (at: Instruction): boolean =>
    isCall(at) || namedRegisters(at).includes(SP) || at.op === "directive";
  return (
    code.length <= LONGEST_LEAF && !code.some(needsFrame) && !fn.splitsPairs && !fn.blocks.some((it) => it.addressTaken)
  );
}

/** Arguments and results still pass through the real registers, until `renameWebs` frees them. */
function bodyOf(
  leaf: MachineFunction,
  caller: MachineFunction,
  rest: MachineBlock,
  newBlock: NewBlock,
): MachineBlock[] {
  const virtuals = new Set(instructionsOf(leaf).flatMap(namedRegisters).filter(isVirtual));
  const registers = new Map([...virtuals].map((register) => [register, newRegister(caller, isFloat(register))]));
  const rename = (register: Register): Register => registers.get(register) ?? register;
  const blocks = new Map<string | undefined, MachineBlock>();
  for (const { label, instructions } of copyOf(leaf).blocks) blocks.set(label, { ...newBlock(1), instructions });
  for (const block of blocks.values()) {
    block.instructions = block.instructions.map((at) => {
      const target = blocks.get(targetOf(at));
      if (target) retarget(at, target);
      renameRegisters(at, rename, rename);
      // Each function numbers the regions of memory for itself.
      return isReturn(at) ? jumpTo(rest) : { ...at, access: undefined };
    });
  }
  return [...blocks.values()];
}

/** A program may have a `sqrt` of its own in another file, but only with another type. */
function passesDouble(before: readonly Instruction[]): boolean {
  const last = before.findLast((at) => defsOf(at).includes(FLOAT_ARGUMENT));
  return last !== undefined && !isCall(last) && defsOf(last).includes(FLOAT_ARGUMENT + 1);
}

/** The library is still called if the root is not a number, since it sets `errno` then. */
function rootFor(call: Instruction, rest: MachineBlock, newBlock: NewBlock): MachineBlock[] {
  const skip = { ...only("bc1t", symbol(rest.label))[0], probability: 0.999 };
  const attempt = [...only("sqrt.d", F0, FLOAT_ARGUMENT), ...only("c.eq.d", F0, F0), skip];
  const extraUses = call.extraUses?.filter((use) => use === FLOAT_ARGUMENT || use === FLOAT_ARGUMENT + 1);
  return [attempt, [{ ...call, extraUses }]].map((instructions) => ({ ...newBlock(1), instructions }));
}

export function inlineCalls(fn: MachineFunction, leaves: Leaves, hasLibraryRoot: boolean, changes: Changes): void {
  const [loops, newBlock] = [findLoops(fn), blockMaker(fn)];
  let room = fn.splitsPairs ? 0 : MOST_GROWTH;
  const fittingLeaf = (name: string | undefined, block: MachineBlock): MachineFunction | undefined => {
    const leaf = leaves.get(name);
    const size = leaf ? instructionsOf(leaf).length : Infinity;
    if (size > room || (size > LONGEST_OUTSIDE_LOOPS && !loops.of(block))) return undefined;
    room -= size;
    return leaf;
  };
  fn.blocks = fn.blocks.flatMap((whole) => {
    const parts = [whole];
    for (const at of whole.instructions.splice(0)) {
      const { instructions } = parts[parts.length - 1];
      const callee = at.op === "jal" ? targetOf(at) : undefined;
      const leaf = fittingLeaf(callee, whole);
      if (leaf || (callee === "sqrt" && hasLibraryRoot && passesDouble(instructions))) {
        const rest = newBlock(1);
        const blocks = leaf ? bodyOf(leaf, fn, rest, newBlock) : rootFor(at, rest, newBlock);
        changes.replace(leaf ? "call in line" : "square root in line", [at], instructionsOf({ ...fn, blocks }));
        parts.push(...blocks, rest);
      } else {
        instructions.push(at);
      }
    }
    return parts;
  });
  linkBlocks(fn);
}
