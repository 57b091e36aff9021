/** Turns the variables in the frame that only their own loads and stores can reach into virtual registers. */

import {
  type FrameSlot,
  type Instruction,
  immediate,
  instruction,
  instructionsOf,
  isRegister,
  type MachineFunction,
  newRegister,
} from "../../mips/code.js";
import { copyInstruction } from "../../mips/edit.js";
import { instructionTable, isUnaligned, type Opcode } from "../../mips/instructions.js";
import { addressOf } from "../../mips/operands.js";
import { isFloat, type Register, ZERO } from "../../mips/registers.js";
import type { Compilation } from "../compilation.js";
import type { Changes } from "../peephole/changes.js";
import { only } from "../peephole/rule.js";
import type { Description, Variable } from "./description.js";
import { type Frame, inSlot } from "./dismantle.js";
import { findReaches, type Reach } from "./reach.js";

/** Bytes of the frame, counted from its first local. */
interface Extent {
  readonly offset: number;
  bytes: number;
}

/** Loads and stores that overlap one another. */
interface Slot extends Extent {
  readonly accesses: Instruction[];
}

const overlap = (a: Extent, b: Extent): boolean => a.offset < b.offset + b.bytes && b.offset < a.offset + a.bytes;
const widthOf = ({ op }: Instruction): number => instructionTable[op].bytes;
const offsetOf = (at: Instruction): number => addressOf(at)?.offset ?? 0;
const isLoad = ({ op }: Instruction): boolean => instructionTable[op].kind === "load";
const movesFloat = ({ operands: [register] }: Instruction): boolean => isRegister(register) && isFloat(register);

function findSlots(code: readonly Instruction[], locals: FrameSlot): Slot[] {
  // An unaligned load or store stays within its word.
  const extents = code
    .filter((at) => at.op !== "la" && addressOf(at)?.slot === locals)
    .map((at) => ({ at, offset: offsetOf(at) & (isUnaligned(at.op) ? ~3 : -1), bytes: widthOf(at) }))
    .sort((a, b) => a.offset - b.offset);
  const slots: Slot[] = [];
  for (const { at, offset, bytes } of extents) {
    const last = slots.at(-1);
    if (last && offset < last.offset + last.bytes) {
      last.bytes = Math.max(last.bytes, offset + bytes - last.offset);
      last.accesses.push(at);
    } else {
      slots.push({ offset, bytes, accesses: [at] });
    }
  }
  return slots;
}

/** Why no register can stand for a slot, whatever pointers there are. */
function flawOf({ bytes, accesses }: Slot, { splitsPairs }: MachineFunction): string | undefined {
  if (accesses.some((at) => at.volatile)) return "it is volatile";
  const isPiecemeal = (at: Instruction): boolean =>
    isUnaligned(at.op) || (widthOf(at) < bytes && (bytes > 4 || !isLoad(at)));
  if (accesses.some(isPiecemeal)) return "it is accessed in parts";
  return bytes > 4 && splitsPairs ? "its function handles the halves of doubles" : undefined;
}

/**
 * An index reaches as far as its range. Other code that is handed an address may reach all of the variable there,
 * whose end is unknown. Its start is known only at -O0, where xgcc makes every pointer from the start of its variable.
 */
function extentOf({ kind, low, high, bytes, origin, isIndexed }: Reach, description: Description): Extent {
  const { isUnoptimised, mayShareFrame, localsStart, localsEnd, size } = description;
  const upTo = (offset: number, end: number): Extent => ({ offset, bytes: end - offset });
  // Within its array an index does not wrap around, but what an optimiser has made of it may.
  if (kind === "access" && (isUnoptimised || Math.max(-low, high) < 2 ** 31)) return upTo(low, high + bytes);
  if (kind !== "escape" || !isUnoptimised || mayShareFrame) return upTo(0, Infinity);
  if (isIndexed) return upTo(Math.min(origin, low), Infinity);
  if (origin >= size - localsStart) return upTo(size - localsStart, Infinity);
  return origin >= 0 && origin < localsEnd - localsStart ? upTo(origin, size - localsStart) : upTo(0, Infinity);
}

/** Whether `-g` shows that an address belongs to something other than the scalar in this slot. */
function isAimedElsewhere(reach: Reach, slot: Slot, variables: readonly Variable[], argumentsStart: number): boolean {
  const here = variables.filter((variable) => overlap(variable, slot));
  const [scalar] = here;
  if (!scalar || !here.every(({ isScalar, offset }) => isScalar && offset === slot.offset)) return false;
  const aim = { offset: reach.kind === "access" ? reach.constant : reach.origin, bytes: 1 };
  // `va_start` steps from one argument to the next.
  if (aim.offset >= argumentsStart && slot.offset >= argumentsStart) return false;
  if (overlap(aim, slot)) return false;
  if (reach.kind !== "access") return variables.some((variable) => overlap(variable, aim));
  // A scalar can be indexed by its parts, as in `((char *) &x)[i - 6]`, which aims at what lies below it.
  const isPart = here.some(({ unit }) => reach.bytes < unit);
  const isAtStart = ({ offset, unit }: Variable): boolean =>
    offset === aim.offset && unit === reach.bytes && offset !== slot.offset + scalar.unit;
  return reach.isIndexed && variables.some((each) => !each.isScalar && (!isPart || isAtStart(each)));
}

