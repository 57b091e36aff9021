/**
 * Splits the lifetime of a register that got no real one. Its value moves to a home, and shorter pieces stand in for
 * it: one for each loop that uses it, loaded before the loop and stored after, and one for each stretch of a block
 * elsewhere.
 *
 *     x = f();                      x1 = f();  home = x1;
 *     g();                    →     g();
 *     while (…) x = x + 1;          x2 = home;  while (…) x2 = x2 + 1;  home = x2;
 *     return x;                     x3 = home;  return x3;
 *
 * A piece that fails in turn is split further: a loop into its inner loops and stretches, and a stretch into single
 * instructions. Those always find a register, so the attempts come to an end. Before a loop's piece is split, it gets
 * one more chance if `parking.ts` can keep it out of the way of the loop's calls.
 */

import { Dominators } from "../../flow/dominators.js";
import { type Loop, Loops } from "../../flow/loops.js";
import { has } from "../../flow/sharedset.js";
import { findLiveSets, type LiveSets } from "../../mips/analysis/liveness.js";
import { linkBlocks } from "../../mips/cfg.js";
import { type Instruction, isRegister, type MachineBlock, type MachineFunction, newRegister } from "../../mips/code.js";
import { splitEdges } from "../../mips/edit.js";
import { defsOf, renameRegisters, usesOf } from "../../mips/operands.js";
import { isFloat, isVirtual, type Register } from "../../mips/registers.js";
import type { Span } from "../../source/file.js";
import type { SpillAdvice } from "./assign.js";
import { findConstants, type Home, stackSlot } from "./homes.js";
import { findParking, makesCall } from "./parking.js";
import { Plan, type Reference } from "./plan.js";

type MachineLoop = Loop<MachineBlock>;

/**
 * Levels of loops that one piece may span. A failing piece sinks by one level in each attempt, so this bounds the
 * attempts, and a load ahead of so many levels runs too seldom to matter.
 */
const TALLEST_NEST = 4;

/** Registers for which one function tries parking. Each try walks a loop, and few registers are free to be won. */
const MOST_PARKINGS = 64;

/** A register that stands in for a spilled one. */
interface Piece {
  readonly home: Home;
  readonly extent: MachineLoop | "block" | "instruction";
}

export class Spiller implements SpillAdvice {
  private readonly pieces = new Map<Register, Piece>();
  private readonly constants: ReadonlyMap<Register, Instruction>;
  /** The instructions that move a piece from or to its home. */
  private readonly transfers = new Set<Instruction>();
  /** By register that has been considered for parking, the transfers that it got. */
  private readonly parked = new Map<Register, Instruction[]>();
  private loops: Loops<MachineBlock> | undefined;
  private readonly exits = new Map<MachineLoop, { to: MachineBlock }[]>();
  private slotCount = 0;

  constructor(
    private readonly fn: MachineFunction,
    private readonly onSpill: (span: Span | undefined) => void,
  ) {
    this.constants = findConstants(fn);
  }

  isUnspillable(register: Register): boolean {
    return this.pieces.get(register)?.extent === "instruction";
  }

  isConstant(register: Register): boolean {
    const piece = this.pieces.get(register);
    return piece ? !piece.home.store : this.constants.has(register);
  }

  /** `live` describes the function as it is. */
  spill(failed: readonly Register[], live: LiveSets): void {
    const liveNow = this.splitLoopEdges() || this.unpark(failed) ? findLiveSets(this.fn) : live;
    const plan = new Plan();
    const obsolete = new Set<Instruction>();
    for (const [register, all] of this.findReferences(failed)) {
      const isTransfer = ({ at }: Reference): boolean => this.transfers.has(at) || this.constants.get(register) === at;
      const references = all.filter((reference) => !isTransfer(reference));
      if (references.length > 0 && this.park(register, references, liveNow, plan)) continue;
      for (const { at } of all.filter(isTransfer)) obsolete.add(at);
      if (references.length > 0) this.split(register, references, liveNow, plan);
    }
    this.remove(obsolete);
    plan.apply(this.fn);
  }

  private park(register: Register, references: readonly Reference[], live: LiveSets, plan: Plan): boolean {
    const piece = this.pieces.get(register);
    const loop = piece?.extent ?? (this.constants.has(register) ? undefined : this.loopAroundAll(references));
    if (typeof loop !== "object" || !this.loops || this.parked.has(register) || this.parked.size >= MOST_PARKINGS)
      return false;
    if (!loop.blocks.some(makesCall)) return false;
    const transfers: Instruction[] = [];
    this.parked.set(register, transfers);
    const parking = findParking(register, references, loop, this.loops, live);
    if (!parking) return false;

    const { span } = references[0].at;
    const home = piece?.home ?? this.newHome(register, span);
    this.pieces.set(register, { home, extent: loop });
    for (const [model, spots] of [
      [home.store, parking.stores],
      [home.load, parking.loads],
    ] as const) {
      if (!model) continue;
      for (const spot of spots) {
        const transfer = this.transfer(model, register, span);
        transfers.push(transfer);
        spot.insert(plan, transfer);
      }
    }
    return true;
  }

  /** Takes back the parking that did not help, since splitting must see where the value is needed. Says whether it had to. */
  private unpark(failed: readonly Register[]): boolean {
    const transfers = new Set(failed.flatMap((register) => this.parked.get(register) ?? []));
    this.remove(transfers);
    return transfers.size > 0;
  }

  private remove(obsolete: ReadonlySet<Instruction>): void {
    if (obsolete.size === 0) return;
    for (const block of this.fn.blocks) block.instructions = block.instructions.filter((at) => !obsolete.has(at));
  }

