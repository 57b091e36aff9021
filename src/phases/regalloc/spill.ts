/**
 * Splits the lifetime of a register that got no real one. Its value moves to a home, a stack slot, and shorter pieces
 * stand in for it: one for each loop that uses it, loaded before the loop and stored after, and one for each stretch
 * of a block elsewhere. A piece that fails in turn is split further, in the end down to single instructions.
 *
 * A constant needs no slot: each piece just makes it again (rematerialisation).
 */

import { Dominators } from "../../flow/dominators.js";
import { type Loop, Loops } from "../../flow/loops.js";
import { linkBlocks } from "../../mips/cfg.js";
import {
  type Instruction,
  instruction,
  isRegister,
  type MachineBlock,
  type MachineFunction,
  newRegister,
} from "../../mips/code.js";
import { insertBeforeExit, isCall, splitEdges } from "../../mips/edit.js";
import type { LiveRegisters } from "../../mips/lifetimes.js";
import { addressOf, defsOf, renameRegisters, usesOf } from "../../mips/operands.js";
import { isFloat, isVirtual, type Register, SP, ZERO } from "../../mips/registers.js";
import type { Span } from "../../source/file.js";
import type { SpillAdvice } from "./assign.js";

type MachineLoop = Loop<MachineBlock>;

/** Models of the instructions that fetch a value from its home and put it there. A constant has no store. */
interface Home {
  readonly load: Instruction;
  readonly store?: Instruction;
}

interface Piece {
  readonly home: Home;
  readonly extent: MachineLoop | "block" | "instruction";
}

interface Reference {
  readonly block: MachineBlock;
  readonly at: Instruction;
}

export class Spiller implements SpillAdvice {
  private readonly pieces = new Map<Register, Piece>();
  private readonly constants = new Map<Register, Instruction>();
  /** The instructions that move a piece from or to its home. */
  private readonly transfers = new Set<Instruction>();
  private loops: Loops<MachineBlock> | undefined;
  private slotCount = 0;

  constructor(
    private readonly fn: MachineFunction,
    private readonly onSpill: (span: Span | undefined) => void,
  ) {
    const defined = new Uint8Array(fn.nextVirtual);
    for (const block of fn.blocks) {
      for (const candidate of block.instructions) {
        for (const register of defsOf(candidate)) {
          if (defined[register]) this.constants.delete(register);
          else if (isVirtual(register) && makesConstant(candidate)) this.constants.set(register, candidate);
          defined[register] = 1;
        }
      }
    }
  }

  isUnspillable(register: Register): boolean {
    return this.pieces.get(register)?.extent === "instruction";
  }

  isConstant(register: Register): boolean {
    const piece = this.pieces.get(register);
    return piece ? !piece.home.store : this.constants.has(register);
  }

  /** Gives every edge into or out of a loop a block of its own, for the transfers. Says whether it had to. */
  prepare(): boolean {
    if (this.loops) return false;
    const loops = new Loops(new Dominators(this.fn.blocks[0]));
    splitEdges(this.fn, (from, to) => loops.of(from) !== loops.of(to));
    linkBlocks(this.fn);
    this.loops = new Loops(new Dominators(this.fn.blocks[0]));
    return loops.innerFirst.length > 0;
  }

  spill(failed: readonly Register[], live: LiveRegisters): void {
    const references = new Map<Register, Reference[]>(failed.map((register) => [register, []]));
    for (const block of this.fn.blocks) {
      block.instructions = block.instructions.filter((at) => {
        for (const register of [...usesOf(at), ...defsOf(at)]) {
          const list = references.get(register);
          if (list && (this.transfers.has(at) || this.constants.get(register) === at)) return false;
          if (list && list.at(-1)?.at !== at) list.push({ block, at });
        }
        return true;
      });
    }
    const plan = new Plan();
    for (const [register, list] of references) if (list.length > 0) this.split(register, list, live, plan);
    plan.apply(this.fn);
  }

