/**
 * Finds which bytes of the frame a computed address can reach, by interval analysis after Cousot and Cousot.
 *
 *     lw    $2,<locals>             any int
 *     and   $2,$2,7                 0 to 7
 *     sll   $2,$2,2                 0 to 28
 *     la    $3,<locals+8>
 *     addu  $3,$3,$2                locals + 8 to 36
 *     sw    $0,0($3)                reaches bytes 8 to 39
 *
 * The counters are in the frame themselves. The caller says which words to trust, and asks again if one is reached.
 */

import { settle } from "../../flow/dataflow.js";
import { reversePostorder } from "../../flow/graph.js";
import { liveness } from "../../mips/analysis/liveness.js";
import { targetOf, terminatorOf } from "../../mips/cfg.js";
import {
  type FrameSlot,
  type Instruction,
  isRegister,
  type MachineBlock,
  type MachineFunction,
  type Operand,
} from "../../mips/code.js";
import { isReturn } from "../../mips/edit.js";
import { instructionTable, isUnaligned, type Opcode } from "../../mips/instructions.js";
import { addressOf, defsOf, usesOf } from "../../mips/operands.js";
import { ZERO } from "../../mips/registers.js";
import { immediateValue } from "../peephole/rule.js";
import type { Description } from "./description.js";

/** Two places that share one object hold the same number, so a test of one bounds the other too. */
interface Value {
  readonly low: number;
  readonly high: number;
  /** Present if it is an offset in the frame: the address that it started from, and that plus the constants added. */
  readonly address?: { readonly origin: number; readonly constant: number; readonly isIndexed: boolean };
  /** Present if it points at a format for `scanf`: the bytes that each conversion writes. */
  readonly format?: readonly number[];
  /** Present if it is the outcome of `left < right`. */
  readonly test?: { readonly left: Value; readonly right: Value; readonly isUnsigned: boolean };
}

/** A use of an address in the frame. */
export interface Reach extends NonNullable<Value["address"]> {
  /** It is loaded from or stored to, handed to other code, or kept for a later block. */
  readonly kind: "access" | "escape" | "lost";
  readonly low: number;
  readonly high: number;
  /** Of an access. */
  readonly bytes: number;
}

/** By register, and by word of the frame. What is absent may be any int. */
type State = Map<number | `word ${number}`, Value>;

const FIRST_ARGUMENT = 4;
const [LEAST, MOST] = [-(2 ** 31), 2 ** 31 - 1];
/** A bound that has moved this often on the way into a block is given up. */
const MOST_MOVES = 4;

const between = (low: number, high: number): Value => ({ low, high });
const anyInt = (): Value => between(LEAST, MOST);
/** Sums and shifts are left to exceed 32 bits while they may be on their way to an address. */
const asInt = (value: Value): Value => (value.address || value.low < LEAST || value.high > MOST ? anyInt() : value);

const loaded: Partial<Record<Opcode, [number, number]>> = { lbu: [0, 0xff], lhu: [0, 0xffff] };

function evaluate(op: Opcode, left: Value, right: Value): Value {
  const [a, b] = [asInt(left), asInt(right)];
  const scale = b.low === b.high ? 2 ** (b.low & 31) : undefined;
  if (op === "addu") return between(left.low + right.low, left.high + right.high);
  if (op === "subu") return between(left.low - right.high, left.high - right.low);
  if (op === "sll" && scale && Math.max(-left.low, left.high) * scale < Number.MAX_SAFE_INTEGER)
    return between(left.low * scale, left.high * scale);
  if (scale && (op === "sra" || (op === "srl" && a.low >= 0)))
    return between(Math.floor(a.low / scale), Math.floor(a.high / scale));
  if (op === "srl" && scale && scale > 1) return between(0, 2 ** 32 / scale - 1);
  if (op === "and" && (a.low >= 0 || b.low >= 0))
    return between(0, Math.min(a.low >= 0 ? a.high : MOST, b.low >= 0 ? b.high : MOST));
  if (op === "slt" || op === "sltu") return { low: 0, high: 1, test: { left, right, isUnsigned: op === "sltu" } };
  return anyInt();
}

class Analysis {
  readonly reaches = new Map<Instruction | MachineBlock, Reach[]>();

  constructor(
    private readonly locals: FrameSlot,
    private readonly trusted: ReadonlySet<number>,
    private readonly formats: Description["formats"],
  ) {}

