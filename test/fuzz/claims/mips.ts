/**
 * Runs a module of MIPS code as the back end holds it, virtual registers and all. It throws as soon as a load or store
 * belies its `access`, which the schedulers trust, or a call changes a register that its caller takes to be safe.
 */

import { Dominators } from "../../../src/flow/dominators.js";
import { shareRegion } from "../../../src/mips/analysis/alias.js";
import { targetOf } from "../../../src/mips/cfg.js";
import {
  type Address,
  type FrameSlot,
  functionsOf,
  type Instruction,
  isRegister,
  type MachineBlock,
  type MachineFunction,
  type MachineModule,
  type Operand,
} from "../../../src/mips/code.js";
import { resultRegister, standardPlaces } from "../../../src/mips/convention.js";
import { instructionTable, type Opcode } from "../../../src/mips/instructions.js";
import { calleeSaved, callerSaved, FCC, HI, isVirtual, LO, registerName, SP } from "../../../src/mips/registers.js";
import { faultAt, quote } from "../../../src/mips/verify.js";
import { type DataItem, runtimeSymbol } from "../../../src/source/linkage.js";
import type { SsaModule } from "../../../src/ssa/ir.js";
import { operators } from "../../../src/ssa/operators.js";
import { type Callable, fromBits, Segment, Stop, toBits, type World } from "./world.js";

const STACK_TOP = 0x7ff00000;
/** Until the frame is laid out, each call gets this much room for its outgoing arguments. */
const OUTGOING_BYTES = 4096;
const JUNK = 0x5eadbeef;

type Computation = (a: number, b: number) => number;
const onFloats = (compute: Computation) => (a: number, b: number) => toBits(compute(fromBits(a), fromBits(b)));

/** The instructions that write their first operand from the others. */
const computations: Partial<Record<Opcode, Computation>> = {
  addu: (a, b) => a + b,
  subu: (a, b) => a - b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  nor: (a, b) => ~(a | b),
  slt: (a, b) => Number(a < b),
  sltu: (a, b) => Number(a >>> 0 < b >>> 0),
  sll: (a, b) => a << b,
  srl: (a, b) => a >>> b,
  sra: (a, b) => a >> b,
  lui: (a) => a << 16,
  ...Object.fromEntries(["move", "li", "la", "mfc1", "mov.s"].map((op) => [op, (a: number) => a])),
  "neg.s": (a) => a ^ (1 << 31),
  "cvt.s.w": (a) => toBits(a),
  "trunc.w.s": (a) => Math.trunc(fromBits(a)),
  "add.s": onFloats((a, b) => a + b),
  "sub.s": onFloats((a, b) => a - b),
  "mul.s": onFloats((a, b) => a * b),
  "div.s": onFloats((a, b) => a / b),
};

const conditions: Partial<Record<Opcode, (a: number, b: number) => boolean>> = {
  beq: (a, b) => a === b,
  bne: (a, b) => a !== b,
  bltz: (a) => a < 0,
  blez: (a) => a <= 0,
  bgtz: (a) => a > 0,
  bgez: (a) => a >= 0,
  "c.eq.s": (a, b) => fromBits(a) === fromBits(b),
  "c.lt.s": (a, b) => fromBits(a) < fromBits(b),
  "c.le.s": (a, b) => fromBits(a) <= fromBits(b),
};

interface Activation {
  readonly fn: MachineFunction;
  readonly virtuals: Int32Array;
  readonly slots: Map<FrameSlot, number>;
  readonly incoming: number;
  /** By address, since the last call, which nothing is moved across. */
  readonly touchers: Map<number, Instruction[]>;
  /** By origin, since the last back edge, where an origin may have moved on. */
  readonly origins: Map<number, { address: number; at: Instruction }>;
  /** Each access's address on the trip before, while a block loops to itself. */
  readonly previousTrip: Map<Instruction, number>;
}

export class MipsRunner {
  private readonly segment: Segment;
  private readonly functions = new Map<string | undefined, MachineFunction>();
  private readonly dominators = new Map<MachineFunction, Dominators<MachineBlock>>();
  private readonly registers = new Int32Array(FCC + 1).fill(JUNK, 1);

