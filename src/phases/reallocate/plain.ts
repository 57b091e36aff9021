/** Puts instructions in the plain forms that selection gives, which the rules and the allocator expect. */

import {
  type Instruction,
  immediate,
  instructionsOf,
  isRegister,
  type MachineFunction,
  newRegister,
  type Operand,
} from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { addressOf, defsOf } from "../../mips/operands.js";
import { isVirtual, type Register, ZERO } from "../../mips/registers.js";
import { only } from "../peephole/rule.js";

function isZeroing(at: Instruction | undefined, register: Register): boolean {
  return at?.op === "mtc1" && at.operands[0] === ZERO && at.operands[1] === register;
}

/** xgcc clears a double half by half, which would tie it to its pair of real registers. */
export function joinHalves({ blocks }: MachineFunction): void {
  for (const { instructions } of blocks) {
    for (const [index, at] of instructions.entries()) {
      const [, to] = at.operands;
      if (isRegister(to) && to % 2 === 0 && isZeroing(at, to) && isZeroing(instructions[index + 1], to + 1))
        Object.assign(instructions[index + 1], { op: "cvt.d.w", operands: [to, to] });
    }
  }
}

/** `lw $2,name($3)` and `dlw $2,0($3)` go wrong if both get one register, and hide a part that could leave a loop. */
export function expandCompounds(fn: MachineFunction): void {
  const expand = (at: Instruction): Instruction[] => {
    const address = addressOf(at);
    const [first] = at.operands;
    if (!address?.base || address.slot || address.half || address.index) return [at];
    if (address.symbol === undefined && at.op !== "la" && at.op !== "dlw") return [at];
    const pointer = newRegister(fn, false);
    const steps = [
      ...(address.symbol
        ? only("la", pointer, { ...address, base: undefined })
        : only("li", pointer, immediate(address.offset))),
      ...only("addu", pointer, pointer, address.base),
    ];
    if (at.op === "la") return [...steps, ...only("move", first, pointer)];
    const through = (offset: number) => ({ kind: "address", base: pointer, offset }) as const;
    if (at.op !== "dlw" || !isRegister(first)) return [...steps, { ...at, operands: at.operands.with(-1, through(0)) }];
    return [
      ...steps,
      ...[0, 1].map((half): Instruction => ({ ...at, op: "lw", operands: [first + half, through(4 * half)] })),
    ];
  };
  for (const block of fn.blocks) block.instructions = block.instructions.flatMap(expand);
}

/** For unoptimised C, where an address that starts from a variable stays within it: says which one each access is to. */
export function markObjects(fn: MachineFunction): void {
  const code = instructionsOf(fn);
  const definitions = new Map<Register, Instruction | undefined>();
  for (const at of code) for (const to of defsOf(at)) definitions.set(to, definitions.has(to) ? undefined : at);
  const objects = new Map<Register, string | undefined>();
  const objectIn = (register: Operand | undefined): string | undefined => {
    if (!isRegister(register)) return undefined;
    if (!objects.has(register)) {
      objects.set(register, undefined);
      const at = isVirtual(register) ? definitions.get(register) : undefined;
      const [, left, right] = at?.operands ?? [];
      if (at?.op === "la") objects.set(register, objectAt(at));
      if (at?.op === "addu" || at?.op === "move") objects.set(register, soleObject(left, right));
      // Taking a pointer from another would leave a mere number.
      if (at?.op === "subu" && !isRegister(right)) objects.set(register, objectIn(left));
    }
    return objects.get(register);
  };
  const soleObject = (left?: Operand, right?: Operand): string | undefined =>
    objectIn(left) && objectIn(right) ? undefined : (objectIn(left) ?? objectIn(right));
  const objectAt = (at: Instruction): string | undefined => {
    const { slot, symbol: name, base, index } = addressOf(at) ?? {};
    return slot ? `<${slot.name}>` : (name ?? soleObject(base, index));
  };

  const regions = new Map<string, ReadonlySet<number>>();
  for (const at of code) {
    const name = instructionTable[at.op].bytes > 0 ? objectAt(at) : undefined;
    if (name === undefined) continue;
    const region = regions.get(name) ?? new Set([regions.size]);
    regions.set(name, region);
    at.access = { name, regions: region, offset: 0 };
  }
}
