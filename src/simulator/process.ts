/** Runs a linked program, and does for the interpreter what it cannot do alone: library and system calls, and faults. */

import { instructionTable } from "../mips/instructions.js";
import { callerSaved, F0, GP, RA, RESULT, SP } from "../mips/registers.js";
import { breakCodes } from "../mips/relaxed/pseudo.js";
import { execute, Op, pcOf } from "./cpu.js";
import type { CycleEstimate } from "./estimate.js";
import { Arguments } from "./formats.js";
import type { Native, Process } from "./library.js";
import type { Executable } from "./linker.js";
import { Fault, Heap, hex, spimLayout } from "./memory.js";
import { seldomUsed } from "./seldom.js";
import { Exit, FLUSH_INTERVAL, type Streams } from "./streams.js";
import { SystemCalls } from "./syscalls.js";

/** Left in the registers that a call may change, so that relying on one fails here as it would on a real machine. */
export const GARBAGE = 0x7bad_bad1;

const FIRST_ARGUMENT = 4;

/** A program for SPIM or MARS may use the stack on either side of `$sp`, without moving it. */
const ABOVE_STACK_BYTES = 4096;
const BELOW_STACK_BYTES = 64 << 10;

export const PAST_THE_END = "the program ran past the end of its code";

/** Running past the last instruction ends a program on MARS, and with a complaint on SPIM. */
export class DroppedOff extends Exit {}

function jumpTo({ cpu }: Process, address: number): void {
  const pc = pcOf(address, cpu.spacing);
  if (pc < 0 || pc >= cpu.code.length || address % (4 << cpu.spacing) !== 0)
    throw new Fault(`jump to the bad address ${hex(address)}`);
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

/** An address that the interpreter refused is fine if it lies in stack that has not been needed until now. */
function reachAddress({ cpu, memory }: Process, address: number, { instructions, platform }: Executable): void {
  const stack = cpu.registers[SP];
  const lowest = platform === "library" ? stack : stack - BELOW_STACK_BYTES;
  if (address < memory.low && address >= lowest && stack < memory.dataStart && stack > 0) {
    memory.growStack(address);
  } else if (address >= memory.low && address < memory.high - 8) {
    const { op = "lw" } = instructions[cpu.pc / 4] ?? {};
    const multiple = Math.min(instructionTable[op].bytes, 4);
    throw new Fault(`misaligned address ${hex(address)}: '${op}' needs a multiple of ${multiple}`);
  } else {
    throw new Fault(`bad address ${hex(address)}; is an index out of range?`);
  }
}

function causeOfBreak(code: number): string {
  if (code === breakCodes.divisionByZero) return "division by zero";
  return code === breakCodes.overflow ? "arithmetic overflow" : "the program reached a 'break' or a trap";
}

function assist(process: Process, executable: Executable, system: SystemCalls): void {
  const { cpu } = process;
  const { natives, instructions, platform } = executable;
  const { code, registers, pc } = cpu;
  const [b, c] = [code[pc + 2], code[pc + 3]];
  switch (code[pc]) {
    case Op.Native:
      // Without a library this is the return from `main`, whose result SPIM ignores.
      if (platform !== "library") throw new Exit(0);
      callNative(natives[code[pc + 1]], process);
      cpu.executed++;
      break;
    case Op.SystemCall:
    case Op.Seldom:
      if (code[pc] === Op.SystemCall) system.call();
      else seldomUsed[instructions[pc / 4]?.op ?? "nop"]?.(cpu, code[pc + 1], b);
      cpu.pc += 4;
      cpu.executed++;
      break;
    case Op.AddChecked:
    case Op.SubtractChecked: {
      const sum = `${registers[b]} ${code[pc] === Op.AddChecked ? "+" : "-"} ${registers[c]}`;
      throw new Fault(`arithmetic overflow: ${sum} does not fit in 32 bits; 'addu' and 'subu' wrap around instead`);
    }
    case Op.Divide:
    case Op.DivideUnsigned:
      throw new Fault(registers[c] === 0 ? "division by zero" : "the division of -2147483648 by -1 overflows");
    case Op.JumpRegister:
      throw new Fault(`jump to the bad address ${hex(registers[b])}`);
    case Op.Break:
      throw new Fault(causeOfBreak(code[pc + 1]));
    case Op.End:
      throw platform === "library" ? new Fault(PAST_THE_END) : new DroppedOff(0);
    default:
      reachAddress(process, (registers[b] + registers[c]) | 0, executable);
  }
}

/** Calls `main` with a name and no arguments. */
function start({ main, finish, platform }: Executable, process: Process): void {
  const { cpu, memory } = process;
  const argv = memory.dataStart - 32;
  memory.setString(argv + 16, "program");
  memory.setWord(argv, argv + 16);
  cpu.registers.set([1, argv, argv + 4], FIRST_ARGUMENT);
  cpu.registers[SP] = argv - 32;
  if (platform !== "library") {
    cpu.registers[SP] = argv - ABOVE_STACK_BYTES;
    cpu.registers[GP] = spimLayout.globalPointer;
  }
  if (platform === "mars") cpu.registers.fill(0, FIRST_ARGUMENT, FIRST_ARGUMENT + 3);
  cpu.registers[RA] = finish;
  jumpTo(process, main);
}

/** Gives a function that runs at most so many instructions. The program ends when that throws an `Exit` or a `Fault`. */
export function startProcess(executable: Executable, streams: Streams): (budget: number) => void {
  const { cpu, memory, heapStart, platform } = executable;
  const process: Process = { cpu, memory, streams, heap: new Heap(memory, heapStart), randomState: 1 };
  const system = new SystemCalls(process, platform === "mars");
  start(executable, process);
  return (budget) => {
    if (!execute(cpu, memory, budget)) assist(process, executable, system);
  };
}

/** Never returns: it throws an `Exit` or a `Fault`. */
export function runProcess(executable: Executable, streams: Streams, limit: number, estimate?: CycleEstimate): never {
  const { cpu } = executable;
  const advance = startProcess(executable, streams);
  for (let flushAt = FLUSH_INTERVAL; ; ) {
    if (cpu.executed >= limit) throw new Fault(`stopped at the limit of ${limit} instructions`);
    if (cpu.executed >= flushAt) {
      streams.flush();
      flushAt = cpu.executed + FLUSH_INTERVAL;
    }
    const { pc } = cpu;
    const leeway = estimate?.leeway ?? Infinity;
    advance(Math.max(1, Math.min(flushAt - cpu.executed, limit - cpu.executed, leeway)) | 0);
    if (leeway <= 0) estimate?.follow(pc);
  }
}
