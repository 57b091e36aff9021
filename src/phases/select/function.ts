/** Walks the blocks of one function, and leaves SSA form: each phi becomes a copy at the end of each edge. */

import { linkBlocks } from "../../mips/cfg.js";
import type { MachineBlock, MachineFunction } from "../../mips/code.js";
import { copyInstruction, jumpTo } from "../../mips/edit.js";
import { isFloat, type Register } from "../../mips/registers.js";
import { incomingValues, splitEdgesToPhis } from "../../ssa/edit.js";
import { branchProbability, estimateFrequencies } from "../../ssa/frequency.js";
import { type Block, forEachValue, hasEffect, isOperation, type SsaFunction, type Value } from "../../ssa/ir.js";
import { findLoops, type SsaLoops } from "../../ssa/loops.js";
import { failureBlock, receiveParameters, selectCall, selectReturn } from "./calls.js";
import { ConstantPlacer } from "./constants.js";
import { addsAddress, selectAccess } from "./memory.js";
import { emitBranch, fusesWithBranch, selectOperation, selectTest, type Test, testRegister } from "./operations.js";
import { isMadeOnDemand, type ModuleFacts, Output } from "./output.js";
import { delayUpdates, separateReturns } from "./prepare.js";

export function selectFunction(fn: SsaFunction, selected: MachineFunction, module: ModuleFacts): void {
  separateReturns(fn);
  splitEdgesToPhis(fn);
  new FunctionSelector(fn, selected, module).run();
}

class FunctionSelector {
  private readonly out: Output;
  private readonly loops: SsaLoops;
  private readonly frequencies: number[];
  private readonly firstBlocks = new Map<Block, MachineBlock>();
  /** By id: some use needs the value itself, rather than doing its work on the way. */
  private readonly needsRegister: Uint8Array;

  constructor(
    private readonly fn: SsaFunction,
    selected: MachineFunction,
    module: ModuleFacts,
  ) {
    this.loops = findLoops(fn);
    for (const loop of this.loops.innerFirst) delayUpdates(fn, loop);
    this.frequencies = estimateFrequencies(this.loops);
    this.out = new Output(selected, module, new ConstantPlacer(this.loops, this.frequencies));
    this.needsRegister = new Uint8Array(fn.valueCount);
    forEachValue(fn, (user) => {
      const operands = this.absorbsFirstArgument(user) ? [...user.args[0].args, ...user.args.slice(1)] : user.args;
      for (const { id } of operands) this.needsRegister[id] = 1;
    });
  }

  run(): void {
    const { fn, out } = this;
    receiveParameters(out, fn, (parameter) => this.needsRegister[parameter.id] === 1);
    for (const [index, block] of fn.blocks.entries()) {
      if (index > 0) out.continueIn(this.firstBlockOf(block));
      out.constants.enter(block);
      for (const [position, value] of block.values.entries()) {
        if (this.needsRegister[value.id] || hasEffect(value)) this.selectValue(value, block.values[position - 1]);
      }
      out.constants.leave(out.block);
      this.selectExit(block, fn.blocks[index + 1]);
    }
    out.fn.blocks = out.fn.blocks.concat(out.coldBlocks);
    linkBlocks(out.fn);
  }

  private firstBlockOf(block: Block): MachineBlock {
    const first = this.firstBlocks.get(block) ?? this.out.newBlock(this.frequencies[block.id]);
    this.firstBlocks.set(block, first);
    return first;
  }

  private absorbsFirstArgument(user: Value): boolean {
    if (user.op === "load" || user.op === "store") return addsAddress(user, this.loops, this.out.module.target);
    if (user.op !== "branch" && user.op !== "check") return false;
    const [condition] = user.args;
    if (!fusesWithBranch(condition) || !condition.block || !user.block) return false;
    return this.loops.of(condition.block) === this.loops.of(user.block);
  }

  private testFor(user: Value): Test {
    return (this.absorbsFirstArgument(user) ? selectTest : testRegister)(this.out, user.args[0]);
  }

  private selectValue(value: Value, previous: Value | undefined): void {
    const { out } = this;
    out.span = value.span;
    if (isOperation(value)) {
      selectOperation(
        out,
        value,
        previous && (this.needsRegister[previous.id] || hasEffect(previous)) ? previous : undefined,
      );
    } else if (value.op === "load" || value.op === "store") {
      selectAccess(out, value, this.loops);
    } else if (value.op === "call") {
      selectCall(out, value, this.needsRegister[value.id] === 1);
    } else if (value.op === "check") {
      emitBranch(out, this.testFor(value), false, failureBlock(out, value), 0);
      out.continueIn(out.newBlock(out.block.frequency));
    }
  }

  private selectExit(block: Block, next: Block | undefined): void {
    const { out } = this;
    const { exit, successors } = block;
    out.span = exit.span;
    if (exit.op === "return") {
      selectReturn(out, exit.args[0]);
      return;
    }
    let [onward] = successors;
    if (exit.op === "branch") {
      const outcome = successors[0] !== next;
      const ifTrue = branchProbability(this.loops, block);
      const probability = outcome ? ifTrue : 1 - ifTrue;
      emitBranch(out, this.testFor(exit), outcome, this.firstBlockOf(successors[outcome ? 0 : 1]), probability);
      onward = successors[outcome ? 1 : 0];
      if (onward !== next) out.continueIn(out.newBlock(out.block.frequency * (1 - probability)));
    } else {
      this.copyIntoPhis(block, onward);
    }
    if (onward !== next) out.add(jumpTo(this.firstBlockOf(onward), exit.span));
  }

  /** The phis of a block all read before any writes, so a copy waits until no other still needs its target. */
  private copyIntoPhis(from: Block, to: Block): void {
    const { out } = this;
    if (to.phis.length === 0) return;
    const incoming = incomingValues(from, to);
    out.span = to.phis[0].span ?? out.span;
    const sources = new Map<Register, Register>();
    const readers = new Map<Register, number>();
    for (const [index, phi] of to.phis.entries()) {
      if (isMadeOnDemand(incoming[index]) || incoming[index] === phi) continue;
      const source = out.register(incoming[index]);
      sources.set(out.register(phi), source);
      readers.set(source, (readers.get(source) ?? 0) + 1);
    }
    // `sources` holds the copies still to be made, by target. Making one may release its source, and so on down a chain.
    const copyWhileFree = (first: Register): void => {
      for (let target = first, source = sources.get(target); source !== undefined && !readers.get(target); ) {
        out.add(copyInstruction(target, source, out.span));
        sources.delete(target);
        readers.set(source, (readers.get(source) ?? 0) - 1);
        [target, source] = [source, sources.get(source)];
      }
    };
    for (const target of sources.keys()) copyWhileFree(target);
    // Only cycles are left, as in a swap. Setting one value aside opens each.
    for (const target of sources.keys()) {
      const aside = out.temporary(isFloat(target));
      out.add(copyInstruction(aside, target, out.span));
      for (const [reader, source] of sources) if (source === target) sources.set(reader, aside);
      readers.set(target, 0);
      copyWhileFree(target);
    }
    for (const [index, phi] of to.phis.entries()) {
      if (isMadeOnDemand(incoming[index])) out.moveInto(out.register(phi), incoming[index]);
    }
  }
}