  /** `source` is what the module was selected from. */
  constructor(
    private readonly world: World,
    module: MachineModule,
    source: SsaModule,
    private readonly hasFrames: boolean,
  ) {
    this.registers[SP] = STACK_TOP;
    for (const fn of functionsOf(module)) {
      this.functions.set(fn.name, fn);
      this.dominators.set(fn, new Dominators(fn.blocks[0]));
    }
    const entrances = new Map<string, Callable>();
    for (const { signature, parameters } of source.functions.filter((fn) => fn.signature.isPublic)) {
      const floatParameters = parameters.map(({ type }) => type === "float");
      const entrance = this.entrance(signature.symbol, floatParameters, signature.returnType === "float");
      entrances.set(signature.symbol, entrance);
      world.exportedFunctions.set(signature.symbol, entrance);
    }
    this.segment = new Segment(world, [...source.data, ...literalsOf(module)], (symbol) => entrances.get(symbol));
  }

  private entrance(symbol: string, floatParameters: readonly boolean[], returnsFloat: boolean): Callable {
    const { registers, world } = this;
    const call = (args: readonly number[]): number => {
      registers[SP] -= OUTGOING_BYTES;
      for (const [index, place] of standardPlaces(floatParameters).entries()) {
        const word = floatParameters[index] ? toBits(args[index]) : args[index];
        if ("register" in place) registers[place.register] = word;
        else world.store(registers[SP] + place.stackOffset, 4, word);
      }
      this.run(this.functions.get(symbol));
      registers[SP] += OUTGOING_BYTES;
      const result = registers[resultRegister(returnsFloat)];
      return returnsFloat ? fromBits(result) : result;
    };
    return { floatParameters, returnsFloat, call };
  }

  private run(fn: MachineFunction): void {
    const { registers } = this;
    const onEntry = registers.slice();
    const frame: Activation = {
      fn,
      virtuals: new Int32Array(fn.nextVirtual),
      slots: new Map(),
      incoming: registers[SP],
      touchers: new Map(),
      origins: new Map(),
      previousTrip: new Map(),
    };
    if (!this.hasFrames) registers[SP] -= OUTGOING_BYTES;
    for (let block = fn.blocks[0]; ; ) {
      this.world.countSteps(block.instructions.length + 1);
      let isTaken = false;
      for (const at of block.instructions) isTaken = this.execute(frame, at);
      const next = block.successors[isTaken ? 0 : block.successors.length - 1];
      if (!next) break;
      // Not by dominance: a copy of a loop's test can give the loop a second way in.
      const order = this.dominators.get(fn);
      if (order.position(next) <= order.position(block)) frame.origins.clear();
      if (next !== block) frame.previousTrip.clear();
      block = next;
    }
    if (!this.hasFrames) for (const register of [SP, ...calleeSaved]) registers[register] = onEntry[register];
  }

  /** Says whether it is a branch that is taken. */
  private execute(frame: Activation, at: Instruction): boolean {
    const { registers } = this;
    const { op, operands } = at;
    const read = (index: number): number => (index < operands.length ? this.read(frame, operands[index]) : 0);
    const { kind } = instructionTable[op];
    const compute = computations[op];
    if (compute) this.write(frame, operands[0], compute(read(1), read(2)));
    else if (kind === "load" || kind === "store") this.access(frame, at, read(1));
    else if (kind === "branch") return conditions[op]?.(read(0), read(1)) ?? (op === "bc1t") === (registers[FCC] === 1);
    else if (kind === "call") this.call(frame, at);
    else if (op === "j" && targetOf(at) === runtimeSymbol("fault")) throw new Stop();
    else if (op in conditions) registers[FCC] = Number(conditions[op](read(0), read(1)));
    else if (op === "mtc1") this.write(frame, operands[1], read(0));
    else if (op === "mflo" || op === "mfhi") this.write(frame, operands[0], registers[op === "mflo" ? LO : HI]);
    else if (op === "mult" || op === "multu") {
      registers[HI] = operators[op === "mult" ? "mulhi" : "mulhiu"].fold(read(0), read(1));
      registers[LO] = Math.imul(read(0), read(1));
    } else if (op === "div") {
      if (read(2) === 0) throw new Stop();
      [registers[LO], registers[HI]] = [read(1) / read(2), read(1) % read(2)];
    } else if (kind !== "jump") throw faultAt(frame.fn, at, "is not known to the check of claims");
    return false;
  }

