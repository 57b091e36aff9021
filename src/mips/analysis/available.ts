/**
 * Available expressions. A fact says that a register holds the value of an expression, and is available where every
 * path has computed it and changed neither since. Copies, constants and loads are expressions too, so this one analysis
 * serves copy propagation, constant folding and the removal of common subexpressions.
 */

import { BitSet } from "../../flow/bitset.js";
import { type BlockFacts, solve } from "../../flow/dataflow.js";
import { type Instruction, isRegister, type MachineBlock, type MachineFunction } from "../code.js";
import { instructionTable, type Opcode } from "../instructions.js";
import { defsOf, usesOf } from "../operands.js";
import { type Register, SP, ZERO } from "../registers.js";
import { operandText } from "../writer.js";
import { mayOverwrite, writesMemory } from "./alias.js";

export interface Fact {
  readonly holder: Register;
  /** An instruction that would give the holder this value. */
  readonly instruction: Instruction;
  /** Equal for instructions that compute the same. */
  readonly expression: string;
  /** The fact ends when one of these is written. */
  readonly registers: readonly Register[];
}

/** After a store, its register holds what this load would give. */
const loadAfter: Partial<Record<Opcode, Opcode>> = { sw: "lw", "s.s": "l.s", "s.d": "l.d", dsw: "dlw" };

/** Loads of one width give the same bits, whichever bank they go to. */
const sameBits: Partial<Record<Opcode, Opcode>> = { "l.s": "lw", "l.d": "dlw" };

export function factOf(written: Instruction): Fact | undefined {
  const reload = loadAfter[written.op];
  const op = reload ?? written.op;
  const { kind, roles, merges, implicitUses } = instructionTable[op];
  if ((kind !== "compute" && kind !== "load") || written.volatile || merges || implicitUses.length > 0)
    return undefined;
  const { operands } = written;
  const holder = operands[roles.indexOf("def")];
  if (!isRegister(holder) || holder === SP || (holder === ZERO && !reload)) return undefined;

  const instruction = reload ? { op, operands } : written;
  const registers = usesOf(instruction);
  const defs = defsOf(instruction);
  if (!reload && defs.some((register) => registers.includes(register))) return undefined;
  registers.push(holder);
  if (defs[1] === holder + 1) registers.push(defs[1]);
  let expression: string = sameBits[op] ?? op;
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (roles[index] !== "def") expression += isRegister(operand) ? ` r${operand}` : ` ${operandText(operand)}`;
  }
  return { holder, instruction, expression, registers };
}

function isLoad({ instruction }: Fact): boolean {
  return instructionTable[instruction.op].kind === "load";
}

/** Keeping any other value across a call costs a saved register, which is dearer than computing it again. */
function outlivesCalls({ instruction: { op } }: Fact): boolean {
  return op === "move" || op === "mov.s" || op === "mov.d" || op === "li";
}

function isCallOrBarrier(instruction: Instruction): boolean {
  return writesMemory(instruction) && instructionTable[instruction.op].kind !== "store";
}

interface Entry {
  readonly fact: Fact;
  /** Infinitely old once a store has ended it. */
  since: number;
}

/** Each store is checked against the loads that are remembered, so their number is bounded. */
const MOST_LOADS = 64;

/** The facts at one point of a block, kept up to date while walking down it. */
export class Known {
  private time = 0;
  private blockStart = 0;
  private lastCall = 0;
  private readonly writtenAt: Int32Array;
  private readonly definitions: (Entry | undefined)[] = [];
  private readonly holders = new Map<string, Entry[]>();
  private loads: Entry[] = [];

  constructor(private readonly fn: MachineFunction) {
    this.writtenAt = new Int32Array(fn.nextVirtual);
  }

  startBlock(facts: readonly Fact[]): void {
    this.blockStart = ++this.time;
    this.holders.clear();
    this.loads = [];
    for (const fact of facts) this.add(fact);
  }

