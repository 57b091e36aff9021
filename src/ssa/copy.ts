/** Copies blocks, within a function or into another. */

import { addEdge, append, incomingValues, setExit } from "./edit.js";
import { type Block, forEachIn, type SsaFunction, type Value, type Variable } from "./ir.js";
import { getVariable, setVariable, variablesToSsa } from "./variables.js";

export interface Copy {
  /** The copy of the first block. It has no predecessors and no phis. */
  readonly head: Block;
  block(original: Block): Block;
  value(original: Value): Value;
}

/**
 * Copies a region that is entered only through its first block. `values` says what stands for that block's phis. An edge
 * that leaves the region, or goes back to its first block, is copied with its original target.
 */
export function copyRegion(
  fn: SsaFunction,
  region: readonly Block[],
  values: Map<Value, Value>,
  importValue = (outside: Value): Value => outside,
): Copy {
  const blocks = new Map(region.map((block) => [block, fn.newBlock()]));
  const blockFor = (original: Block): Block => blocks.get(original) ?? original;
  const valueFor = (original: Value): Value => values.get(original) ?? importValue(original);
  for (const [original, block] of blocks) {
    const copyValue = <V extends Value>(value: V): V => {
      const copy = fn.copy(value, value.args);
      copy.block = block;
      values.set(value, copy);
      return copy;
    };
    block.values = original.values.map(copyValue);
    setExit(fn, block, original.exit.op, original.exit.args, original.exit.span);
    if (original === region[0]) continue;
    block.phis = original.phis.map(copyValue);
    block.predecessors = original.predecessors.map(blockFor);
    block.isRemainder = original.isRemainder;
  }
  for (const [original, block] of blocks) {
    forEachIn(block, (value) => {
      value.args = value.args.map(valueFor);
    });
    for (const successor of original.successors) {
      if (successor !== region[0] && blocks.has(successor)) block.successors.push(blockFor(successor));
      else addEdge(block, successor, incomingValues(original, successor).map(valueFor));
    }
  }
  return { head: blockFor(region[0]), block: blockFor, value: valueFor };
}

/**
 * Copies regions within a function. A value of a copied region then has several definitions, so its uses after the
 * region go through a variable, which `finish` turns into phis. No two regions may share a block.
 */
export class Duplicator {
  private readonly regionOf = new Map<Block, readonly Block[]>();
  private readonly copies = new Map<readonly Block[], Copy[]>();

  constructor(private readonly fn: SsaFunction) {}

  /** `headValues` stand for the phis of the region's first block. None may be a value of the region itself. */
  copy(region: readonly Block[], headValues: readonly Value[]): Copy {
    const copy = copyRegion(this.fn, region, new Map(region[0].phis.map((phi, index) => [phi, headValues[index]])));
    for (const block of region) this.regionOf.set(block, region);
    this.copies.set(region, [...(this.copies.get(region) ?? []), copy]);
    return copy;
  }

  /** Says whether anything was copied. */
  finish(): boolean {
    const { fn, regionOf } = this;
    if (this.copies.size === 0) return false;
    const variables = new Map<Value, Variable>();
    const reads: { before: Value; get: Value }[] = [];
    const readIfOutside = (value: Value, before: Value): Value => {
      const region = value.block && regionOf.get(value.block);
      if (!region || (before.block && regionOf.get(before.block) === region)) return value;
      const variable = variables.get(value) ?? {
        name: (value.op === "phi" && value.variable?.name) || "",
        type: value.type,
      };
      variables.set(value, variable);
      const get = getVariable(fn, variable);
      reads.push({ before, get });
      return get;
    };
    for (const block of fn.blocks) {
      forEachIn(block, (user) => {
        for (const [index, arg] of user.args.entries()) {
          user.args[index] = readIfOutside(arg, user.op === "phi" ? block.predecessors[index].exit : user);
        }
      });
    }

    // What stands for a phi may come from another region, so this loop can add to the map that it walks.
    for (const [value, variable] of variables) {
      const { block } = value;
      if (!block) continue;
      append(block, setVariable(fn, variable, value));
      for (const copy of this.copies.get(regionOf.get(block) ?? []) ?? []) {
        const set = append(copy.block(block), setVariable(fn, variable, copy.value(value)));
        set.args[0] = readIfOutside(set.args[0], set);
      }
    }
    insertReads(reads);
    variablesToSsa(fn);
    return true;
  }
}

function insertReads(reads: readonly { before: Value; get: Value }[]): void {
  const ahead = new Map<Value, Value[]>();
  const blocks = new Set<Block>();
  for (const { before, get } of reads) {
    get.block = before.block;
    ahead.set(before, [...(ahead.get(before) ?? []), get]);
    if (before.block) blocks.add(before.block);
  }
  for (const block of blocks) {
    block.values = [
      ...block.values.flatMap((value) => [...(ahead.get(value) ?? []), value]),
      ...(ahead.get(block.exit) ?? []),
    ];
  }
}
