/**
 * The interpreter. Each real instruction is decoded beforehand to four numbers: an operation and its operands `a`, `b`
 * and `c`. Constants sit in extra registers, so an operation has one form: `addu $2,$3,5`, `move`, `li` and `mflo` all
 * become `Add`, and every address is the sum of two registers.
 */

import * as register from "../mips/registers.js";
import type { Memory } from "./memory.js";

/** It is defined beside the `switch`, where the compiler can turn its members into the literals of a jump table. */
// biome-ignore format: a line for each family
export enum Op {
  Add, Subtract, And, Or, Xor, Nor, Less, LessUnsigned, ShiftLeft, ShiftRight, ShiftRightSigned,
  AddChecked, SubtractChecked, Multiply, MultiplyUnsigned, Divide, DivideUnsigned,
  LoadWord, StoreWord, LoadPair, StorePair, LoadByte, LoadByteUnsigned, StoreByte, LoadHalf, LoadHalfUnsigned, StoreHalf,
  LoadLeft, LoadRight, StoreLeft, StoreRight,
  AddSingle, SubtractSingle, MultiplySingle, DivideSingle, RootSingle, EqualSingle, LessSingle, AtMostSingle,
  AddDouble, SubtractDouble, MultiplyDouble, DivideDouble, RootDouble, EqualDouble, LessDouble, AtMostDouble,
  CopyPair, NegateDouble, AbsoluteDouble,
  WordToSingle, WordToDouble, SingleToWord, SingleToDouble, DoubleToWord, DoubleToSingle,
  IfEqual, IfUnequal, IfLess, IfAtMost, Jump, JumpRegister,
  Native, SystemCall, Seldom, Break, End,
}

/** What is written to `$0` goes here. */
export const DISCARD = register.FIRST_VIRTUAL;
/** The latest instruction that entered the runtime, on which a fault in there is blamed. */
export const RUNTIME_CALLER = DISCARD + 2;
/** Two zeros, for `dsz`. */
export const ZERO_PAIR = DISCARD + 4;
export const FIRST_CONSTANT = DISCARD + 6;

// Local copies stay constants in the hot loop, however this module is loaded.
const { FCC, HI, LO } = register;

const TEXT_START = 0x40_0000;

/** An instruction takes `4 << spacing` bytes of the addresses that a program sees. */
export const spacings = { mips: 0, pisa: 1 } as const;

export function codeAddress(pc: number, spacing: number): number {
  return TEXT_START + (pc << spacing);
}

export function pcOf(address: number, spacing: number): number {
  return (address - TEXT_START) >> spacing;
}

export interface Cpu {
  readonly code: Int32Array;
  /** Three views of one register file. The pair that starts at register `n` is `doubles[n >> 1]`. */
  readonly registers: Int32Array;
  readonly singles: Float32Array;
  readonly doubles: Float64Array;
  readonly spacing: number;
  /** An index into `code`. */
  pc: number;
  executed: number;
}

export function truncate(value: number): number {
  return value > -0x8000_0001 && value < 0x8000_0000 ? value | 0 : -0x8000_0000;
}

/** The upper word of a product, from two partial products that a double holds exactly. */
function upperProduct(left: number, right: number): number {
  const lower = right & 0xffff;
  return Math.floor((left * ((right - lower) / 0x1_0000) + Math.floor((left * lower) / 0x1_0000)) / 0x1_0000);
}

/**
 * Runs about `budget` instructions, and then gives `true`. Gives `false`, with `pc` at the instruction, for one that
 * needs help: a call of the library, an address outside the memory, a fault.
 */