  private read(frame: Activation, operand: Operand): number {
    if (isRegister(operand)) return (isVirtual(operand) ? frame.virtuals : this.registers)[operand];
    if (operand.kind === "address") return this.addressOf(frame, operand);
    return operand.kind === "immediate" ? operand.value : 0;
  }

  private write(frame: Activation, register: Operand, value: number): void {
    if (isRegister(register) && register !== 0)
      (isVirtual(register) ? frame.virtuals : this.registers)[register] = value;
  }

  private addressOf(frame: Activation, { base = 0, index = 0, offset, symbol, slot }: Address): number {
    if (slot?.kind === "incoming") return frame.incoming + offset;
    if (slot?.kind === "local") {
      if (!frame.slots.has(slot)) frame.slots.set(slot, this.world.allocate(slot.bytes));
      return frame.slots.get(slot) + offset;
    }
    const start = symbol === undefined ? 0 : this.segment.addressOf(symbol);
    return (start + this.read(frame, base) + this.read(frame, index) + offset) | 0;
  }

  private access(frame: Activation, at: Instruction, address: number): void {
    const { kind, bytes } = instructionTable[at.op];
    const [register] = at.operands;
    checkAccess(frame, at, address);
    if (kind === "load") this.write(frame, register, this.world.load(address, bytes));
    else this.world.store(address, bytes, this.read(frame, register));
  }

  private call(frame: Activation, at: Instruction): void {
    const { registers, world } = this;
    const before = registers.slice();
    const name = targetOf(at);
    const callee = this.functions.get(name);
    if (callee) this.run(callee);
    else this.leaveModule(name ? world.external(name) : world.functionsByAddress.get(this.read(frame, at.operands[1])));
    const changed = before.findIndex(
      (old, register) => old !== registers[register] && !at.extraDefs.includes(register),
    );
    if (changed >= 0) throw faultAt(frame.fn, at, `changes ${registerName(changed)}, which is held to be safe`);
    frame.touchers.clear();
  }

  private leaveModule({ floatParameters, returnsFloat, call }: Callable): void {
    const { registers, world } = this;
    const args = standardPlaces(floatParameters).map((place, index) => {
      const word = "register" in place ? registers[place.register] : world.load(registers[SP] + place.stackOffset, 4);
      return floatParameters[index] ? fromBits(word) : word;
    });
    const result = call(args);
    for (const register of callerSaved) registers[register] = JUNK;
    registers[resultRegister(returnsFloat)] = returnsFloat ? toBits(result) : result;
  }
}

function checkAccess({ fn, touchers, origins, previousTrip }: Activation, at: Instruction, address: number): void {
  const { access } = at;
  if (!access) return;
  const earlier = touchers.get(address) ?? [];
  if (!earlier.includes(at)) {
    const stores = ({ op }: Instruction): boolean => instructionTable[op].kind === "store";
    const stranger = earlier.find((other) => (stores(at) || stores(other)) && !shareRegion(access, other.access));
    if (stranger) throw faultAt(fn, at, `touches the same word as ${quote(stranger)}, which is held to be independent`);
    touchers.set(address, [...earlier, at]);
  }
  if (access.origin !== undefined) {
    const origin = origins.get(access.origin) ?? { address: address - access.offset, at };
    if (origin.address + access.offset !== address) {
      const held = access.offset - origin.at.access.offset;
      const real = address - origin.address - origin.at.access.offset;
      throw faultAt(fn, at, `is held to lie ${held} bytes from ${quote(origin.at)}, but lies ${real} from it`);
    }
    origins.set(access.origin, origin);
  }
  if (access.stride !== undefined) {
    const moved = address - (previousTrip.get(at) ?? address - access.stride);
    if (moved !== access.stride) throw faultAt(fn, at, `is held to move ${access.stride} bytes a trip, not ${moved}`);
    previousTrip.set(at, address);
  }
}

/** The float constants, which `select` has written out as directives. */
function literalsOf({ items }: MachineModule): DataItem[] {
  const text = items.flatMap((item) => (item.kind === "verbatim" ? item.lines : [])).join("\n");
  return [...text.matchAll(/^(\$LC\d+):\n\t\.word\t(-?\d+)/gm)].map(([, symbol, bits]) => ({
    symbol,
    linkage: "private",
    length: 1,
    words: [Number(bits)],
  }));
}
