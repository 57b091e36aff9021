/**
 * The simulated memory: one buffer, with the stack below `dataStart` and the data and the heap above it. It starts
 * small and grows at either end, so that a short run is cheap and a large one still fits.
 */

import type { Limits } from "../mips/targets.js";

export const DATA_START = 0x2000_0000;

/** Where SPIM and MARS put things. Programs for them may write these addresses as numbers. */
export const spimLayout = {
  dataStart: 0x1000_0000,
  globalPointer: 0x1000_8000,
  firstData: 0x1001_0000,
  heapOnSpim: 0x1002_0000,
  heapOnMars: 0x1004_0000,
  /** Those of MARS, which has more room. */
  limits: { stackBytes: 4 << 20, dataBytes: 4 << 20 },
} as const;

/** As on a real machine, reading a little past the last array is harmless. */
const SLACK = 4096;

/** Something that the running program did wrong. */
export class Fault extends Error {}

export function hex(address: number): string {
  return `0x${(address >>> 0).toString(16).padStart(8, "0")}`;
}

/** `256 KiB`, `8 MiB` */
export function sizeText(bytes: number): string {
  return bytes < 1 << 20 ? `${bytes >> 10} KiB` : `${bytes >> 20} MiB`;
}

export class Memory {
  /** The address of the buffer's first byte. */
  low: number;
  bytes = new Uint8Array(0);
  words = new Int32Array(0);
  view = new DataView(this.bytes.buffer);

  constructor(
    dataEnd: number,
    readonly limits: Pick<Limits, "stackBytes" | "dataBytes">,
    readonly dataStart = DATA_START,
  ) {
    this.low = dataStart - 16384;
    this.resize(this.low, dataEnd + SLACK);
  }

  get high(): number {
    return this.low + this.bytes.length;
  }

  growStack(address: number): void {
    if (address >= this.low) return;
    const { stackBytes } = this.limits;
    if (address < this.dataStart - stackBytes) {
      throw new Fault(
        `stack overflow: the calls in progress need more than ${sizeText(stackBytes)}; does a recursion never end?`,
      );
    }
    const depth = Math.min(4 * (this.dataStart - (address & ~7)), stackBytes);
    this.resize(this.dataStart - depth, this.high);
  }

  growHeap(end: number): void {
    if (end + SLACK > this.high)
      this.resize(this.low, Math.max(end + SLACK, this.high + (this.high - this.dataStart) / 2));
  }

  /** Where in the buffer some bytes lie. */
  indexOf(address: number, length: number): number {
    if (address < this.low || length < 0 || address + length > this.high)
      throw new Fault(`bad address ${hex(address)}`);
    return address - this.low;
  }

  /** The bytes themselves, not a copy. */
  range(address: number, length: number): Uint8Array {
    const index = this.indexOf(address, length);
    return this.bytes.subarray(index, index + length);
  }

  word(address: number): number {
    return this.view.getInt32(this.indexOf(address, 4), true);
  }

  setWord(address: number, value: number): void {
    this.view.setInt32(this.indexOf(address, 4), value, true);
  }

  /** A C string, with one character for each byte. */
  string(address: number): string {
    let text = "";
    for (let at = this.indexOf(address, 1); this.bytes[at]; at++) text += String.fromCharCode(this.bytes[at]);
    return text;
  }

  setString(address: number, text: string): void {
    this.range(address, text.length + 1).set(Array.from(`${text}\0`, (character) => character.charCodeAt(0)));
  }

  private resize(low: number, high: number): void {
    let bytes: Uint8Array<ArrayBuffer>;
    try {
      bytes = new Uint8Array(Math.ceil((high - low) / 8) * 8);
    } catch {
      throw new Fault(`out of memory: this computer has no room for ${(high - low) >> 20} MiB`);
    }
    bytes.set(this.bytes, this.low - low);
    this.low = low;
    this.bytes = bytes;
    this.words = new Int32Array(bytes.buffer);
    this.view = new DataView(bytes.buffer);
  }
}

/** `malloc` and `free`. The heap shrinks when its last block is freed; other blocks are reused at the same size. */
export class Heap {
  private readonly sizes = new Map<number, number>();
  private readonly freed = new Map<number, number[]>();
  private untouched: number;

  constructor(
    private readonly memory: Memory,
    private top: number,
  ) {
    this.untouched = top;
  }

  /** Moves the end of the heap, and gives the old end, or 0 if there is no room. */
  extend(bytes: number): number {
    const start = this.top;
    if (start + bytes > this.memory.dataStart + this.memory.limits.dataBytes) return 0;
    this.top += bytes;
    this.memory.growHeap(this.top);
    return start;
  }

  allocate(bytes: number, zeroed = false): number {
    const size = Math.ceil((bytes || 1) / 8) * 8;
    const address = this.freed.get(size)?.pop() ?? this.extend(size);
    if (address === 0) return 0;
    if (zeroed) this.memory.range(address, Math.min(size, this.untouched - address)).fill(0);
    this.untouched = Math.max(this.untouched, this.top);
    this.sizes.set(address, size);
    return address;
  }

  sizeOf(address: number): number {
    const size = this.sizes.get(address);
    if (size === undefined) throw new Fault(`${hex(address)} is freed, but is not a block of the heap`);
    return size;
  }

  free(address: number): void {
    if (address === 0) return;
    const size = this.sizeOf(address);
    this.sizes.delete(address);
    if (address + size === this.top) this.top = address;
    else if (!this.freed.get(size)?.push(address)) this.freed.set(size, [address]);
  }
}