export function execute(cpu: Cpu, memory: Memory, budget: number): boolean {
  const { code, registers: r, singles: s, doubles: d } = cpu;
  const spacing = cpu.spacing | 0;
  const { low, bytes, words } = memory;
  const size = bytes.length | 0;
  let pc = cpu.pc | 0;
  let count = 0;

  running: while (count < budget) {
    const a = code[pc + 1];
    const b = code[pc + 2];
    const c = code[pc + 3];
    let next = (pc + 4) | 0;
    let at = 0;
    // biome-ignore format: a line for each operation
    switch (code[pc]) {
      case Op.Add: r[a] = (r[b] + r[c]) | 0; break;
      case Op.Subtract: r[a] = (r[b] - r[c]) | 0; break;
      case Op.And: r[a] = r[b] & r[c]; break;
      case Op.Or: r[a] = r[b] | r[c]; break;
      case Op.Xor: r[a] = r[b] ^ r[c]; break;
      case Op.Nor: r[a] = ~(r[b] | r[c]); break;
      case Op.Less: r[a] = r[b] < r[c] ? 1 : 0; break;
      case Op.LessUnsigned: r[a] = r[b] >>> 0 < r[c] >>> 0 ? 1 : 0; break;
      case Op.ShiftLeft: r[a] = r[b] << r[c]; break;
      case Op.ShiftRight: r[a] = r[b] >>> r[c]; break;
      case Op.ShiftRightSigned: r[a] = r[b] >> r[c]; break;

      // A sum has overflowed if its sign is that of neither term.
      case Op.AddChecked:
        at = (r[b] + r[c]) | 0; if (((r[b] ^ at) & (r[c] ^ at)) < 0) break running;
        r[a] = at; break;
      case Op.SubtractChecked:
        at = (r[b] - r[c]) | 0; if (((r[b] ^ at) & (r[b] ^ r[c])) < 0) break running;
        r[a] = at; break;
      case Op.Multiply: r[HI] = upperProduct(r[a], r[b]); r[LO] = Math.imul(r[a], r[b]); break;
      case Op.MultiplyUnsigned: r[HI] = upperProduct(r[a] >>> 0, r[b] >>> 0); r[LO] = Math.imul(r[a], r[b]); break;
      // `a` says whether the target's division faults.
      case Op.Divide:
        if (a !== 0 && (r[c] === 0 || (r[c] === -1 && r[b] === -0x8000_0000))) break running;
        if (r[c] === 0) break;
        r[LO] = (r[b] / r[c]) | 0; r[HI] = r[b] - Math.imul(r[LO], r[c]); break;
      case Op.DivideUnsigned:
        if (a !== 0 && r[c] === 0) break running;
        if (r[c] === 0) break;
        r[LO] = ((r[b] >>> 0) / (r[c] >>> 0)) | 0; r[HI] = r[b] - Math.imul(r[LO], r[c]); break;

      case Op.LoadWord:
        at = (r[b] + r[c] - low) | 0; if (at < 0 || at >= size || (at & 3) !== 0) break running;
        r[a] = words[at >> 2]; break;
      case Op.StoreWord:
        at = (r[b] + r[c] - low) | 0; if (at < 0 || at >= size || (at & 3) !== 0) break running;
        words[at >> 2] = r[a]; break;
      case Op.LoadPair: case Op.StorePair: case Op.LoadByte: case Op.LoadByteUnsigned: case Op.StoreByte:
      case Op.LoadHalf: case Op.LoadHalfUnsigned: case Op.StoreHalf:
      case Op.LoadLeft: case Op.LoadRight: case Op.StoreLeft: case Op.StoreRight:
        at = (r[b] + r[c] - low) | 0; if (at < 0 || at > size - 8 || !transfer(code[pc], r, a, memory, at)) break running;
        break;

      case Op.AddSingle: s[a] = s[b] + s[c]; break;
      case Op.SubtractSingle: s[a] = s[b] - s[c]; break;
      case Op.MultiplySingle: s[a] = s[b] * s[c]; break;
      case Op.DivideSingle: s[a] = s[b] / s[c]; break;
      case Op.RootSingle: s[a] = Math.sqrt(s[b]); break;
      case Op.EqualSingle: r[FCC] = s[a] === s[b] ? 1 : 0; break;
      case Op.LessSingle: r[FCC] = s[a] < s[b] ? 1 : 0; break;
      case Op.AtMostSingle: r[FCC] = s[a] <= s[b] ? 1 : 0; break;

      case Op.AddDouble: d[a >> 1] = d[b >> 1] + d[c >> 1]; break;
      case Op.SubtractDouble: d[a >> 1] = d[b >> 1] - d[c >> 1]; break;
      case Op.MultiplyDouble: d[a >> 1] = d[b >> 1] * d[c >> 1]; break;
      case Op.DivideDouble: d[a >> 1] = d[b >> 1] / d[c >> 1]; break;
      case Op.RootDouble: d[a >> 1] = Math.sqrt(d[b >> 1]); break;
      case Op.EqualDouble: r[FCC] = d[a >> 1] === d[b >> 1] ? 1 : 0; break;
      case Op.LessDouble: r[FCC] = d[a >> 1] < d[b >> 1] ? 1 : 0; break;
      case Op.AtMostDouble: r[FCC] = d[a >> 1] <= d[b >> 1] ? 1 : 0; break;
      case Op.CopyPair: r[a] = r[b]; r[a + 1] = r[b + 1]; break;
      case Op.NegateDouble: r[a] = r[b]; r[a + 1] = r[b + 1] ^ 0x8000_0000; break;
      case Op.AbsoluteDouble: r[a] = r[b]; r[a + 1] = r[b + 1] & 0x7fff_ffff; break;

      case Op.WordToSingle: s[a] = r[b]; break;
      case Op.WordToDouble: d[a >> 1] = r[b]; break;
      case Op.SingleToWord: r[a] = truncate(s[b]); break;
      case Op.SingleToDouble: d[a >> 1] = s[b]; break;
      case Op.DoubleToWord: r[a] = truncate(d[b >> 1]); break;
      case Op.DoubleToSingle: s[a] = d[b >> 1]; break;

      case Op.IfEqual: if (r[a] === r[b]) next = c; break;
      case Op.IfUnequal: if (r[a] !== r[b]) next = c; break;
      case Op.IfLess: if (r[a] < r[b]) next = c; break;
      case Op.IfAtMost: if (r[a] <= r[b]) next = c; break;
      // `a` gets the return address, and `b` is RUNTIME_CALLER; either may be DISCARD.
      case Op.Jump: r[a] = codeAddress(next, spacing); r[b] = pc; next = c; break;
      case Op.JumpRegister:
        at = pcOf(r[b], spacing); if (at < 0 || at >= code.length || (r[b] & ((4 << spacing) - 1)) !== 0) break running;
        r[a] = codeAddress(next, spacing); next = at; break;
      default: break running;
    }
    pc = next;
    count = (count + 1) | 0;
  }
  cpu.pc = pc;
  cpu.executed += count;
  return count >= budget;
}