  /** Gives every edge into or out of a loop a block of its own, for the transfers. Says whether it had to. */
  private splitLoopEdges(): boolean {
    if (this.loops) return false;
    const loops = new Loops(new Dominators(this.fn.blocks[0]));
    splitEdges(this.fn, (from, to) => loops.of(from) !== loops.of(to));
    linkBlocks(this.fn);
    this.loops = new Loops(new Dominators(this.fn.blocks[0]));
    return loops.innerFirst.length > 0;
  }

  /** Lists the instructions that name each register, in order. */
  private findReferences(failed: readonly Register[]): Map<Register, Reference[]> {
    const references = new Map<Register, Reference[]>(failed.map((register) => [register, []]));
    for (const block of this.fn.blocks) {
      for (const at of block.instructions) {
        for (const register of [...usesOf(at), ...defsOf(at)]) {
          const list = references.get(register);
          if (list && list.at(-1)?.at !== at) list.push({ block, at });
        }
      }
    }
    return references;
  }

  private split(register: Register, references: readonly Reference[], live: LiveSets, plan: Plan): void {
    const piece = this.pieces.get(register);
    const home = piece?.home ?? this.newHome(register, references[0].at.span);
    if (piece?.extent === "instruction") throw new Error(`${this.fn.name} needs more registers at once than there are`);
    if (piece?.extent === "block") {
      for (const reference of references) this.splitOffStretch(register, home, "instruction", [reference], plan);
      return;
    }

    // The pieces are the loops directly inside this one. A constant is first tried as a piece of each outermost loop.
    // The loop to split inside of, if any: a piece as large as the lifetime that failed would fail again.
    const around = piece?.extent ?? (home.store && this.loopAroundAll(references));
    const inLoops = new Map<MachineLoop, Reference[]>();
    let stretch: Reference[] = [];
    for (const reference of references) {
      const loop = this.loopForPiece(reference.block, around);
      if (loop) {
        const list = inLoops.get(loop);
        if (list) list.push(reference);
        else inLoops.set(loop, [reference]);
        continue;
      }
      if (stretch.length > 0 && !plan.areClose(stretch[stretch.length - 1], reference)) {
        this.splitOffStretch(register, home, "block", stretch, plan);
        stretch = [];
      }
      stretch.push(reference);
    }
    if (stretch.length > 0) this.splitOffStretch(register, home, "block", stretch, plan);
    for (const [loop, list] of inLoops) this.splitOffLoop(register, home, loop, list, live, plan);
  }

  /** A piece for references in one block: loaded before the first if that reads it, and stored after the last write. */
  private splitOffStretch(
    register: Register,
    home: Home,
    extent: Piece["extent"],
    stretch: Reference[],
    plan: Plan,
  ): void {
    const isRead = usesOf(stretch[0].at).includes(register);
    const lastWrite = stretch.findLast(({ at }) => defsOf(at).includes(register));
    const piece = this.newPiece(register, { home, extent }, stretch);
    if (isRead) plan.before(stretch[0].at, this.transfer(home.load, piece, stretch[0].at.span));
    if (lastWrite && home.store) plan.after(lastWrite.at, this.transfer(home.store, piece, lastWrite.at.span));
  }

  /** A piece for a whole loop: loaded on the ways in and stored on the ways out, where the value is live. */
  private splitOffLoop(
    register: Register,
    home: Home,
    loop: MachineLoop,
    references: Reference[],
    { liveIn }: LiveSets,
    plan: Plan,
  ): void {
    const isWritten = references.some(({ at }) => defsOf(at).includes(register));
    const { span } = references[0].at;
    const piece = this.newPiece(register, { home, extent: loop }, references);
    if (has(liveIn[loop.header.id], register)) {
      for (const entrance of loop.header.predecessors) {
        if (!loop.latches.includes(entrance)) plan.atEnd.push([entrance, this.transfer(home.load, piece, span)]);
      }
    }
    if (!isWritten || !home.store) return;
    if (!this.exits.has(loop)) this.exits.set(loop, this.loops?.exits(loop) ?? []);
    for (const { to } of this.exits.get(loop) ?? []) {
      if (has(liveIn[to.id], register)) plan.atStart.push([to, this.transfer(home.store, piece, span)]);
    }
  }

  /** The outermost loop around a block that lies inside `around` and is not too tall. */
  private loopForPiece(block: MachineBlock, around: MachineLoop | undefined): MachineLoop | undefined {
    let outermost: MachineLoop | undefined;
    for (let loop = this.loops?.of(block); loop && loop !== around && loop.height <= TALLEST_NEST; loop = loop.parent) {
      outermost = loop;
    }
    return outermost;
  }

  private loopAroundAll(references: readonly Reference[]): MachineLoop | undefined {
    let loop = this.loops?.of(references[0].block);
    for (const { block } of references) while (loop && !this.loops?.contains(loop, block)) loop = loop.parent;
    return loop;
  }

  private newHome(register: Register, span: Span | undefined): Home {
    const constant = this.constants.get(register);
    if (constant) return { load: constant };
    this.onSpill(span);
    return stackSlot(register, this.slotCount++);
  }

  private newPiece(register: Register, description: Piece, references: readonly Reference[]): Register {
    const piece = newRegister(this.fn, isFloat(register));
    this.pieces.set(piece, description);
    const rename = (old: Register): Register => (old === register ? piece : old);
    for (const { at } of references) renameRegisters(at, rename, rename);
    return piece;
  }

  private transfer(model: Instruction, piece: Register, span: Span | undefined): Instruction {
    const operands = model.operands.map((operand) => (isRegister(operand) && isVirtual(operand) ? piece : operand));
    const transfer = { ...model, operands, span };
    this.transfers.add(transfer);
    return transfer;
  }
}
