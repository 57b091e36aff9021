/**
 * Proves that a phase which renames registers gives each instruction the values that it had before, whatever was
 * copied, spilled, split or made again on the way. After Rideau and Leroy, "Validating Register Allocation and Spilling".
 *
 * It walks backwards with a set of needs, "this location must hold what that register held". A use adds one, and a
 * copy passes it on to its source. Any other write must be the very one that the need is waiting for.
 *
 *     before                 after                    needed above it
 *     lw    %r1,0($4)        lw    $3,0($4)           $4 = $4
 *                            sw    $3,<spill0>        $3 = %r1
 *                            lw    $5,<spill0>        <spill0> = %r1
 *     addu  $2,%r1,1         addu  $2,$5,1            $5 = %r1
 */

import { type FrameSlot, type Instruction, isRegister, type MachineBlock, type MachineFunction } from "../mips/code.js";
import { addressOf, asCopy, defsOf, usesOf } from "../mips/operands.js";
import { isFloat, isVirtual, type Register, registerName, ZERO } from "../mips/registers.js";
import { faultAt, quote } from "../mips/verify.js";
import { operandText } from "../mips/writer.js";

/** What can hold a value: a register, a spill slot, or a constant, which always holds itself. */
type Holder = Register | FrameSlot | string;

interface Transfer {
  readonly to: Holder;
  readonly from: Holder;
}

/** An instruction as it was before the phase. */
interface Original {
  readonly at: Instruction;
  readonly uses: readonly Register[];
  readonly defs: readonly Register[];
  readonly transfer: Transfer | undefined;
}

interface Need {
  readonly name: Holder;
  readonly location: Holder;
  readonly user: Instruction;
}

/** Call this before the phase, and its result afterwards. That throws on the first fault. */
export function watchAllocation(fn: MachineFunction): () => void {
  const checker = new AllocationChecker(fn);
  return () => checker.run();
}

class AllocationChecker {
  private readonly originals = new Map<MachineBlock, Original[]>();
  private readonly successors = new Map<MachineBlock, MachineBlock[]>();
  /** The instructions that must stay, as they do more than transfer a value. */
  private readonly workers = new Set<Instruction>();
  private readonly slotNumbers = new Map<FrameSlot, number>();

  constructor(private readonly fn: MachineFunction) {
    for (const block of fn.blocks) {
      const describe = (at: Instruction): Original => {
        const transfer = this.asTransfer(at);
        if (!transfer) this.workers.add(at);
        // What a call overwrites is known only once its callee has been allocated.
        return { at, uses: whole(usesOf(at)), defs: whole(defsOf({ ...at, extraDefs: undefined })), transfer };
      };
      this.originals.set(block, block.instructions.map(describe));
      this.successors.set(block, block.successors.slice());
    }
  }

  run(): void {
    const { fn } = this;
    this.checkEdges();
    const neededAtEnd = new Map(fn.blocks.map((block) => [block, new Map<Holder, Need[]>()]));
    // Each need is followed on its own, so a block that is visited again only has to take the new ones.
    const pending = new Map(fn.blocks.toReversed().map((block): [MachineBlock, Need[]] => [block, []]));
    const visited = new Set<MachineBlock>();
    for (const [block, arrived] of pending) {
      pending.delete(block);
      const needs = this.walkBack(block, arrived, !visited.has(block));
      visited.add(block);
      const unmet = block === fn.blocks[0] && needs.find(({ name, location }) => name !== location);
      if (unmet) throw this.fault(unmet, "nothing puts it there");
      for (const from of block.predecessors) {
        const known = neededAtEnd.get(from) ?? new Map<Holder, Need[]>();
        const added = needs.filter((need) => addNeed(known, need));
        if (added.length > 0) pending.set(from, [...(pending.get(from) ?? []), ...added]);
      }
    }
  }

  /** A new block may only stand on an edge. */
  private checkEdges(): void {
    const beyondNew = (block: MachineBlock): MachineBlock =>
      this.originals.has(block) ? block : beyondNew(block.successors[0]);
    for (const [block, before] of this.successors) {
      const after = block.successors.map(beyondNew);
      if (after[0] !== before[0] || after.at(-1) !== before.at(-1))
        throw new Error(`${this.fn.sourceName}: ${block.label} leads somewhere else now`);
    }
  }

