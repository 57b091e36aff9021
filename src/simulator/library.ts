/** The C library, done natively: what the runtime calls, and the functions that small C programs commonly use. */

import { calleeSaved, F0, RA, RESULT, SP } from "../mips/registers.js";
import type { Cpu } from "./cpu.js";
import { type Arguments, formatted, scan } from "./formats.js";
import { DATA_START, Fault, type Heap, type Memory } from "./memory.js";
import { END_OF_INPUT, Exit, Input, type StreamName, type Streams } from "./streams.js";

export interface Process {
  readonly cpu: Cpu;
  readonly memory: Memory;
  readonly heap: Heap;
  readonly streams: Streams;
  randomState: number;
}

/** Gives the value for `$2`, or one for `$f0`. */
export type Native = (values: Arguments, process: Process) => number | { double: number };

/** The three `FILE`s stay zeros, so that C's `getc` and `putc` macros find their buffers empty and call the library. */
const FILE_BYTES = 128;
const [STDIN, STDOUT, STDERR] = [0, 1, 2].map((index) => DATA_START + index * FILE_BYTES);
const CLASS_TABLE = STDERR + FILE_BYTES + 2;
const POINTERS = CLASS_TABLE + 518;
const pointers = Object.entries({ stdin: STDIN, stdout: STDOUT, stderr: STDERR, __ctype_b: CLASS_TABLE, errno: 0 });

export const libraryVariables = {
  addresses: new Map(pointers.map(([name], index) => [name, POINTERS + 4 * index])),
  bytes: 1024,
};