  /** Steps over an instruction, whose fact is given. */
  pass(instruction: Instruction, fact: Fact | undefined): void {
    this.time++;
    for (const register of defsOf(instruction)) this.writtenAt[register] = this.time;
    if (isCallOrBarrier(instruction)) {
      this.lastCall = this.time;
    } else if (writesMemory(instruction)) {
      this.loads = this.loads.filter((entry) => this.holds(entry));
      for (const entry of this.loads) if (mayOverwrite(instruction, entry.fact.instruction, this.fn)) entry.since = -1;
    }
    if (fact) this.add(fact);
  }

  /** An instruction, other than a load, that would compute the register's value here. */
  definitionOf(register: Register): Instruction | undefined {
    const entry = this.definitions[register];
    return entry && this.holds(entry) ? entry.fact.instruction : undefined;
  }

  /** The facts about an expression, oldest first. */
  holdersOf(expression: string): Fact[] {
    const entries = this.holders.get(expression)?.filter((entry) => this.holds(entry));
    if (entries) this.holders.set(expression, entries);
    return entries?.map(({ fact }) => fact) ?? [];
  }

  facts(): Fact[] {
    return [...this.holders.keys()].flatMap((expression) => this.holdersOf(expression));
  }

  private add(fact: Fact): void {
    const entry = { fact, since: this.time };
    if (!isLoad(fact)) this.definitions[fact.holder] = entry;
    else if (this.loads.push(entry) > MOST_LOADS) this.loads.splice(0, 1)[0].since = -1;
    if (!this.holders.get(fact.expression)?.push(entry)) this.holders.set(fact.expression, [entry]);
  }

  private holds({ fact, since }: Entry): boolean {
    if (since < this.blockStart || (since < this.lastCall && !outlivesCalls(fact))) return false;
    for (const register of fact.registers) if (this.writtenAt[register] > since) return false;
    return true;
  }
}

export interface AvailableExpressions {
  /** Those that last to the end of some block. */
  readonly facts: readonly Fact[];
  /** By block id, with indices into `facts` as the members. */
  readonly blocks: readonly BlockFacts[];
}

export function availableExpressions(fn: MachineFunction): AvailableExpressions {
  const facts: Fact[] = [];
  const ids = new Map<string, number>();
  const idOf = (fact: Fact): number => {
    // One address may lead to different arrays in different places.
    const key = `${fact.holder}=${fact.expression} ${[...(fact.instruction.access?.regions ?? [])]}`;
    const id = ids.get(key) ?? facts.push(fact) - 1;
    ids.set(key, id);
    return id;
  };
  const known = new Known(fn);
  const generated: number[][] = [];
  for (const { id, instructions } of fn.blocks) {
    known.startBlock([]);
    for (const instruction of instructions) known.pass(instruction, factOf(instruction));
    generated[id] = known.facts().map(idOf);
  }

  const size = facts.length;
  const mentioning: number[][] = [];
  for (const [id, { registers }] of facts.entries()) {
    for (const register of registers) if (!mentioning[register]?.push(id)) mentioning[register] = [id];
  }
  const loads = [...facts.keys()].filter((id) => isLoad(facts[id]));
  const endedByCalls = [...facts.keys()].filter((id) => !outlivesCalls(facts[id]));
  const blocks = solve<MachineBlock>(fn.blocks, {
    direction: "forward",
    paths: "all",
    size,
    effect({ id, instructions }) {
      const kill = new BitSet(size);
      const writers = instructions.filter(writesMemory);
      const isOverwritten = (load: number): boolean =>
        writers.some((writer) => mayOverwrite(writer, facts[load].instruction, fn));
      const written = new BitSet(fn.nextVirtual);
      for (const instruction of instructions) written.addAll(defsOf(instruction));
      for (const register of written.members()) kill.addAll(mentioning[register] ?? []);
      kill.addAll(writers.some(isCallOrBarrier) ? endedByCalls : loads.filter(isOverwritten));
      return { gen: new BitSet(size).addAll(generated[id]), kill };
    },
    boundary: (block) => (block === fn.blocks[0] ? new BitSet(size) : undefined),
  });
  return { facts, blocks };
}