  private walkBack(block: MachineBlock, atEnd: readonly Need[], addsUses: boolean): Need[] {
    let needs = atEnd.slice();
    const originals = this.originals.get(block)?.slice() ?? [];
    const nextWorker = (): Original | undefined => {
      for (let last = originals.pop(); last; last = originals.pop()) {
        if (!last.transfer) return last;
        needs = passOn(needs, "name", last.transfer);
      }
      return undefined;
    };
    for (const at of block.instructions.toReversed()) {
      if (!this.workers.has(at)) {
        const transfer = this.asTransfer(at) ?? asSpill(at);
        if (transfer) needs = passOn(needs, "location", transfer);
        else if (at.op !== "j") throw faultAt(this.fn, at, "is new, and is no copy, spill or constant");
        continue;
      }
      const original = nextWorker();
      if (original?.at !== at) throw faultAt(this.fn, original?.at ?? at, "was moved or lost");
      needs = this.meetByDefinitions(needs, original);
      if (addsUses)
        needs.push(...whole(usesOf(at)).map((location, i) => ({ name: original.uses[i], location, user: at })));
    }
    const lost = nextWorker();
    if (lost) throw faultAt(this.fn, lost.at, "was lost");
    return needs;
  }

  private meetByDefinitions(needs: readonly Need[], { at, defs }: Original): Need[] {
    const names: readonly Holder[] = at.extraDefs ? [...defs, ...whole(at.extraDefs)] : defs;
    const locations: readonly Holder[] = whole(defsOf(at));
    return needs.filter((need) => {
      const [named, located] = [names.indexOf(need.name), locations.indexOf(need.location)];
      if (named >= 0 && locations[named] === need.location) return false;
      if (located >= 0) throw this.fault(need, `${quote(at)} overwrites it`);
      if (named >= 0) throw this.fault(need, `${quote(at)} has put it elsewhere`);
      return true;
    });
  }

  /** A copy, or the making of a constant. A phase may add and remove these as it likes. */
  private asTransfer(at: Instruction): Transfer | undefined {
    const { op, operands, access } = at;
    const [first, second] = operands;
    if (op === "mtc1" && first === ZERO && isRegister(second)) return { to: second, from: "0" };
    const address = addressOf(at);
    const readsLiteral = op === "l.s" && access?.regions.size === 0 && address?.base === undefined;
    if ((op !== "li" && op !== "la" && !readsLiteral) || !isRegister(first)) return asCopy(at);
    // Two slots can have one name.
    const slot = address?.slot;
    if (slot && !this.slotNumbers.has(slot)) this.slotNumbers.set(slot, this.slotNumbers.size);
    return { to: first, from: `${operandText(second)}${slot ? `#${this.slotNumbers.get(slot)}` : ""}` };
  }

  private fault({ name, location, user }: Need, reason: string): Error {
    const describe = (holder: Holder): string =>
      typeof holder === "number" ? registerName(holder) : typeof holder === "string" ? holder : `<${holder.name}>`;
    return faultAt(this.fn, user, `needs the value of ${describe(name)} from ${describe(location)}, but ${reason}`);
  }
}

/** A double goes by the even half of its pair. */
function whole(registers: readonly Register[]): Register[] {
  return registers.filter((register) => isVirtual(register) || !isFloat(register) || register % 2 === 0);
}

function asSpill(at: Instruction): Transfer | undefined {
  const [register] = at.operands;
  const slot = addressOf(at)?.slot;
  if (!slot || !isRegister(register)) return undefined;
  return defsOf(at).length > 0 ? { to: register, from: slot } : { to: slot, from: register };
}

function passOn(needs: Need[], side: "name" | "location", { to, from }: Transfer): Need[] {
  if (!needs.some((need) => need[side] === to)) return needs;
  return needs.map((need) => (need[side] === to ? { ...need, [side]: from } : need)).filter(isOpen);
}

function isOpen({ name, location }: Need): boolean {
  return typeof name !== "string" || name !== location;
}

/** Says whether it was new. */
function addNeed(known: Map<Holder, Need[]>, need: Need): boolean {
  const others = known.get(need.name) ?? [];
  if (others.some(({ location }) => location === need.location)) return false;
  known.set(need.name, [...others, need]);
  return true;
}
