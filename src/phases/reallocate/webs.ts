/**
 * Gives each web a virtual register of its own. A web is a register's definitions that reach a common use, with all
 * their uses. Compiled code reuses `$2` for everything; afterwards no value is lost just because its register is wanted.
 * Where a call or a return needs a value in a particular register, a copy takes it there.
 *
 * A register gets a new name wherever it is written, and at the top of each block where it is live. The names that
 * meet along an edge are one web.
 */

import { liveness } from "../../mips/analysis/liveness.js";
import {
  type Instruction,
  instruction,
  instructionsOf,
  isRegister,
  type MachineFunction,
  newRegister,
} from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { namedRegisters, renameRegisters } from "../../mips/operands.js";
import { calleeSaved, FIRST_VIRTUAL, GP, isFloat, isVirtual, RA, type Register, SP } from "../../mips/registers.js";

function copy(to: Register, from: Register, real: Register): Instruction {
  return instruction(isFloat(real) ? "mov.d" : "move", [to, from]);
}

/** The registers that an instruction reads or writes, but that no operand can name alone: a pair has to stay one. */
function hiddenRegisters(at: Instruction, role: "use" | "def"): Register[] {
  const { roles, banks } = instructionTable[at.op];
  const first = at.operands[banks.indexOf("I")];
  const pair = isRegister(first) && roles[banks.indexOf("I")] === role ? [first, first + 1] : [];
  return pair.concat((role === "use" ? at.extraUses : at.extraDefs) ?? []);
}

export function renameWebs(fn: MachineFunction): void {
  const isFree = (register: Register): boolean =>
    isVirtual(register) || (isFloat(register) ? !fn.splitsPairs : ![SP, GP, RA].includes(register));
  const free = new Set(instructionsOf(fn).flatMap(namedRegisters).filter(isFree));

  // By name: the register that it stands for, and a union-find forest of the webs.
  const originals: Register[] = Array.from({ length: FIRST_VIRTUAL }, (_, real) => real);
  const parents: Register[] = [];
  const newName = (register: Register): Register => originals.push(register) - 1;
  const webOf = (name: Register): Register => {
    let root = name;
    while ((parents[root] ?? root) !== root) root = parents[root];
    parents[name] = root;
    return root;
  };

  const atTop = liveness(fn).map((live) => live.in.members().filter((register) => free.has(register)));
  const namesAtTop = atTop.map((registers) => new Map(registers.map((register) => [register, newName(register)])));
  const named: Register[] = [];
  for (const block of fn.blocks) {
    const names = new Map(namesAtTop[block.id]);
    const same = (register: Register): Register => register;
    const read = (register: Register): Register => names.get(register) ?? register;
    const write = (register: Register): Register => {
      if (free.has(register)) names.set(register, newName(register));
      return read(register);
    };
    block.instructions = block.instructions.flatMap((at) => {
      const { banks, merges } = instructionTable[at.op];
      const before = hiddenRegisters(at, "use").map((real) => copy(real, read(real), real));
      const pair = at.operands[banks.indexOf("I")];
      renameRegisters(at, read, same);
      renameRegisters(at, same, merges ? read : write);
      if (isRegister(pair)) at.operands[banks.indexOf("I")] = pair;
      named.push(...namedRegisters(at).filter(isVirtual));
      return [...before, at, ...hiddenRegisters(at, "def").map((real) => copy(write(real), real, real))];
    });
    for (const next of block.successors)
      for (const [register, name] of namesAtTop[next.id]) parents[webOf(read(register))] = webOf(name);
  }
  const passed = [...namesAtTop[fn.blocks[0].id]].filter(([real]) => !isVirtual(real) && !calleeSaved.includes(real));
  fn.blocks[0].instructions.unshift(...passed.map(([real, name]) => copy(name, real, real)));

  // A value that only goes from one call to the next stays in its real register, and needs no copies.
  const webs = [...new Set(named.map(webOf))];
  const virtuals = new Map(webs.map((web) => [web, newRegister(fn, isFloat(originals[web]))]));
  const rename = (name: Register): Register => virtuals.get(webOf(name)) ?? originals[name];
  const isIdle = ({ op, operands: [to, from] }: Instruction): boolean =>
    (op === "move" || op === "mov.d") && to === from;
  for (const at of instructionsOf(fn)) renameRegisters(at, rename, rename);
  for (const block of fn.blocks) block.instructions = block.instructions.filter((at) => !isIdle(at));
}
