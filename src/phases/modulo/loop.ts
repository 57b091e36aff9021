/** A loop as the pipeliner sees it: operations, and the dependences among them within and between trips. */

import { type Instruction, isRegister, type MachineBlock } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { addressOf } from "../../mips/operands.js";
import { isVirtual, type Register, ZERO } from "../../mips/registers.js";
import { type Dependence, findLoopMemoryDependences } from "../../mips/timing/dependences.js";
import { type Timed, timed } from "../../mips/timing/machine.js";

/** One instruction, or a multiplication with the move that takes its result from `hi` or `lo`. */
export interface Operation {
  readonly parts: readonly Timed[];
  readonly uses: readonly Register[];
  readonly defs: readonly Register[];
  readonly latency: number;
}

/** A read of what operation `from` wrote, `distance` trips earlier. */
export interface Flow extends Dependence {
  readonly register: Register;
}

export interface PipelineLoop {
  readonly block: MachineBlock;
  readonly operations: readonly Operation[];
  /** The loop runs until its counter equals `end`. */
  readonly counter: Register;
  readonly end: Register;
  /** The operation that writes each register. */
  readonly writers: ReadonlyMap<Register, number>;
  /** The registers that only ever have a constant added, with that constant. */
  readonly steps: ReadonlyMap<Register, number>;
  /** Those among them that are only the base of addresses. An access can pass such a step, by changing its offset. */
  readonly pointers: ReadonlySet<Register>;
  readonly flows: readonly Flow[];
  readonly dependences: readonly Dependence[];
}

/** Finding a schedule takes more than quadratic time, and a longer body has enough to do without overlap. */
const MOST_OPERATIONS = 80;
/** In bytes. An offset of this size, moved by the steps of all the stages, still fits an instruction's 16 bits. */
const LARGEST_STEP = 1024;
const LARGEST_OFFSET = 0x4000;

/** For a block that branches to itself. Gives the reason instead if the loop is not of the kind that can be pipelined. */
export function describeLoop(block: MachineBlock): PipelineLoop | string {
  const operations = groupOperations(block.instructions.slice(0, -1));
  if (typeof operations === "string") return operations;
  const writers = new Map<Register, number>();
  const steps = new Map<Register, number>();
  for (const [index, { defs, parts }] of operations.entries()) {
    if (defs.some((register) => writers.has(register))) return "it assigns a variable more than once";
    for (const register of defs) writers.set(register, index);
    const step = stepOf(parts[0].instruction);
    if (step) steps.set(defs[0], step);
  }

  const { op, operands } = block.instructions[block.instructions.length - 1];
  const compared = operands.filter(isRegister);
  const counter = compared.find((register) => steps.has(register));
  const end = compared.find((register) => !writers.has(register));
  if (op !== "bne" || counter === undefined || end === undefined) return "its trips cannot be counted on entry";

  const isBaseOnly = (register: Register): boolean =>
    operations.every(
      ({ uses, parts }, index) =>
        !uses.includes(register) || index === writers.get(register) || isBaseOf(parts[0], register),
    );
  const pointers = new Set([...steps.keys()].filter(isBaseOnly));
  const flows = operations.flatMap(({ uses }, to) =>
    uses.flatMap((register): Flow | Flow[] => {
      const from = writers.get(register);
      if (from === undefined || pointers.has(register)) return [];
      return { from, to, latency: operations[from].latency, distance: from < to ? 0 : 1, kind: "flow", register };
    }),
  );
  const inMemory = findLoopMemoryDependences(operations.map(({ parts }) => parts[0].instruction));
  return { block, operations, counter, end, writers, steps, pointers, flows, dependences: [...flows, ...inMemory] };
}

function groupOperations(body: readonly Instruction[]): Operation[] | string {
  if (body.length > MOST_OPERATIONS) return "it is too long";
  const groups: Timed[][] = [];
  for (const instruction of body) {
    const { kind } = instructionTable[instruction.op];
    if (kind !== "compute" && kind !== "load" && kind !== "store") return "it calls a function or divides";
    if (instruction.op === "mflo" || instruction.op === "mfhi") groups[groups.length - 1].push(timed(instruction));
    else groups.push([timed(instruction)]);
  }
  return groups.map((parts) => ({
    parts,
    uses: parts[0].uses.filter(isVirtual),
    defs: parts.flatMap(({ defs }) => defs.filter(isVirtual)),
    latency: parts.reduce((sum, { latency }) => sum + latency, 0),
  }));
}

function stepOf({ op, operands: [to, from, amount] }: Instruction): number | undefined {
  const isStep = op === "addu" && to === from && to !== ZERO && !isRegister(amount) && amount.kind === "immediate";
  return isStep && Math.abs(amount.value) <= LARGEST_STEP ? amount.value : undefined;
}

function isBaseOf({ instruction, unit }: Timed, register: Register): boolean {
  const address = addressOf(instruction);
  return (
    unit === "memory" &&
    address?.base === register &&
    address.index === undefined &&
    instruction.operands[0] !== register &&
    Math.abs(address.offset) < LARGEST_OFFSET
  );
}