/** The loads and stores that are not of one aligned word. Gives `false` for a misaligned address. */
function transfer(op: Op, r: Int32Array, a: number, { bytes, words, view }: Memory, at: number): boolean {
  const word = at >> 2;
  // `lwl` and `swl` move the bytes from the start of the word up to the address; `lwr` and `swr` those from there on.
  const below = 8 * (at & 3);
  const above = 24 - below;
  // biome-ignore format: a line for each operation
  switch (op) {
    case Op.LoadByte: r[a] = view.getInt8(at); return true;
    case Op.LoadByteUnsigned: r[a] = bytes[at]; return true;
    case Op.StoreByte: bytes[at] = r[a]; return true;
    case Op.LoadLeft: r[a] = (words[word] << above) | (r[a] & ~(-1 << above)); return true;
    case Op.LoadRight: r[a] = (words[word] >>> below) | (r[a] & ~(-1 >>> below)); return true;
    case Op.StoreLeft: words[word] = (r[a] >>> above) | (words[word] & ~(-1 >>> above)); return true;
    case Op.StoreRight: words[word] = (r[a] << below) | (words[word] & ~(-1 << below)); return true;
  }
  if ((at & (op === Op.LoadPair || op === Op.StorePair ? 3 : 1)) !== 0) return false;
  // biome-ignore format: a line for each operation
  switch (op) {
    case Op.LoadHalf: r[a] = view.getInt16(at, true); break;
    case Op.LoadHalfUnsigned: r[a] = view.getUint16(at, true); break;
    case Op.StoreHalf: view.setInt16(at, r[a], true); break;
    case Op.LoadPair: r[a] = words[word]; r[a + 1] = words[word + 1]; break;
    case Op.StorePair: words[word] = r[a]; words[word + 1] = r[a + 1]; break;
  }
  return true;
}
