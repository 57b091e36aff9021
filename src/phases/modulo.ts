/**
 * Software pipelining: overlaps the trips of a counted inner loop, so that one trip's loads run while the trip before
 * it waits for its arithmetic. `modulo/swing.ts` finds the schedule, and `modulo/expand.ts` writes it out.
 *
 *                                    load 0                          prologue
 *     loop: load i;  add i     →     loop: load i + 1;  add i        kernel
 *                                    add last                        epilogue
 *
 * The plain loop stays for runs with too few trips to fill the pipeline, and where the estimate shows no gain.
 */

import { Dominators } from "../flow/dominators.js";
import { type Loop, Loops } from "../flow/loops.js";
import { has } from "../flow/sharedset.js";
import { findLiveSets } from "../mips/analysis/liveness.js";
import { linkBlocks, targetOf, terminatorOf } from "../mips/cfg.js";
import {
  functionsOf,
  type Instruction,
  immediate,
  instruction,
  type MachineBlock,
  type MachineFunction,
  type MachineModule,
  newRegister,
  symbol,
} from "../mips/code.js";
import { blockMaker, copyInstruction, jumpTo, retarget } from "../mips/edit.js";
import { type Register, ZERO } from "../mips/registers.js";
import { cyclesPerTrip, machine, timed } from "../mips/timing/machine.js";
import type { Compilation } from "./compilation.js";
import { Expansion } from "./modulo/expand.js";
import { describeLoop, type PipelineLoop } from "./modulo/loop.js";
import { recurrenceBound, resourceBound, swingSchedule } from "./modulo/swing.js";
import { listSchedule } from "./schedule/list.js";
import { bankOf, loopPressure } from "./schedule/pressure.js";
import { loopLimits } from "./schedule.js";

/** Filling and draining the pipeline takes time too, so a trip must shrink to this part, and by this many cycles. */
const LARGEST_RATIO = 0.88;
const LEAST_GAIN = 3;
/** Between the least interval that the units allow and the longest that still gains, to bound the compile time. */
const MOST_INTERVALS_TRIED = 6;
/** Each stage adds a copy of the body to the prologue and to every epilogue. */
const MOST_STAGES = 4;
/** More pipelines than this would not fit the instruction cache. */
const MOST_LOOPS = 24;
/** In instructions. */
const LONGEST_KERNEL = 160;
/** A loop that is less likely than this to go round again only finishes what an unrolled one left. */
const LEAST_CHANCE_TO_REPEAT = 0.5;
/** A guess at how often a loop has too few trips for its pipeline. */
const CHANCE_OF_FEW_TRIPS = 0.05;
/** The trips that the plain loop makes on each of those occasions. */
const FEW_TRIPS = 2;
/** In cycles a trip. An invariant that has no register is loaded, and a load holds up what follows it. */
const SPILL_COST = 2 * machine.addressCycles;

const KERNEL = "kernel";

interface Plan {
  readonly loop: PipelineLoop;
  readonly expansion: Expansion;
  readonly summary: string;
}

export function modulo(module: MachineModule, { remark, explains }: Compilation): MachineModule {
  for (const { latches } of explains ? functionsOf(module).flatMap(branchingInnerLoops) : []) {
    remark(latches[0].instructions.at(-1)?.span, "did not pipeline the loop: its body branches");
  }
  const loops = functionsOf(module).flatMap((fn) => fn.blocks.filter(isCandidate).map((block) => ({ fn, block })));
  const plans = new Map<MachineBlock, Plan>();
  const changed = new Set<MachineFunction>();
  for (const [rank, { fn, block }] of loops.sort((a, b) => b.block.frequency - a.block.frequency).entries()) {
    const loop = rank < MOST_LOOPS ? describeLoop(block) : "the module has too many loops that are nested deeper";
    const plan = typeof loop === "string" ? loop : planPipeline(loop, fn);
    const verdict =
      typeof plan === "string" ? `did not pipeline the loop: ${plan}` : `pipelined the loop: ${plan.summary}`;
    remark(terminatorOf(block)?.span, verdict);
    block.notes = [typeof plan === "string" ? verdict : "the plain loop, for too few trips"];
    if (typeof plan === "string") continue;
    plans.set(block, plan);
    changed.add(fn);
  }
  for (const fn of changed) install(fn, plans);
  return module;
}