  private split(register: Register, references: readonly Reference[], live: LiveRegisters, plan: Plan): void {
    const piece = this.pieces.get(register);
    const home = piece?.home ?? this.newHome(register, references[0].at.span);
    if (piece?.extent === "instruction") throw new Error(`${this.fn.name} needs more registers at once than there are`);
    if (piece?.extent === "block") {
      for (const reference of references) this.splitOffStretch(register, home, "instruction", [reference], plan);
      return;
    }

    const around = piece?.extent ?? (home.store && this.loopAroundAll(references));
    const inLoops = new Map<MachineLoop, Reference[]>();
    let stretch: Reference[] = [];
    for (const reference of references) {
      let loop = this.loops?.of(reference.block);
      while (loop && loop !== around && loop.parent !== around) loop = loop.parent;
      if (loop && loop !== around) {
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

  private splitOffLoop(
    register: Register,
    home: Home,
    loop: MachineLoop,
    references: Reference[],
    { liveIn }: LiveRegisters,
    plan: Plan,
  ): void {
    const isWritten = references.some(({ at }) => defsOf(at).includes(register));
    const { span } = references[0].at;
    const piece = this.newPiece(register, { home, extent: loop }, references);
    if (liveIn[loop.header.id].includes(register)) {
      for (const entrance of loop.header.predecessors) {
        if (!loop.latches.includes(entrance)) plan.atEnd.push([entrance, this.transfer(home.load, piece, span)]);
      }
    }
    if (!isWritten || !home.store) return;
    for (const { to } of this.loops?.exits(loop) ?? []) {
      if (liveIn[to.id].includes(register)) plan.atStart.push([to, this.transfer(home.store, piece, span)]);
    }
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
    const name = `spill${this.slotCount++}`;
    const address = { kind: "address", base: SP, offset: 0, slot: { kind: "local", name, bytes: 4 } } as const;
    // Negative regions are the back end's own, so no array can be taken for a spill slot.
    const access = { name, regions: new Set([-this.slotCount]), offset: 0 };
    const [load, store] = isFloat(register) ? (["l.s", "s.s"] as const) : (["lw", "sw"] as const);
    return {
      load: { ...instruction(load, [register, address]), access },
      store: { ...instruction(store, [register, address]), access },
    };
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

/** Whether an instruction gives the same result wherever it stands. */
function makesConstant(candidate: Instruction): boolean {
  const { op, operands, access } = candidate;
  // A literal lies in no region. Nor does an array parameter of a function that is never called, but that has a base.
  const readsLiteral = op === "l.s" && access?.regions.size === 0 && addressOf(candidate)?.base === undefined;
  return op === "li" || op === "la" || (op === "mtc1" && operands[0] === ZERO) || readsLiteral;
}

const LONGEST_GAP = 24;

/** The transfers to insert, gathered so that each block is rebuilt only once. */
class Plan {
  readonly atStart: [MachineBlock, Instruction][] = [];
  readonly atEnd: [MachineBlock, Instruction][] = [];
  private readonly surroundings = new Map<Instruction, Instruction[]>();
  private readonly positions = new Map<Instruction, number>();

  before(at: Instruction, inserted: Instruction): void {
    this.surroundings.set(at, [inserted, ...(this.surroundings.get(at) ?? [at])]);
  }

  after(at: Instruction, inserted: Instruction): void {
    this.surroundings.set(at, [...(this.surroundings.get(at) ?? [at]), inserted]);
  }

  /** Whether one piece should serve two references: they are near each other, with no call in between. */
  areClose(first: Reference, second: Reference): boolean {
    if (first.block !== second.block) return false;
    if (!this.positions.has(first.at)) {
      let position = 0;
      for (const at of first.block.instructions) {
        this.positions.set(at, position);
        position += isCall(at) ? LONGEST_GAP : 1;
      }
    }
    return (this.positions.get(second.at) ?? 0) - (this.positions.get(first.at) ?? 0) < LONGEST_GAP;
  }

  apply({ blocks }: MachineFunction): void {
    for (const block of blocks)
      block.instructions = block.instructions.flatMap((at) => this.surroundings.get(at) ?? at);
    for (const [block, inserted] of this.atStart) block.instructions.unshift(inserted);
    for (const [block, inserted] of this.atEnd) insertBeforeExit(block, inserted);
  }
}