/** The bits of xgcc's `<ctype.h>`, lowest first. */
// biome-ignore format: one line
const characterClasses = [/[A-Z]/, /[a-z]/, /[^ -~]/, /\d/, /\s/, /[A-Fa-f]/, /[!-/:-@[-`{-~]/, / /, /[ \t]/];
const classTable = Uint16Array.from({ length: 128 }, (_, code) =>
  characterClasses.reduce((bits, pattern, bit) => bits | (Number(pattern.test(String.fromCharCode(code))) << bit), 0),
);

export function startLibrary(memory: Memory): void {
  for (const [index, [, value]] of pointers.entries()) memory.setWord(POINTERS + 4 * index, value);
  memory.range(CLASS_TABLE, classTable.byteLength).set(new Uint8Array(classTable.buffer));
}

function streamOf(file: number): StreamName {
  if (file !== STDOUT && file !== STDERR) throw new Fault("the simulator can write only to stdout and stderr");
  return file === STDOUT ? "output" : "error";
}

function put({ streams }: Process, byte: number, file: number): number {
  streams.put(streamOf(file), byte);
  return byte & 0xff;
}

function getLine(values: Arguments, { memory, streams }: Process): number {
  const [address, size] = [values.word(), values.word()];
  let line = "";
  while (line.length < size - 1 && !line.endsWith("\n")) {
    const byte = streams.input.get();
    if (byte === END_OF_INPUT) break;
    line += String.fromCharCode(byte);
  }
  if (line) memory.setString(address, line);
  return line ? address : 0;
}

const stdio: Record<string, Native> = {
  "fputc putc _IO_putc": (values, process) => put(process, values.word(), values.word()),
  putchar: (values, process) => put(process, values.word(), STDOUT),
  __flshfp: (values, process) => {
    const file = values.word();
    return put(process, values.word(), file);
  },
  "fgetc getc getchar _IO_getc __fillbf": (_, { streams }) => streams.input.get(),
  "ungetc _IO_ungetc": (values, { streams }) => {
    const byte = values.word();
    streams.input.unget(byte);
    return byte;
  },
  "fflush _IO_fflush": (_, { streams }) => {
    streams.flush();
    return 0;
  },
  puts: (values, { streams }) => streams.print("output", `${values.string()}\n`),
  fputs: (values, { streams }) => {
    const text = values.string();
    return streams.print(streamOf(values.word()), text);
  },
  fgets: getLine,
  printf: (values, { streams }) => streams.print("output", formatted(values)),
  fprintf: (values, { streams }) => streams.print(streamOf(values.word()), formatted(values)),
  sprintf: (values, { memory }) => {
    const [address, text] = [values.word(), formatted(values)];
    memory.setString(address, text);
    return text.length;
  },
  scanf: (values, { streams }) => scan(streams.input, values),
  fscanf: (values, { streams }) => (values.word() === STDIN ? scan(streams.input, values) : END_OF_INPUT),
  sscanf: (values) => {
    const chunks = [Uint8Array.from(values.string(), (character) => character.charCodeAt(0))];
    return scan(new Input(() => chunks.pop() ?? new Uint8Array(0)), values);
  },
};

function leave(status: number): never {
  throw new Exit(status & 0xff);
}

/** What `setjmp` keeps. With the return address among them, `longjmp` returns to the caller of `setjmp`. */
const jumpBuffer = [RA, SP, ...calleeSaved];

const stdlib: Record<string, Native> = {
  "malloc __libc_malloc": (values, { heap }) => heap.allocate(values.word() >>> 0),
  "calloc __libc_calloc": (values, { heap }) => heap.allocate((values.word() >>> 0) * (values.word() >>> 0), true),
  "free __libc_free": (values, { heap }) => {
    heap.free(values.word());
    return 0;
  },
  realloc: (values, { heap, memory }) => {
    const [old, size] = [values.word(), values.word() >>> 0];
    const address = heap.allocate(size);
    if (old === 0 || address === 0) return address;
    memory.range(address, size).set(memory.range(old, Math.min(size, heap.sizeOf(old))));
    heap.free(old);
    return address;
  },
  "exit _exit": (values) => leave(values.word()),
  abort: () => {
    throw new Fault("the program called abort");
  },
  __main: () => 0,
  "abs labs": (values) => Math.abs(values.word()),
  "atoi atol": (values) => Number.parseInt(values.string(), 10) | 0,
  atof: (values) => ({ double: Number.parseFloat(values.string()) || 0 }),
  "srand srandom": (values, process) => {
    process.randomState = values.word();
    return 0;
  },
  "rand random": (_, process) => {
    process.randomState = Math.imul(process.randomState, 1664525) + 1013904223;
    return process.randomState >>> 1;
  },
  clock: (_, { cpu }) => cpu.executed / 100,
  "setjmp _setjmp __setjmp": (values, { cpu, memory }) => {
    const buffer = values.word();
    for (const [index, register] of jumpBuffer.entries()) memory.setWord(buffer + 4 * index, cpu.registers[register]);
    return 0;
  },
  "longjmp _longjmp __longjmp": (values, { cpu, memory }) => {
    const buffer = values.word();
    for (const [index, register] of jumpBuffer.entries()) cpu.registers[register] = memory.word(buffer + 4 * index);
    return values.word() || 1;
  },
};

function compare(first: string, second: string, length?: number): number {
  const [left, right] = [first.slice(0, length), second.slice(0, length)];
  return left < right ? -1 : Number(left > right);
}

function copyString({ memory }: Arguments, address: number, keep: boolean, text: string): number {
  memory.setString(keep ? address + memory.string(address).length : address, text);
  return address;
}

const strings: Record<string, Native> = {
  strlen: (values) => values.string().length,
  strcmp: (values) => compare(values.string(), values.string()),
  strncmp: (values) => compare(values.string(), values.string(), values.word()),
  strcpy: (values) => copyString(values, values.word(), false, values.string()),
  strcat: (values) => copyString(values, values.word(), true, values.string()),
  strchr: (values, { memory }) => {
    const address = values.word();
    const index = `${memory.string(address)}\0`.indexOf(String.fromCharCode(values.word() & 0xff));
    return index < 0 ? 0 : address + index;
  },
  "memcpy memmove": (values, { memory }) => {
    const [to, from, length] = [values.word(), values.word(), values.word()];
    memory.range(to, length).set(memory.range(from, length));
    return to;
  },
  memset: (values, { memory }) => {
    const [to, byte, length] = [values.word(), values.word(), values.word()];
    memory.range(to, length).fill(byte);
    return to;
  },
  memcmp: (values, { memory }) => {
    const [first, second, length] = [values.word(), values.word(), values.word()];
    const [left, right] = [memory.range(first, length), memory.range(second, length)];
    const index = left.findIndex((byte, at) => byte !== right[at]);
    return index < 0 ? 0 : left[index] - right[index];
  },
};

const { sqrt, sin, cos, tan, asin, acos, atan, atan2, exp, log, log10, pow, floor, ceil, abs: fabs } = Math;
const fmod = (left: number, right: number): number => left % right;
const mathematics = { sqrt, sin, cos, tan, asin, acos, atan, atan2, exp, log, log10, pow, floor, ceil, fabs, fmod };

/** A key above lists all the names of its function. */
const library = new Map<string, Native>();
for (const [names, native] of Object.entries({ ...stdio, ...stdlib, ...strings })) {
  for (const name of names.split(" ")) library.set(name, native);
}
for (const [name, compute] of Object.entries<(x: number, y: number) => number>(mathematics)) {
  library.set(name, (_, { cpu }) => ({ double: compute(cpu.doubles[(F0 + 12) >> 1], cpu.doubles[(F0 + 14) >> 1]) }));
}

const returnFromMain: Native = (_, { cpu }) => leave(cpu.registers[RESULT]);

const outOfMemory: Native = (values) => {
  throw new Fault(`out of memory: an array of ${values.word()} elements is too large`);
};

export const natives = { library, returnFromMain, outOfMemory };