const reasons: Record<Reach["kind"], string> = {
  access: "an index may reach it",
  escape: "an address that may lead to it is passed on",
  lost: "an address that may lead to it cannot be followed",
};

/** The slots that stay, and why. The rest are trusted to keep their values, until that shows them to be reachable. */
function findStaying(
  fn: MachineFunction,
  slots: readonly Slot[],
  { locals }: Frame,
  description: Description,
  variables: readonly Variable[],
): Map<Slot, string> {
  const staying = new Map<Slot, string>();
  for (const slot of slots) {
    const flaw = flawOf(slot, fn);
    if (flaw) staying.set(slot, flaw);
  }
  const takesAddress = (at: Instruction): boolean => at.op === "la" && addressOf(at)?.slot === locals;
  if (!instructionsOf(fn).some(takesAddress)) return staying;
  const known = description.mayShareFrame ? [] : variables;
  for (let count = -1; count < staying.size && staying.size < slots.length; ) {
    count = staying.size;
    const rest = slots.filter((slot) => !staying.has(slot));
    const words = rest.filter(({ bytes }) => bytes === 4).map(({ offset }) => offset);
    for (const reach of findReaches(fn, locals, new Set(words), description)) {
      const extent = extentOf(reach, description);
      for (const slot of rest) {
        if (!staying.has(slot) && overlap(extent, slot) && !isAimedElsewhere(reach, slot, known, locals.bytes))
          staying.set(slot, reasons[reach.kind]);
      }
    }
  }
  return staying;
}

/** What `load` would give if `from` were in memory, and it read from `offset` bytes into that. */
function extract(load: Opcode, to: Register, from: Register, offset: number): Instruction[] {
  const spare = 32 - 8 * instructionTable[load].bytes;
  if (load === "lb" || load === "lh")
    return [...only("sll", to, from, immediate(spare - 8 * offset)), ...only("sra", to, to, immediate(spare))];
  return [...only("srl", to, from, immediate(8 * offset)), ...only("and", to, to, immediate(-1 >>> spare))];
}

/** What does the work of a load or store once its slot is the register `home`, which holds what `load` would give. */
function asMoves(at: Instruction, slot: Slot, home: Register, load: Opcode): Instruction[] {
  const [register] = at.operands;
  if (!isRegister(register)) return [...only("mtc1", ZERO, home), ...only("cvt.d.w", home, home)];
  if (at.op === "dlw" || at.op === "dsw") return only(at.op === "dlw" ? "dmfc1" : "dmtc1", register, home);
  const [to, from] = isLoad(at) ? [register, home] : [home, register];
  if (slot.bytes === 8) return only("mov.d", to, from);
  if (widthOf(at) === 4 || at.op === load) return [copyInstruction(to, from)];
  return extract(isLoad(at) ? at.op : load, to, from, offsetOf(at) - slot.offset);
}

/** The load that suits most of the accesses. */
function usualLoad({ bytes, accesses }: Slot, { splitsPairs }: MachineFunction): Opcode {
  if (bytes === 8) return "l.d";
  if (bytes < 4) {
    const [signed, unsigned] = bytes === 2 ? (["lh", "lhu"] as const) : (["lb", "lbu"] as const);
    return accesses.some(({ op }) => op === signed) ? signed : unsigned;
  }
  const isFloating = 2 * accesses.filter(movesFloat).length > accesses.length;
  return !splitsPairs && isFloating && accesses.every((at) => widthOf(at) === 4) ? "l.s" : "lw";
}

export function promoteSlots(
  fn: MachineFunction,
  frame: Frame,
  description: Description,
  changes: Changes,
  { remark }: Compilation,
): void {
  const { localsStart } = description;
  const variables = description.variables.map((each) => ({ ...each, offset: each.offset - localsStart }));
  const slots = findSlots(instructionsOf(fn), frame.locals);
  const staying = findStaying(fn, slots, frame, description, variables);
  const replacements = new Map<Instruction, Instruction[]>();
  const argumentLoads: Instruction[] = [];
  for (const slot of slots) {
    const { offset, accesses } = slot;
    if (staying.has(slot)) {
      const name = variables.find((variable) => overlap(variable, slot))?.name;
      const subject = `the slot at ${offset + localsStart}${name ? `, in '${name}',` : ""}`;
      remark(accesses[0].span, `${subject} stays in the frame of '${fn.name}', because ${staying.get(slot)}`);
      continue;
    }
    const load = usualLoad(slot, fn);
    const home = newRegister(fn, load === "l.s" || load === "l.d");
    for (const at of accesses)
      replacements.set(at, changes.replace("stack slot into register", [at], asMoves(at, slot, home, load)));
    // The caller may have put an argument there. If it did not, this load is dead code.
    if (offset >= frame.locals.bytes) argumentLoads.push(instruction(load, [home, inSlot(frame.locals, offset)]));
  }
  for (const block of fn.blocks) block.instructions = block.instructions.flatMap((at) => replacements.get(at) ?? at);
  fn.blocks[0].instructions.unshift(...argumentLoads);
}