  valueOf(operand: Operand | undefined, state: State): Value {
    const constant = operand === ZERO ? 0 : immediateValue(operand);
    if (constant !== undefined) return between(constant | 0, constant | 0);
    if (!isRegister(operand)) return anyInt();
    const value = state.get(operand) ?? anyInt();
    state.set(operand, value);
    return value;
  }

  note(user: Instruction | MachineBlock, kind: Reach["kind"], values: readonly (Value | undefined)[], bytes = 0): void {
    const found = values.flatMap((value) =>
      value?.address ? { ...value.address, kind, low: value.low, high: value.high, bytes } : [],
    );
    if (found.length > 0) this.reaches.set(user, [...(this.reaches.get(user) ?? []), ...found]);
  }

  step(at: Instruction, state: State): void {
    this.reaches.delete(at);
    const result = addressOf(at) ? this.transfer(at, state) : this.compute(at, state);
    for (const register of defsOf(at)) state.delete(register);
    const [to] = at.operands;
    if (result && isRegister(to) && instructionTable[at.op].writesOnlyFirst) state.set(to, result);
  }

  private compute(at: Instruction, state: State): Value | undefined {
    const { op, operands } = at;
    const [left, right] = [this.valueOf(operands[1], state), this.valueOf(operands[2], state)];
    if (op === "move" || op === "li") return left;
    const format = op === "jal" && targetOf(at) === "scanf" ? state.get(FIRST_ARGUMENT)?.format : undefined;
    if (format) {
      for (const [index, bytes] of format.slice(0, 3).entries())
        this.note(at, "access", [state.get(FIRST_ARGUMENT + 1 + index)], bytes);
      return undefined;
    }
    if (!usesOf(at).some((register) => state.get(register)?.address)) return evaluate(op, left, right);
    const address = op === "addu" ? (left.address ?? right.address) : op === "subu" ? left.address : undefined;
    if (address && !(left.address && right.address)) {
      const step = immediateValue(operands[2]);
      const constant = address.constant + (op === "addu" ? 1 : -1) * (step ?? 0);
      const isIndexed = address.isIndexed || step === undefined;
      return { ...evaluate(op, left, right), address: { ...address, constant, isIndexed } };
    }
    const used = usesOf(at).map((register) => state.get(register));
    if (!isReturn(at)) this.note(at, "escape", used);
    return undefined;
  }

  private transfer(at: Instruction, state: State): Value | undefined {
    const { op, operands } = at;
    const { kind, bytes } = instructionTable[op];
    const { base = ZERO, index = ZERO, offset = 0, symbol, slot } = addressOf(at) ?? {};
    const pointer = state.get(base);
    if (op === "la" && slot === this.locals)
      return { low: offset, high: offset, address: { origin: offset, constant: offset, isIndexed: false } };
    if (op === "la" && symbol && base === ZERO && offset === 0)
      return { ...anyInt(), format: this.formats.get(symbol) };
    if (index !== ZERO || symbol || op === "la") {
      this.note(at, "lost", [pointer, state.get(index)]);
    } else if (pointer?.address) {
      const [start, width] = isUnaligned(op) ? [offset - 3, 7] : [offset, bytes];
      const address = { ...pointer.address, constant: pointer.address.constant + offset };
      this.note(at, "access", [{ low: pointer.low + start, high: pointer.high + start, address }], width);
    }

    const word = slot === this.locals ? (`word ${offset & ~3}` as const) : undefined;
    const isTrusted = this.trusted.has(offset);
    if (kind === "store") {
      const stored = usesOf({ op, operands: operands.slice(0, -1) }).map((register) => state.get(register));
      this.note(at, "escape", stored);
      if (word) state.delete(word);
      // An address that is spilled halfway is followed on, besides.
      const value = this.valueOf(operands[0], state);
      if (word && op === "sw" && (isTrusted || value.address)) state.set(word, value.address ? value : asInt(value));
      return undefined;
    }
    if (!word || op !== "lw") return loaded[op] && between(...loaded[op]);
    if (isTrusted && !state.has(word)) state.set(word, anyInt());
    return state.get(word);
  }

