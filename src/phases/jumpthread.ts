/**
 * Jump threading. If a small block's branch is already decided by the way that leads in, that way gets a copy of the
 * block that goes straight to the outcome. Flags leave this shape, and so do inlined functions that return a bool.
 *
 *     b1:  jump b3        b2:  jump b3                 b1:  jump yes
 *     b3:  v1 = phi [b1: 1, b2: v0]              →     b2:  branch v0, yes, no
 *          branch v1, yes, no
 *
 * A way decides a branch by the values that it brings to the phis, or by the branches that it has taken already.
 */

import { Duplicator } from "../ssa/copy.js";
import { assumeOutcome, decide } from "../ssa/deduce.js";
import { decideBranch, incomingValues, redirectEdge } from "../ssa/edit.js";
import { Facts } from "../ssa/facts.js";
import { type Block, isOperation, type SsaFunction, type Value } from "../ssa/ir.js";
import { analyzeFlow, type SsaLoops } from "../ssa/loops.js";
import { operators } from "../ssa/operators.js";
import { cfg } from "./cfg.js";
import { dce } from "./dce.js";

/** In values: of one block, and of all the copies in a function. */
const LARGEST_BLOCK = 6;
const MOST_GROWTH = 200;
const MOST_PREDECESSORS = 32;
/** How many blocks above an edge are searched for branches that tell something. */
const MOST_BLOCKS_ABOVE = 8;
/** Each round gets past one block. */
const MOST_ROUNDS = 5;

export function jumpthread(fn: SsaFunction): void {
  let growth = 0;
  for (let round = 0; round < MOST_ROUNDS && fn.blocks.some(isSmallJoin); round++) {
    const loops = analyzeFlow(fn);
    const flow = { loops, facts: new Facts(fn), arms: new Set(fn.blocks.filter((it) => it.predecessors.length === 1)) };
    const duplicator = new Duplicator(fn);
    // The analysis no longer holds where edges have changed.
    const changed = new Set<Block>();
    for (const block of loops.dominators.order) {
      // Copying a loop's header would give the loop a second entrance.
      const isHeader = block.predecessors.some(
        (from) => loops.dominators.position(from) >= loops.dominators.position(block),
      );
      if (!isSmallJoin(block) || isHeader || changed.has(block)) continue;
      const region = [block];
      for (const from of block.predecessors.slice()) {
        if (growth + block.values.length > MOST_GROWTH) break;
        const way = new Way(fn, flow, from, block);
        const taken = way.successorOf(block);
        const onward = taken ? [taken] : block.successors;
        // A second back edge would hide the loop's counter.
        if (onward.some((next) => loops.dominators.dominates(next, block))) continue;
        if (!taken && !onward.some((next) => isSmallTest(next) && way.successorOf(next))) continue;
        const { head } = duplicator.copy(region, incomingValues(from, block));
        redirectEdge(from, block, head);
        if (taken) decideBranch(fn, head, taken);
        for (const next of block.successors) changed.add(next);
        growth += block.values.length;
      }
    }
    if (!duplicator.finish()) return;
    dce(fn);
    cfg(fn);
  }
}

function isSmallJoin({ predecessors: { length }, values, exit }: Block): boolean {
  return length > 1 && length <= MOST_PREDECESSORS && exit.op === "branch" && values.length <= LARGEST_BLOCK;
}

/** Once the block above it is copied, this is a join that the next round can get past. */
function isSmallTest({ predecessors, values, exit }: Block): boolean {
  return predecessors.length === 1 && exit.op === "branch" && values.length <= LARGEST_BLOCK;
}

/** The function as it was at the start of the round. */
interface Flow {
  readonly loops: SsaLoops;
  readonly facts: Facts;
  /** The blocks with one predecessor. */
  readonly arms: ReadonlySet<Block>;
}

/** What is known on entering a join along one edge. */
class Way {
  private readonly incoming: Value[];

  constructor(
    private readonly fn: SsaFunction,
    private readonly flow: Flow,
    private readonly from: Block,
    private readonly join: Block,
  ) {
    this.incoming = incomingValues(from, join);
  }

  /** Where the join, or a block right after it, is sure to go. */
  successorOf(block: Block): Block | undefined {
    const { loops, facts, arms } = this.flow;
    const condition = this.translate(block.exit.args[0], block);
    const checkpoint = facts.checkpoint();
    const bearsOn = (value: Value): boolean =>
      value.op !== "const" && (value === condition || condition.args.includes(value));
    for (let [from, to, steps] = [this.from, this.join, 0]; steps < MOST_BLOCKS_ABOVE; steps++) {
      const [test] = from.exit.args;
      const isOnlyWay =
        from.exit.op === "branch" && (to === this.join || (arms.has(to) && to.predecessors.length === 1));
      if (isOnlyWay && (bearsOn(test) || test.args.some(bearsOn)))
        assumeOutcome(facts, test, from.successors[0] === to);
      const above = loops.dominators.parent(from);
      if (!above) break;
      [from, to] = [above, from];
    }
    const outcome = decide(facts, condition);
    facts.restore(checkpoint);
    return outcome === undefined ? undefined : block.successors[outcome ? 0 : 1];
  }

  /** A value of the join or of `last`, in terms of what this edge brings. The result is only for looking at. */
  private translate(value: Value, last: Block): Value {
    if (value.op === "phi" && value.block === this.join) return this.incoming[this.join.phis.indexOf(value)];
    if (!isOperation(value) || (value.block !== this.join && value.block !== last)) return value;
    const args = value.args.map((arg) => this.translate(arg, last));
    const [x, y = x] = args;
    const folded = x.op === "const" && y.op === "const" ? operators[value.op].fold(x.constant, y.constant) : undefined;
    return folded === undefined ? { ...value, args } : this.fn.constant(value.type, folded);
  }
}
