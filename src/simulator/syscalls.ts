/** Carries out the system calls of SPIM and MARS. */

import { F0, RESULT } from "../mips/registers.js";
import { A0, A1, A2, F12, type SystemCallName, systemCallNumbered } from "../mips/syscalls.js";
import { formatFloat } from "./formats.js";
import type { Process } from "./library.js";
import { Fault, sizeText } from "./memory.js";
import { END_OF_INPUT, Exit } from "./streams.js";

const NEWLINE = 10;
const STANDARD_ERROR = 2;
/** The digits that tell any two floats apart. */
const FLOAT_DIGITS = 9;

/** With C's `%.8f` and `%.18g`. */
function asSpimPrints(value: number, isDouble: boolean): string {
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  return sign + (isDouble ? formatFloat(Math.abs(value), "g", 18) : formatFloat(Math.abs(value), "f", 8));
}

/** As Java does: the fewest digits that tell the value from its neighbours, and `1.0E7` from ten million on. */
function asMarsPrints(value: number, isDouble: boolean): string {
  if (!Number.isFinite(value)) return `${value}`;
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const roundings = Array.from({ length: FLOAT_DIGITS }, (_, index) => Number(value.toPrecision(index + 1)));
  const shortest = isDouble ? value : (roundings.find((rounded) => Math.fround(rounded) === value) ?? value);
  const isPlain = Math.abs(shortest) >= 1e-3 && Math.abs(shortest) < 1e7;
  return (isPlain ? `${shortest}` : shortest.toExponential()).replace(/^-?\d+(?=e|$)/, "$&.0").replace(/e\+?/, "E");
}

/** The linear congruential generator that Java specifies, so that a seed gives the numbers that it does on MARS. */
class JavaRandom {
  private static readonly multiplier = 0x5_deec_e66dn;
  private state: bigint;

  constructor(seed: number) {
    this.state = BigInt(seed) ^ JavaRandom.multiplier;
  }

  bits(count: number): number {
    this.state = BigInt.asUintN(48, this.state * JavaRandom.multiplier + 11n);
    return Number(this.state >> BigInt(48 - count));
  }

  below(bound: number): number {
    if (bound <= 0) throw new Fault(`a random number needs a positive bound, not ${bound}`);
    const bits = this.bits(31);
    if ((bound & -bound) === bound) return Math.floor(bits / (2 ** 31 / bound));
    return bits - (bits % bound) + bound > 2 ** 31 ? this.below(bound) : bits % bound;
  }
}

export class SystemCalls {
  private readonly generators = new Map<number, JavaRandom>();

  constructor(
    private readonly process: Process,
    private readonly isMars: boolean,
  ) {}

  call(): void {
    const number = this.process.cpu.registers[RESULT];
    const name = systemCallNumbered(number);
    if (!name) throw new Fault(`the simulator has no system call ${number}`);
    this.carryOut(name);
  }

  private carryOut(name: SystemCallName): void {
    const { cpu, memory, streams } = this.process;
    const { registers: r, singles, doubles } = cpu;
    const floatText = this.isMars ? asMarsPrints : asSpimPrints;
    // biome-ignore format: a line for each call
    switch (name) {
      case "printInt": streams.print("output", `${r[A0]}`); break;
      case "printFloat": streams.print("output", floatText(singles[F12], false)); break;
      case "printDouble": streams.print("output", floatText(doubles[F12 >> 1], true)); break;
      case "printString": streams.print("output", memory.string(r[A0])); break;
      case "printCharacter": streams.put("output", r[A0]); break;
      case "printHexadecimal": streams.print("output", `0x${(r[A0] >>> 0).toString(16).padStart(8, "0")}`); break;
      case "printBinary": streams.print("output", (r[A0] >>> 0).toString(2).padStart(32, "0")); break;
      case "printUnsigned": streams.print("output", `${r[A0] >>> 0}`); break;
      case "readInt": r[RESULT] = Number.parseInt(this.readLine(), 10); break;
      case "readFloat": singles[F0] = Number.parseFloat(this.readLine()) || 0; break;
      case "readDouble": doubles[F0 >> 1] = Number.parseFloat(this.readLine()) || 0; break;
      case "readString": this.readString(r[A0], r[A1]); break;
      case "readCharacter": r[RESULT] = this.readLine(this.isMars ? Infinity : 1).charCodeAt(0) || NEWLINE; break;
      case "read": r[RESULT] = this.readBytes(r[A1], r[A2]); break;
      case "write":
        for (const byte of memory.range(r[A1], r[A2])) streams.put(r[A0] === STANDARD_ERROR ? "error" : "output", byte);
        r[RESULT] = r[A2]; break;
      case "sbrk": r[RESULT] = this.extendHeap(r[A0]); break;
      case "exit": throw new Exit(0);
      case "exitWithStatus": throw new Exit(r[A0] & 0xff);
      case "time": r.set([Date.now(), Date.now() / 2 ** 32], A0); break;
      case "sleep": streams.flush(); break;
      case "setSeed": this.generators.set(r[A0], new JavaRandom(r[A1])); break;
      case "randomInt": r[A0] = this.generator().bits(32); break;
      case "randomBelow": r[A0] = this.generator().below(r[A1]); break;
      case "randomFloat": singles[F0] = this.generator().bits(24) / 2 ** 24; break;
      case "randomDouble": doubles[F0 >> 1] = (this.generator().bits(26) * 2 ** 27 + this.generator().bits(27)) / 2 ** 53; break;
      default: name satisfies never;
    }
  }

  /** With its line break, if that comes within so many bytes. */
  private readLine(mostBytes = Infinity): string {
    let line = "";
    while (line.length < mostBytes && !line.endsWith("\n")) {
      const byte = this.process.streams.input.get();
      if (byte === END_OF_INPUT) break;
      line += String.fromCharCode(byte);
    }
    return line;
  }

  /** What does not fit is left for the next read by SPIM, and dropped by MARS. */
  private readString(address: number, size: number): void {
    if (size > 0)
      this.process.memory.setString(address, this.readLine(this.isMars ? Infinity : size - 1).slice(0, size - 1));
  }

  private readBytes(address: number, size: number): number {
    const line = this.readLine(size);
    this.process.memory.range(address, line.length).set(Array.from(line, (character) => character.charCodeAt(0)));
    return line.length;
  }

  private extendHeap(bytes: number): number {
    const { heap, memory } = this.process;
    const start = heap.extend(Math.ceil(bytes / 4) * 4);
    if (start !== 0) return start;
    const room = sizeText(memory.limits.dataBytes);
    throw new Fault(`out of memory: SPIM has ${room} for data, unless -ldata gives it more`);
  }

  /** The one that `$a0` names. */
  private generator(): JavaRandom {
    const id = this.process.cpu.registers[A0];
    const generator = this.generators.get(id) ?? new JavaRandom(Date.now());
    this.generators.set(id, generator);
    return generator;
  }
}
