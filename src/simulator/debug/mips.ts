/** The MIPS simulator, one instruction at a time. */

import type { ScalarType } from "../../ast/nodes.js";
import { instructionTable } from "../../mips/instructions.js";
import { F0, HI, LO, registerName, registerRange } from "../../mips/registers.js";
import { registerNames } from "../../mips/relaxed/operands.js";
import type { Diagnostic } from "../../source/diagnostics.js";
import { runtimeSymbol } from "../../source/linkage.js";
import { floatFromBits } from "../../source/numbers.js";
import { constantText } from "../../vm/numbers.js";
import { isInRuntime } from "../assembler.js";
import { Op } from "../cpu.js";
import { CycleEstimate } from "../estimate.js";
import { type AssemblyModule, build } from "../index.js";
import { type Executable, link } from "../linker.js";
import { Fault, hex } from "../memory.js";
import { GARBAGE, startProcess } from "../process.js";
import type { Streams } from "../streams.js";
import type { Cell, LoadedProgram, MachineInstruction, MachineValue, SteppedMachine } from "./machine.js";

/** From here up, a number in a register is more likely an address. */
const LOWEST_ADDRESS = 0x40_0000;

export function loadMips(modules: readonly AssemblyModule[]): { program?: LoadedProgram; diagnostics: Diagnostic[] } {
  const { executable, objects, start, diagnostics } = build(modules);
  if (!executable) return { diagnostics };
  const code = objects.flatMap((object, module) => {
    const own = object.code.map(({ instruction: { op }, origin }): MachineInstruction => {
      const flow = instructionTable[op].kind === "call" ? "call" : op === "jr" ? "return" : "onward";
      const functionName = origin.label?.text.replace(/(\.fn|\.pub)?:?$/, "") ?? "";
      return { module, written: origin.statement.span, functionName, isInLibrary: isInRuntime(origin), flow };
    });
    // The linker ends each module with an instruction that stops the program.
    return [...own, { functionName: "", isInLibrary: true, flow: "onward" } as const];
  });
  const natives = executable.natives.map(() => ({ functionName: "", isInLibrary: true, flow: "return" }) as const);
  const unused = [executable];
  return {
    diagnostics,
    program: {
      kind: "mips",
      code: [...code, ...natives],
      faultStatus: 1,
      start: (streams, estimates) =>
        new SteppedMips(unused.pop() ?? link(objects, start, []) ?? executable, streams, estimates),
    },
  };
}

class SteppedMips implements SteppedMachine {
  private readonly advance: (budget: number) => void;
  private readonly estimate: CycleEstimate | undefined;
  /** By instruction: 1 if it belongs to the routine that reports a failed check. */
  private readonly reportsFault: Uint8Array;
  /** By instruction: the cycles that it took in the windows which the estimate followed, and in how many runs. */
  private readonly samples: { cycles: number; runs: number }[] = [];

  constructor(
    private readonly executable: Executable,
    streams: Streams,
    estimatesCycles: boolean,
  ) {
    const { cpu, instructions, origins } = executable;
    this.advance = startProcess(executable, streams);
    this.estimate = estimatesCycles ? new CycleEstimate(cpu, instructions) : undefined;
    const routine = `${runtimeSymbol("fault")}:`;
    this.reportsFault = Uint8Array.from(origins, (origin) => Number(origin?.label?.text === routine));
  }

  get pc(): number {
    return this.executable.cpu.pc >> 2;
  }

  get executed(): number {
    return this.executable.cpu.executed;
  }

  step(): number {
    const { cpu } = this.executable;
    const { pc, executed } = cpu;
    if (this.reportsFault[pc >> 2] === 1) throw this.failedCheck();
    const isFollowed = this.estimate !== undefined && this.estimate.leeway <= 0;
    // An instruction that makes the stack grow has to be tried again.
    while (cpu.executed === executed) this.advance(1);
    if (!this.estimate) return 0;
    this.samples[pc >> 2] ??= { cycles: 0, runs: 0 };
    const sample = this.samples[pc >> 2];
    if (!isFollowed) return sample.runs > 0 ? sample.cycles / sample.runs : 1;
    const cycles = this.estimate.follow(pc);
    sample.cycles += cycles;
    sample.runs++;
    return cycles;
  }

  /** A watch is `or $0,$3,$0`, or for a float `mfc1 $0,$f2`. */
  watched(): number {
    const { code, pc, registers, singles } = this.executable.cpu;
    return (code[pc] === Op.Or ? registers : singles)[code[pc + 2]];
  }

  element(array: MachineValue, index: number, type: ScalarType): number {
    const word = this.executable.memory.word(Number(array) + 4 * index);
    return type === "float" ? floatFromBits(word) : word;
  }

  cells(): Cell[] {
    const { cpu, platform } = this.executable;
    const whole = (register: number, name: string): Cell => {
      const value = cpu.registers[register];
      if (value === GARBAGE) return { name, value: "?" };
      return { name, value: value >= LOWEST_ADDRESS ? `${value} (${hex(value)})` : `${value}` };
    };
    const nameOf = (register: number): string =>
      platform === "library" ? registerName(register) : `${registerNames[register]} ($${register})`;
    return [
      ...registerRange(1, 31).map((register) => whole(register, nameOf(register))),
      ...[HI, LO].map((register) => whole(register, registerName(register))),
      ...registerRange(F0, F0 + 31)
        .filter((register) => cpu.registers[register] !== GARBAGE)
        .map((register) => ({ name: registerName(register), value: constantText("float", cpu.singles[register]) })),
    ];
  }

  /** The routine would print the format in `$4`, which starts with a position, with the numbers in `$5` and `$6`. */
  private failedCheck(): Fault {
    const { cpu, memory } = this.executable;
    const format = memory.string(cpu.registers[4]);
    const numbers = [cpu.registers[5], cpu.registers[6]];
    return new Fault(format.replace(/^.*error: |\n$/gs, "").replaceAll("%d", () => `${numbers.shift()}`));
  }
}