/** A loop of one block that is likely to go round, and is not itself the kernel of a pipeline. */
export function isCandidate({ label, instructions, notes }: MachineBlock): boolean {
  const last = instructions.at(-1);
  const isLoop = last !== undefined && targetOf(last) === label && (last.probability ?? 0) > LEAST_CHANCE_TO_REPEAT;
  return isLoop && !notes?.[0].startsWith(KERNEL);
}

function branchingInnerLoops({ blocks: [entry] }: MachineFunction): Loop<MachineBlock>[] {
  return new Loops(new Dominators(entry)).innerFirst.filter(
    ({ children, blocks }) => children.length === 0 && blocks.length > 1,
  );
}

/** The cycles for a trip in the better of two orders: as it stands, or as the list scheduler would have it. */
function bestCycles(body: readonly Instruction[], fn: MachineFunction): number {
  const code = body.map(timed);
  return Math.min(cyclesPerTrip(code), cyclesPerTrip(listSchedule(code, [], fn)));
}

function planPipeline(loop: PipelineLoop, fn: MachineFunction): Plan | string {
  const plain = bestCycles(loop.block.instructions, fn);
  const [resources, recurrences] = [resourceBound(loop), recurrenceBound(loop)];
  const bounds = `the units need ${resources} cycles a trip and the recurrences ${recurrences}`;
  const shortest = Math.max(resources, recurrences);
  const target = Math.min(plain * LARGEST_RATIO, plain - LEAST_GAIN);
  const increment = Math.max(1, Math.ceil((target - shortest) / MOST_INTERVALS_TRIED));
  for (let interval = shortest; interval <= target; interval += increment) {
    const found = swingSchedule(loop, interval);
    const expansion = found && new Expansion(loop, found, fn);
    if (!expansion || expansion.stageCount < 2 || expansion.stageCount > MOST_STAGES) continue;
    const cycles = Math.round(kernelCycles(loop, expansion, fn));
    if (cycles > target) continue;
    const gain = `about ${cycles} cycles a trip instead of ${plain}`;
    return { loop, expansion, summary: `interval ${interval}, ${expansion.stageCount} stages, ${gain}; ${bounds}` };
  }
  const obstacle = shortest > target ? "which is near its bound" : "and no overlap that fits the registers is faster";
  return `it takes about ${plain} cycles a trip, ${obstacle}; ${bounds}`;
}

/** For one trip. An invariant that no longer fits in a register costs a load; anything more is out of the question. */
function kernelCycles(loop: PipelineLoop, expansion: Expansion, fn: MachineFunction): number {
  const { stageCount, turns } = expansion;
  const instructions = Array.from({ length: turns }, (_, turn) => [
    ...expansion.step(stageCount - 1 + turn),
    kernelTest(loop, expansion, turn, loop.end),
  ]).flat();
  const kernel = instructions.map(timed);
  const invariants = new Set(
    loop.operations.flatMap(({ uses }) => uses.filter((register) => !loop.writers.has(register))),
  );
  const overflows = loopPressure(kernel).map((peak, bank) => Math.max(0, peak - loopLimits[bank]));
  const canSpill = (count: number, bank: number): boolean =>
    count <= [...invariants].filter((it) => bankOf(it) === bank).length;
  if (kernel.length > LONGEST_KERNEL || !overflows.every(canSpill)) return Infinity;
  const cycles = turns === 1 ? bestCycles(instructions, fn) : cyclesPerTrip(kernel) / turns;
  return cycles + (overflows[0] + overflows[1]) * SPILL_COST;
}

function counterStage({ writers, counter }: PipelineLoop, { stages }: Expansion): number {
  return stages[writers.get(counter) ?? 0];
}

/** Goes round again, unless this step of the kernel has started the last trip. */
function kernelTest(loop: PipelineLoop, expansion: Expansion, turn: number, end: Register): Instruction {
  const original = loop.block.instructions[loop.block.instructions.length - 1];
  const counter = expansion.name(loop.counter, expansion.stageCount - 1 + turn - counterStage(loop, expansion));
  return { ...original, operands: [counter, end, original.operands[2]] };
}

