/**
 * Removes a load whose index is chosen by a phi, if each way to that phi has loaded or stored the element that it
 * chooses. Ahead of a loop the element may be loaded for the purpose. This is partial redundancy elimination.
 *
 *     do { if (a[j] < a[best]) best = j;  … }      →      least = a[best];
 *                                                         do { t = a[j];  if (t < least) { best = j;  least = t; } … }
 */

import { withOffsetLast } from "../../ssa/addresses.js";
import { append, resolve } from "../../ssa/edit.js";
import { Emitter } from "../../ssa/emitter.js";
import { type Block, hasEffect, type MemoryAccess, type Phi, type SsaFunction, type Value } from "../../ssa/ir.js";
import { addMultiple, LinearSum } from "../../ssa/linear.js";
import { asInduction, type SsaLoops } from "../../ssa/loops.js";
import { intersect } from "../../ssa/places.js";

/** The search for one load looks at no more values than this. */
const MOST_STEPS = 120;

/** Says whether it has given any load a replacement. */
export function reuseChosenElements(fn: SsaFunction, loops: SsaLoops): boolean {
  let hasReplaced = false;
  // What a counter brings from the previous trip is left to `loopreuse`, which weighs it against the registers.
  const isChoice = (term: Value): boolean => {
    const loop = term.block && loops.of(term.block);
    return term.op === "phi" && !(loop && asInduction(loops, loop, term));
  };
  for (const block of loops.dominators.order) {
    if (loops.depth(block) === 0 && fn.heat === 0) continue;
    for (const value of block.values) {
      if (value.op !== "load" || value.place.kind === "variable") continue;
      const address = new LinearSum().add(value.args[0]);
      if ([...address.terms.keys()].some(isChoice))
        value.replacement = new Search(fn, loops, value).run(block, address);
      hasReplaced ||= value.replacement !== undefined;
    }
  }
  return hasReplaced;
}

/** Goes backwards from a load. At a join it goes on along each edge, with the address as that edge has it. */
class Search {
  private steps = 0;
  /** The first join above the load. */
  private top: { phi: Phi; address: LinearSum } | undefined;
  /** Whether the load is sure to run once that join is reached. */
  private isCertain = true;
  /** Nothing changes until every edge is known to have the word. */
  private readonly edits: (() => void)[] = [];

  constructor(
    private readonly fn: SsaFunction,
    private readonly loops: SsaLoops,
    private readonly load: MemoryAccess,
  ) {}

  run(block: Block, address: LinearSum): Value | undefined {
    const found = this.above(block, block.values.indexOf(this.load), address);
    if (found) for (const edit of this.edits) edit();
    return found;
  }

  private above(block: Block, position: number, address: LinearSum): Value | undefined {
    for (let index = position - 1; index >= 0; index--) {
      const value = block.values[index];
      if (++this.steps > MOST_STEPS || value.op === "call" || address.terms.has(value)) return undefined;
      if (!this.top && value.op !== "store" && hasEffect(value)) this.isCertain = false;
      if ((value.op !== "load" && value.op !== "store") || !intersect(value.place.regions, this.load.place.regions))
        continue;
      const distance = distanceBetween(address, new LinearSum().add(value.args[0]));
      const content = resolve(value.args[1] ?? value);
      if (distance === 0 && content.type === this.load.type) return content;
      if (value.op === "store" && !distance) return undefined;
    }
    const [only, other] = block.predecessors;
    if (!only || ++this.steps > MOST_STEPS) return undefined;
    if (other) return this.atJoin(block, address);
    if (!this.top && only.successors.length > 1) this.isCertain = false;
    return this.along(only, block, address);
  }

  private along(from: Block, to: Block, address: LinearSum): Value | undefined {
    return this.above(from, from.values.length, translate(address, from, to));
  }

  private atJoin(join: Block, address: LinearSum): Value | undefined {
    const { fn, loops, load, top } = this;
    if (top?.phi.block === join) return distanceBetween(address, top.address) === 0 ? top.phi : undefined;
    const loop = loops.of(join);
    const isHeader = loop?.header === join;
    // To hold a value throughout another loop would cost that a register.
    if (isHeader && top) return undefined;
    const phi = fn.create("phi", load.type, [], load.span, { variable: { name: load.place.name, type: load.type } });
    phi.block = join;
    this.top ??= { phi, address };
    for (const [edge, from] of join.predecessors.entries()) {
      const isEntrance = isHeader && !loop.latches.includes(from);
      const kept = this.edits.length;
      const found = this.along(from, join, address);
      if (found) {
        phi.args[edge] = found;
        continue;
      }
      if (!isEntrance || !this.isCertain || from.successors.length > 1) return undefined;
      this.edits.length = kept;
      this.steps = 0;
      this.edits.push(() => {
        phi.args[edge] = this.loadAtEnd(from, translate(address, from, join));
      });
    }
    this.edits.push(() => join.phis.push(phi));
    return phi;
  }

  private loadAtEnd(block: Block, { terms, constant }: LinearSum): Value {
    const { fn } = this;
    const emitter = new Emitter(fn, block);
    const sum = [...terms].reduce<Value>((sum, [term, factor]) => addMultiple(sum, term, factor, emitter), fn.int(0));
    return append(block, fn.copy(this.load, [withOffsetLast(emitter.make("add", sum, fn.int(constant)), emitter)]));
  }
}

/** The address with the phis of `to` replaced by what they get from `from`. */
function translate(address: LinearSum, from: Block, to: Block): LinearSum {
  if (to.phis.length === 0) return address;
  const edge = to.predecessors.indexOf(from);
  const result = new LinearSum();
  result.constant = address.constant;
  for (const [term, factor] of address.terms)
    result.add(term.op === "phi" && term.block === to ? term.args[edge] : term, factor);
  return result;
}

function distanceBetween(first: LinearSum, second: LinearSum): number | undefined {
  if (first.terms.size !== second.terms.size) return undefined;
  for (const [term, factor] of first.terms) if (second.terms.get(term) !== factor) return undefined;
  return first.constant - second.constant;
}
