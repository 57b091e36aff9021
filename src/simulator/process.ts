/** Runs a linked program, and does for the interpreter what it cannot do alone: library and system calls, and faults. */

import { callerSaved, F0, RA, RESULT, SP } from "../mips/registers.js";
import { execute, Op, pcOf } from "./cpu.js";
import type { CycleEstimate } from "./estimate.js";
import { Arguments } from "./formats.js";
import type { Native, Process } from "./library.js";
import type { Executable } from "./linker.js";
import { DATA_START, Fault, Heap, hex, sizeText } from "./memory.js";
import { END_OF_INPUT, Exit, type Streams } from "./streams.js";

/** Output is flushed this often, so that a program that never ends still shows what it printed. */
const FLUSH_INTERVAL = 1 << 21;

/** Left in the registers that a call may change, so that relying on one fails here as it would on a real machine. */
const GARBAGE = 0x7bad_bad1;

const FIRST_ARGUMENT = 4;

function jumpTo({ cpu }: Process, address: number): void {
  const pc = pcOf(address);
  if (pc < 0 || pc >= cpu.code.length || address % 8 !== 0) throw new Fault(`jump to the bad address ${hex(address)}`);
  cpu.pc = pc;
}

function callNative(native: Native, process: Process): void {
  const { cpu, memory } = process;
  const { registers } = cpu;
  // The caller has left room for the register arguments, just below the rest.
  const stack = registers[SP];
  memory.growStack(stack);
  if (stack % 8 !== 0) throw new Fault("$sp must be a multiple of 8 at a call of the C library");
  for (let index = 0; index < 4; index++) memory.setWord(stack + 4 * index, registers[FIRST_ARGUMENT + index]);
  const result = native(new Arguments(memory, stack), process);
  jumpTo(process, registers[RA]);
  for (const register of callerSaved) registers[register] = GARBAGE;
  if (typeof result === "number") registers[RESULT] = result;
  else cpu.doubles[F0 >> 1] = result.double;
}

/** SPIM's system calls, by the number in `$2`. Gives the result, for those that have one. */
function systemCall({ cpu: { registers }, memory, heap, streams }: Process): number | undefined {
  const [first, address, length] = registers.subarray(FIRST_ARGUMENT);
  switch (registers[RESULT]) {
    case 1:
      return void streams.print("output", `${first}`);
    case 4:
      return void streams.print("output", memory.string(first));
    case 9: {
      const start = heap.extend(first);
      if (start === 0)
        throw new Fault(
          `out of memory: SPIM has ${sizeText(memory.limits.dataBytes)} for data, unless -ldata gives it more`,
        );
      return start;
    }
    case 10:
      throw new Exit(0);
    case 11:
      return void streams.put("output", first);
    case 14: {
      const byte = streams.input.get();
      if (byte !== END_OF_INPUT) memory.range(address, 1)[0] = byte;
      return Number(byte !== END_OF_INPUT);
    }
    case 15:
      for (const byte of memory.range(address, length)) streams.put(first === 2 ? "error" : "output", byte);
      return length;
    case 17:
      throw new Exit(first & 0xff);
    default:
      throw new Fault(`the simulator has no system call ${registers[RESULT]}`);
  }
}

/** An address that the interpreter refused is fine if it lies in stack that has not been needed until now. */
function reachAddress({ cpu, memory }: Process, address: number): void {
  const stack = cpu.registers[SP];
  if (address < memory.low && address >= stack && stack < DATA_START) memory.growStack(address);
  else if (address >= memory.low && address < memory.high - 8) throw new Fault(`misaligned address ${hex(address)}`);
  else throw new Fault(`bad address ${hex(address)}; is an index out of range?`);
}

function assist(process: Process, natives: readonly Native[]): void {
  const { cpu } = process;
  const { code, registers, pc } = cpu;
  const [b, c] = [code[pc + 2], code[pc + 3]];
  switch (code[pc]) {
    case Op.Native:
      callNative(natives[code[pc + 1]], process);
      cpu.executed++;
      break;
    case Op.SystemCall:
      registers[RESULT] = systemCall(process) ?? registers[RESULT];
      cpu.pc += 4;
      cpu.executed++;
      break;
    case Op.Divide:
    case Op.DivideUnsigned:
      throw new Fault(registers[c] === 0 ? "division by zero" : "the division of -2147483648 by -1 overflows");
    case Op.JumpRegister:
      throw new Fault(`jump to the bad address ${hex(registers[b])}`);
    case Op.Break:
      throw new Fault("the program reached a 'break'");
    case Op.End:
      throw new Fault("the program ran past the end of its code");
    default:
      reachAddress(process, (registers[b] + registers[c]) | 0);
  }
}

/** Calls `main` with a name and no arguments. */
function start({ main, finish }: Executable, process: Process): void {
  const { cpu, memory } = process;
  const argv = DATA_START - 32;
  memory.setString(argv + 16, "program");
  memory.setWord(argv, argv + 16);
  cpu.registers.set([1, argv, argv + 4], FIRST_ARGUMENT);
  cpu.registers[SP] = argv - 32;
  cpu.registers[RA] = finish;
  jumpTo(process, main);
}

/** Never returns: it throws an `Exit` or a `Fault`. */
export function runProcess(executable: Executable, streams: Streams, limit: number, estimate?: CycleEstimate): never {
  const { cpu, memory, heapStart, natives } = executable;
  const process: Process = { cpu, memory, streams, heap: new Heap(memory, heapStart), randomState: 1 };
  start(executable, process);
  for (let flushAt = FLUSH_INTERVAL; ; ) {
    if (cpu.executed >= limit) throw new Fault(`stopped at the limit of ${limit} instructions`);
    if (cpu.executed >= flushAt) {
      streams.flush();
      flushAt = cpu.executed + FLUSH_INTERVAL;
    }
    const { pc } = cpu;
    const leeway = estimate?.leeway ?? Infinity;
    const budget = Math.max(1, Math.min(flushAt - cpu.executed, limit - cpu.executed, leeway)) | 0;
    if (!execute(cpu, memory, budget)) assist(process, natives);
    if (leeway <= 0) estimate?.follow(pc);
  }
}
