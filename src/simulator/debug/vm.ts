/** The course's VM, one instruction at a time. */

import { type Diagnostic, Reporter } from "../../source/diagnostics.js";
import { constantText } from "../../vm/numbers.js";
import { Fault } from "../memory.js";
import { Exit } from "../streams.js";
import { causeOf, FAULT_STATUS, loadVmProgram, type VmSource } from "../vm/index.js";
import { link, type Step } from "../vm/linker.js";
import { Machine } from "../vm/machine.js";
import { type Value, VmArray, VmFault } from "../vm/values.js";
import type { Cell, LoadedProgram, MachineInstruction, MachineValue, SteppedMachine } from "./machine.js";

/** Of a deep stack, only this many places at the top are shown. */
const MOST_CELLS_SHOWN = 200;

export function loadVm(sources: readonly VmSource[]): { program?: LoadedProgram; diagnostics: Diagnostic[] } {
  const reporter = new Reporter();
  const loaded = loadVmProgram(sources, reporter);
  const diagnostics = reporter.diagnostics();
  if (!loaded) return { diagnostics };
  const code = loaded.program.steps.map(
    (step): MachineInstruction => ({
      module: step.module,
      written: step.instruction.span,
      functionName: step.functionName,
      isInLibrary: false,
      flow: flowOf(step),
    }),
  );
  return {
    diagnostics,
    program: {
      kind: "vm",
      code,
      faultStatus: FAULT_STATUS,
      // The globals are part of a linked program.
      start: (streams) => new SteppedVm(new Machine(link(loaded.modules, loaded.start, reporter), streams)),
    },
  };
}

function flowOf({ action, builtin }: Step): MachineInstruction["flow"] {
  if (action === "return") return "return";
  return action === "call" || (action === "callImport" && !builtin) ? "call" : "onward";
}

class SteppedVm implements SteppedMachine {
  constructor(private readonly machine: Machine) {}

  get pc(): number {
    return this.machine.pc;
  }

  get executed(): number {
    return this.machine.executed;
  }

  step(): number {
    const { machine } = this;
    try {
      machine.step();
    } catch (error) {
      throw error instanceof VmFault ? new Fault(causeOf(error, machine)) : error;
    }
    if (machine.exitStatus !== undefined) throw new Exit(machine.exitStatus);
    return 0;
  }

  watched(): MachineValue {
    return this.machine.cells[this.machine.height - 1] ?? 0;
  }

  element(array: MachineValue, index: number): Value {
    return array instanceof VmArray ? array.get(index) : 0;
  }

  /** The top comes first. Places are numbered from slot 0 of the running call. */
  cells(): Cell[] {
    const { height, frame } = this.machine;
    const places = Array.from({ length: Math.min(height, MOST_CELLS_SHOWN) }, (_, depth) => height - 1 - depth);
    return places.map((at) => ({ name: `${at - frame.base}`, value: this.describe(at) }));
  }

  private describe(at: number): string {
    const [type, cell] = [this.machine.types[at], this.machine.cells[at]];
    if (cell instanceof VmArray) return `${cell.type}[${cell.length}]`;
    if (type === "call" || type === "unset" || type === "array") return type === "call" ? "start of a call" : type;
    return typeof cell === "number" ? constantText(type, cell) : `${cell}`;
  }
}