function install(fn: MachineFunction, plans: ReadonlyMap<MachineBlock, Plan>): void {
  const { liveIn } = findLiveSets(fn);
  const newBlock = blockMaker(fn);
  const guards = new Map<string | undefined, MachineBlock>();
  const original = fn.blocks;
  fn.blocks = original.flatMap((block, index) => {
    const plan = plans.get(block);
    if (!plan) return block;
    const exit = original[index + 1];
    const liveAfter = [...plan.loop.writers.keys()].filter((register) => has(liveIn[exit.id], register));
    const blocks = buildPipeline(plan, exit, liveAfter, fn, newBlock);
    guards.set(block.label, blocks[0]);
    return [...blocks, block];
  });
  for (const block of fn.blocks) {
    const terminator = terminatorOf(block);
    const guard = terminator && guards.get(targetOf(terminator));
    if (guard && guard !== block && targetOf(terminator) !== block.label) retarget(terminator, guard);
  }
  linkBlocks(fn);
}

/** The guard, the prologue, the kernel's steps, and for each of those the epilogue that follows if it is the last. */
function buildPipeline(
  { loop, expansion, summary }: Plan,
  exit: MachineBlock,
  liveAfter: readonly Register[],
  fn: MachineFunction,
  newBlock: (frequency: number) => MachineBlock,
): MachineBlock[] {
  const { block, counter } = loop;
  const { stageCount, turns } = expansion;
  const { span, probability = LEAST_CHANCE_TO_REPEAT } = block.instructions[block.instructions.length - 1];
  const entries = block.frequency * (1 - probability);
  const make = (frequency: number, note: string, instructions: Instruction[]): MachineBlock =>
    Object.assign(newBlock(frequency), { notes: [note], instructions });
  const steps = (first: number, trips?: number): Instruction[] =>
    Array.from({ length: stageCount - 1 }, (_, index) => expansion.step(first + index, trips)).flat();

  const step = loop.steps.get(counter) ?? 0;
  const [distance, isShort] = [newRegister(fn, false), newRegister(fn, false)];
  const guard = make(entries, summary, [
    instruction("subu", step > 0 ? [distance, loop.end, counter] : [distance, counter, loop.end], span),
    instruction("sltu", [isShort, distance, immediate(stageCount * Math.abs(step))], span),
    { ...instruction("bne", [isShort, ZERO, symbol(block.label)], span), probability: CHANCE_OF_FEW_TRIPS },
  ]);
  const prologue = make(entries, "prologue", steps(0));
  // A counter that steps in a later stage lags behind the trips that have started.
  const lag = counterStage(loop, expansion) * step;
  const end = lag === 0 ? loop.end : newRegister(fn, false);
  if (lag !== 0) prologue.instructions.push(instruction("addu", [end, loop.end, immediate(-lag)], span));

  const kernel = Array.from({ length: turns }, (_, turn) =>
    make(block.frequency / turns, `${KERNEL}, step ${turn + 1} of ${turns}`, expansion.step(stageCount - 1 + turn)),
  );
  const epilogues = kernel.map((kernelStep, turn) => {
    const trips = stageCount + turn;
    const results = liveAfter.filter((register) => expansion.name(register, trips - 1) !== register);
    const epilogue = make(entries / turns, "epilogue", [
      ...steps(trips, trips),
      ...results.map((register) => copyInstruction(register, expansion.name(register, trips - 1), span)),
      jumpTo(exit, span),
    ]);
    const test = kernelTest(loop, expansion, turn, end);
    if (turn < turns - 1) Object.assign(test, { op: "beq", probability: 1 - probability });
    retarget(test, turn < turns - 1 ? epilogue : kernel[0]);
    kernelStep.instructions.push(test);
    return epilogue;
  });
  block.frequency = entries * CHANCE_OF_FEW_TRIPS * FEW_TRIPS;
  return [guard, prologue, ...kernel, ...epilogues.reverse()];
}
