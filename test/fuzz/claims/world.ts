/** What the modules of a running program share, whichever form each is in: memory, exported names and the runtime. */

import { type DataItem, isStartupSymbol, runtimeSymbol } from "../../../src/source/linkage.js";
import { Library } from "../oracle/library.js";
import { startModule } from "./startup.js";

/** The program has stopped with a fault of its own, as it may. */
export class Stop extends Error {}

/** A float is passed as its value. */
export interface Callable {
  readonly floatParameters: readonly boolean[];
  readonly returnsFloat: boolean;
  call(args: readonly number[]): number;
}

const MOST_STEPS = 5_000_000;
const FIRST_ADDRESS = 0x10000;
/** The stack of MIPS code lies above this. */
const LAST_ADDRESS = 0x70000000;

const floatView = new Float32Array(1);
const bitsView = new Int32Array(floatView.buffer);

export function toBits(value: number): number {
  floatView[0] = value;
  return bitsView[0];
}

export function fromBits(bits: number): number {
  bitsView[0] = bits;
  return floatView[0];
}

export class World {
  readonly library: Library;
  readonly exportedFunctions = new Map<string, Callable>();
  readonly exportedData = new Map<string, number>();
  readonly functionsByAddress = new Map<number, Callable>();
  /** By address: the words that point at the start-up data of another module, which may not be loaded yet. */
  readonly unlinked = new Map<number, string>();
  /** No address is used twice, so a lower one was allocated earlier. */
  nextAddress = FIRST_ADDRESS;
  private readonly words = new Map<number, number>();
  private steps = 0;

  constructor(input: string) {
    this.library = new Library(input);
  }

  countSteps(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw new Error("the program does not end");
  }

  allocate(bytes: number): number {
    const address = this.nextAddress;
    this.nextAddress += (bytes + 7) & ~3;
    if (this.nextAddress > LAST_ADDRESS) throw new Error("the program has run out of addresses");
    return address;
  }

  load(address: number, bytes: number): number {
    const word = this.words.get(address >> 2) ?? 0;
    return bytes === 1 ? (word >> (8 * (address & 3))) & 0xff : word;
  }

  store(address: number, bytes: number, value: number): void {
    const shift = 8 * (address & 3);
    const word = bytes === 1 ? (this.load(address, 4) & ~(0xff << shift)) | ((value & 0xff) << shift) : value;
    this.words.set(address >> 2, word);
  }

  /** An exported function, or a routine of the runtime. */
  external(symbol: string): Callable {
    const exported = this.exportedFunctions.get(symbol);
    if (exported) return exported;
    const routine = symbol.replace(runtimeSymbol(""), "");
    const call = ([argument]: readonly number[]): number => {
      if (routine === "start") return startModule(this, argument);
      if (routine.startsWith("allocate")) return this.allocate(4 * argument);
      return routine === "release" ? 0 : (this.library.call(routine, argument)?.value ?? 0);
    };
    return { floatParameters: [routine === "printFloat"], returnsFloat: routine === "scanFloat", call };
  }
}

/** The data of one module, and the addresses of its functions. */
export class Segment {
  private readonly addresses = new Map<string, number>();

  constructor(
    private readonly world: World,
    data: readonly DataItem[],
    functionNamed: (symbol: string) => Callable,
  ) {
    const defined = data.filter(({ linkage }) => linkage !== "extern");
    for (const { symbol, length, linkage } of defined) {
      const address = world.allocate(4 * length);
      if (linkage === "export" || (linkage === "weak" && !world.exportedData.has(symbol)))
        world.exportedData.set(symbol, address);
      if (linkage !== "weak") this.addresses.set(symbol, address);
    }
    const pointerTo = (symbol: string): number => {
      const address = this.addresses.get(symbol) ?? world.allocate(4);
      if (!this.addresses.has(symbol)) world.functionsByAddress.set(address, functionNamed(symbol));
      return address;
    };
    for (const { symbol, words } of defined) {
      for (const [index, word] of words.entries()) {
        const address = this.addressOf(symbol) + 4 * index;
        if (typeof word === "string" && isStartupSymbol(word)) world.unlinked.set(address, word);
        else world.store(address, 4, typeof word === "string" ? pointerTo(word) : word);
      }
    }
  }

  /** The text of a message is never read, so it needs no address. */
  addressOf(symbol: string): number {
    return this.addresses.get(symbol) ?? this.world.exportedData.get(symbol) ?? 0;
  }
}