  /** What the branch at the end of a block shows on one of its edges: `left < right`, or else the opposite. */
  testOn(block: MachineBlock, edge: number, state: State): [Value["test"], boolean] {
    const { op, operands: [first, second] = [] } = terminatorOf(block) ?? {};
    const [value, zero] = [this.valueOf(first, state), between(0, 0)];
    const isTaken = edge === 0;
    if (block.successors.length !== 2) return [undefined, false];
    if (op === "bltz" || op === "bgez")
      return [{ left: value, right: zero, isUnsigned: false }, isTaken === (op === "bltz")];
    if (op === "bgtz" || op === "blez")
      return [{ left: zero, right: value, isUnsigned: false }, isTaken === (op === "bgtz")];
    return [(op === "bne" || op === "beq") && second === ZERO ? value.test : undefined, isTaken === (op === "bne")];
  }
}

/**
 * The tighter values that a test gives. On a loop's back edge the counter goes straight to its bound, which saves
 * following it there trip by trip.
 */
function narrowed(test: Value["test"], holds: boolean, isBackEdge: boolean): Map<Value, Value> {
  if (!test) return new Map();
  const [first, second] = holds ? [test.left, test.right] : [test.right, test.left];
  const [small, large, gap] = [asInt(first), asInt(second), Number(holds)];
  if (test.isUnsigned && large.low < 0) return new Map();
  const floor = test.isUnsigned ? Math.max(small.low, 0) : small.low;
  const [top, bottom] = [large.high - gap, floor + gap];
  const isExact = ({ low, high }: Value): boolean => low === high;
  return new Map([
    [first, between(floor, isBackEdge ? top : Math.min(small.high, top))],
    [second, between(isBackEdge && isExact(small) ? bottom : Math.max(large.low, bottom), large.high)],
  ]);
}

/** `trusted` has the offsets of the words that only `lw` and `sw` of the slot itself are taken to touch. */
export function findReaches(
  fn: MachineFunction,
  locals: FrameSlot,
  trusted: ReadonlySet<number>,
  { formats }: Description,
): Reach[] {
  const analysis = new Analysis(locals, trusted, formats);
  const positions = new Map(reversePostorder(fn.blocks[0]).map((block, position) => [block, position]));
  // An address that is left in a register at the return is of no more use.
  const blocks = fn.blocks.map((block) => ({
    ...block,
    instructions: block.instructions.map((at) => (isReturn(at) ? { ...at, extraUses: undefined } : at)),
  }));
  const live = liveness({ ...fn, blocks });
  const atTop = new Map<MachineBlock, State>([[fn.blocks[0], new Map()]]);
  const moves = new Map<string, number>();

  /** Gives whether the state at the top of the block has grown. */
  const arrive = (block: MachineBlock, state: State): boolean => {
    const known = atTop.get(block) ?? state;
    let hasGrown = known === state;
    atTop.set(block, known);
    for (const [place, old] of known) {
      const { low, high } = state.get(place) ?? anyInt();
      if (low >= old.low && high <= old.high) continue;
      const key = `${block.id} ${place}`;
      moves.set(key, (moves.get(key) ?? 0) + 1);
      const [least, most] = (moves.get(key) ?? 0) < MOST_MOVES ? [low, high] : [LEAST, MOST];
      known.set(place, between(low < old.low ? least : old.low, high > old.high ? most : old.high));
      hasGrown = true;
    }
    return hasGrown;
  };

  settle(fn.blocks, "forward", (block) => {
    if (!atTop.has(block)) return false;
    const state: State = new Map(atTop.get(block));
    for (const at of block.instructions) analysis.step(at, state);
    const { out } = live[block.id];
    const kept = out.members().map((register) => state.get(register));
    analysis.reaches.delete(block);
    analysis.note(block, "lost", kept);
    const grown = block.successors.filter((next, edge) => {
      const isBackEdge = (positions.get(next) ?? 0) <= (positions.get(block) ?? 0);
      const tighter = narrowed(...analysis.testOn(block, edge, state), isBackEdge);
      const onEdge: State = new Map();
      for (const [place, value] of state) {
        const { low, high } = tighter.get(value) ?? asInt(value);
        const isKept = typeof place === "string" || out.has(place);
        if (isKept && !value.address && (low > LEAST || high < MOST)) onEdge.set(place, between(low, high));
      }
      return [...tighter.values()].every(({ low, high }) => low <= high) && arrive(next, onEdge);
    });
    return grown.length > 0;
  });
  return [...analysis.reaches.values()].flat();
}
