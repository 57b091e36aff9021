/** Control-flow graphs as plain data, the same for SSA, MIPS and the VM, with the facts of the chosen analyses. */

import { Dominators } from "../flow/dominators.js";
import { type FlowNode, reversePostorder } from "../flow/graph.js";
import { linkBlocks } from "../mips/cfg.js";
import type { MachineBlock, MachineFunction } from "../mips/code.js";
import { instructionText } from "../mips/writer.js";
import type { Listing } from "../source/listing.js";
import type { Block, SsaFunction } from "../ssa/ir.js";
import { blockName, type LocalNames, ModuleNames } from "../ssa/names.js";
import { printInstructions } from "../ssa/print.js";
import type { VmFunction } from "../vm/code.js";
import { printInstruction } from "../vm/print.js";
import { type Analysis, type BlockAnalysis, isBlockAnalysis } from "./analyses.js";
import { isPicked, pickMachineFunctions, type Stage } from "./dump.js";
import {
  dominatorFacts,
  type Fact,
  type Findings,
  loopFacts,
  mipsLiveness,
  mipsReaching,
  printFact,
  ssaLiveness,
  wrap,
} from "./facts.js";
import { blocksOf, type VmBlock } from "./vm-blocks.js";
import { slotTouches, vmLiveness, vmReaching } from "./vm-slots.js";

export interface FunctionView {
  readonly name: string;
  readonly blocks: readonly BlockView[];
}

export interface BlockView {
  readonly label: string;
  readonly code: Listing;
  readonly successors: readonly Edge[];
  readonly facts: readonly Fact[];
}

export interface Edge {
  readonly to: string;
  /** For a branch: the outcome that leads here. */
  readonly when: string | undefined;
  readonly closesLoop: boolean;
}

/** What differs between the forms. */
interface Code<B> {
  readonly name: string;
  /** The first is the entry. */
  readonly blocks: readonly B[];
  readonly outcomes: readonly [string, string];
  label(block: B): string;
  print(block: B): Listing;
  liveness(): Findings<B>;
  reaching(): Findings<B>;
}

/** There are none before the program has blocks. */
export function flowGraphs(
  stage: Stage,
  only: string | undefined,
  wanted: readonly Analysis[],
): FunctionView[] | undefined {
  const show = wanted.filter(isBlockAnalysis);
  const { form, program } = stage.structure;
  if (form === "ssa") {
    const names = new ModuleNames(program);
    return program.functions
      .filter((fn) => isPicked(fn.signature.name, only))
      .map((fn) => view(ssaCode(fn, names.within(fn)), show));
  }
  if (form === "vm")
    return program.functions
      .filter((fn) => isPicked(fn.name, only))
      .map((fn) => view(vmCode(fn, program.functions), show));
  if (form !== "mips") return undefined;
  return pickMachineFunctions(program, only).map((fn) => view(mipsCode(fn, show.length === 0), show));
}

function ssaCode(fn: SsaFunction, names: LocalNames): Code<Block> {
  const trivial: Fact = { name: "reaching", values: ["trivial in SSA, where a value has one definition; see select"] };
  return {
    name: fn.signature.name,
    blocks: reversePostorder(fn.entry),
    outcomes: ["true", "false"],
    label: blockName,
    print: (block) => printInstructions(block, names),
    liveness: () => ssaLiveness(fn),
    reaching: () => ({ facts: (block) => (block === fn.entry ? [trivial] : []) }),
  };
}

/** A phase may leave the edges out of date, and looking must change nothing, so they are found on a copy. */
export function linkedCopy(original: MachineFunction): MachineFunction {
  const fn = { ...original, blocks: original.blocks.map((block) => ({ ...block })) };
  linkBlocks(fn);
  return fn;
}

/** The phases' notes make way for facts. */
function mipsCode(original: MachineFunction, withNotes: boolean): Code<MachineBlock> {
  const fn = linkedCopy(original);
  return {
    name: fn.sourceName,
    blocks: fn.blocks,
    outcomes: ["taken", "not taken"],
    label: (block) => block.label,
    print: ({ notes = [], instructions }) => [
      ...(withNotes ? notes : []).flatMap((note) => wrap(note, 48)).map((line) => ({ text: `# ${line}` })),
      ...instructions.map((instruction) => ({
        text: instructionText(instruction) + (withNotes && instruction.note ? `\t# ${instruction.note}` : ""),
        span: instruction.span,
      })),
    ],
    liveness: () => mipsLiveness(fn),
    reaching: () => mipsReaching(fn),
  };
}

function vmCode(fn: VmFunction, all: readonly VmFunction[]): Code<VmBlock> {
  const blocks = blocksOf(fn);
  return {
    name: fn.name,
    blocks,
    outcomes: ["taken", "not taken"],
    label: (block) => block.label,
    print: ({ instructions }) =>
      instructions.map((line) => ({ text: printInstruction(line, false).trim().replace(/ +/g, " "), span: line.span })),
    liveness: () => vmLiveness(blocks, slotTouches(fn, blocks, all)),
    reaching: () => vmReaching(blocks, slotTouches(fn, blocks, all)),
  };
}

function view<B extends FlowNode<B>>(code: Code<B>, show: readonly BlockAnalysis[]): FunctionView {
  const dominators = new Dominators(code.blocks[0]);
  const analyse: Record<BlockAnalysis, () => Findings<B>> = {
    liveness: code.liveness,
    reaching: code.reaching,
    dominators: () => dominatorFacts(dominators, code.label),
    loops: () => loopFacts(dominators, code.label),
  };
  const findings = show.map((analysis) => analyse[analysis]());
  const blocks = code.blocks.map((block) => ({
    label: code.label(block),
    code: findings.reduce((lines, { tag }) => tag?.(block, lines) ?? lines, code.print(block)),
    successors: block.successors.map((next, index) => ({
      to: code.label(next),
      when: block.successors.length === 2 ? code.outcomes[index] : undefined,
      closesLoop: dominators.dominates(next, block),
    })),
    facts: findings.flatMap(({ facts }) => facts(block)),
  }));
  return { name: code.name, blocks };
}

/** Each block's code on the left, and its facts beside it. */
export function printWithFacts(functions: readonly FunctionView[]): Listing {
  return functions.flatMap(({ name, blocks }) => {
    const texts = blocks.map(({ label, code }) => [`${label}:`, ...code.map(({ text }) => `    ${spaced(text)}`)]);
    const width = Math.min(
      44,
      texts.flat().reduce((widest, text) => Math.max(widest, text.length), 0),
    );
    const rows = blocks.flatMap(({ facts, successors }, index) => {
      const next: Fact = { name: "next", values: successors.map(({ to }) => to) };
      const beside = [...facts, next].flatMap((fact) => printFact(fact, 56));
      const height = Math.max(texts[index].length, beside.length);
      const row = (_: unknown, at: number): string => `${(texts[index][at] ?? "").padEnd(width)} | ${beside[at] ?? ""}`;
      return [...Array.from({ length: height }, row), ""];
    });
    return [`function ${name}`, "", ...rows].map((text) => ({ text: text.trimEnd() }));
  });
}

/** An instruction with spaces for its tabs. */
export function spaced(text: string): string {
  return text
    .trim()
    .replace(/^(\S+)\t/, (_, opcode: string) => `${opcode.padEnd(5)} `)
    .replace(/^(.*)\t/, (_, instruction: string) => `${instruction.padEnd(24)} `);
}
