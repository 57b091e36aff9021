/**
 * Gives each web a virtual register of its own. A web is a register's definitions that reach a common use, with all
 * their uses. Compiled code reuses `$2` for everything; afterwards no value is lost just because its register is wanted.
 * Where a call or a return needs a value in a particular register, a copy takes it there.
 */

import { reachingDefinitions } from "../../mips/analysis/reaching.js";
import { type Instruction, instruction, isRegister, type MachineFunction, newRegister } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { renameRegisters, usesOf } from "../../mips/operands.js";
import { calleeSaved, GP, isFloat, isVirtual, RA, type Register, SP } from "../../mips/registers.js";

/** A union-find forest over small numbers. */
class Partition {
  private readonly parents: number[] = [];

  find(member: number): number {
    let root = member;
    while (this.parents[root] !== undefined) root = this.parents[root];
    if (root !== member) this.parents[member] = root;
    return root;
  }

  /** The second's representative stands for both. */
  join(first: number, second: number): void {
    if (this.find(first) !== this.find(second)) this.parents[this.find(first)] = this.find(second);
  }
}

function copy(to: Register, from: Register): Instruction {
  return instruction(isFloat(to) ? "mov.d" : "move", [to, from]);
}

/** The registers that an instruction reads or writes without naming them. */
function hiddenRegisters(at: Instruction, role: "use" | "def"): Register[] {
  const { roles, banks } = instructionTable[at.op];
  const pair = banks.indexOf("I");
  const first = at.operands[pair];
  const halves = isRegister(first) && roles[pair] === role ? [first, first + 1] : [];
  if (role === "def") return [...halves, ...(at.extraDefs ?? [])];
  return [...halves, ...(at.extraUses ?? [])];
}

export function renameWebs(fn: MachineFunction): void {
  const isFree = (register: Register): boolean =>
    isVirtual(register) || (isFloat(register) ? !fn.splitsPairs : ![SP, GP, RA].includes(register));

  const { definitions, byRegister, blocks } = reachingDefinitions(fn, () => true);
  const webs = new Partition();
  const seen = new Map<Instruction, { uses: Map<Register, number>; defs: Map<Register, number> }>();
  let next = byRegister.size;
  for (const block of fn.blocks) {
    const current = new Map<Register, number>();
    const webOf = (register: Register): number | undefined => {
      if (current.has(register)) return current.get(register);
      const reaching = byRegister.get(register)?.filter((id) => blocks[block.id].in.has(id)) ?? [];
      for (const id of reaching) webs.join(id, reaching[0]);
      if (reaching.length > 0) current.set(register, reaching[0]);
      return reaching[0];
    };
    for (const at of block.instructions) {
      const [uses, defs] = [new Map<Register, number>(), new Map<Register, number>()];
      for (const register of [...usesOf(at), ...hiddenRegisters(at, "use")]) {
        const web = webOf(register);
        if (web !== undefined && isFree(register)) uses.set(register, web);
      }
      for (; definitions[next]?.instruction === at; next++) {
        const { register } = definitions[next];
        current.set(register, next);
        if (isFree(register)) defs.set(register, next);
        if (instructionTable[at.op].merges) webs.join(next, uses.get(register) ?? next);
      }
      seen.set(at, { uses, defs });
    }
  }

  const virtuals = new Map<number, Register>();
  const rename = (ids: ReadonlyMap<Register, number>) => (register: Register) => {
    const id = ids.get(register);
    if (id === undefined) return register;
    const virtual = virtuals.get(webs.find(id)) ?? newRegister(fn, isFloat(register));
    virtuals.set(webs.find(id), virtual);
    return virtual;
  };
  const hidden = new Map<Instruction, [Register[], Register[]]>();
  for (const [at, { uses, defs }] of seen) {
    hidden.set(at, [hiddenRegisters(at, "use"), hiddenRegisters(at, "def")]);
    // A pair of integer registers has to stay one.
    const pair = instructionTable[at.op].banks.indexOf("I");
    const kept = at.operands[pair];
    renameRegisters(at, rename(uses), rename(defs));
    if (pair >= 0) at.operands[pair] = kept;
  }

  const copies = (registers: Register[], ids: ReadonlyMap<Register, number>, way: "in" | "out"): Instruction[] =>
    registers.flatMap((register) => {
      const virtual = virtuals.get(webs.find(ids.get(register) ?? -1));
      return virtual === undefined ? [] : way === "in" ? copy(virtual, register) : copy(register, virtual);
    });
  for (const block of fn.blocks) {
    block.instructions = block.instructions.flatMap((at) => {
      const [used = [], defined = []] = hidden.get(at) ?? [];
      const { uses = new Map(), defs = new Map() } = seen.get(at) ?? {};
      return [...copies(used, uses, "out"), at, ...copies(defined, defs, "in")];
    });
  }
  const atStart = new Map(definitions.slice(0, byRegister.size).map(({ register }, id) => [register, id]));
  const real = [...atStart.keys()].filter((register) => !isVirtual(register) && !calleeSaved.includes(register));
  fn.blocks[0].instructions.unshift(...copies(real, atStart, "in"));
}
