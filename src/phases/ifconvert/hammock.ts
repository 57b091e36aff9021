/** The shape that arithmetic can replace: a branch around cheap operations and stores. */

import type { Block } from "../../ssa/ir.js";

export const cheapOperators = new Set([
  "add",
  "sub",
  "and",
  "or",
  "xor",
  "shl",
  "shr",
  "shru",
  "lt",
  "ltu",
  "eq",
  "ne",
]);

/** A branch whose two ways meet again at once. A way is its block, or the head itself if it goes straight there. */
export interface Hammock {
  readonly head: Block;
  readonly ways: readonly Block[];
  readonly join: Block;
}

export function findHammock(head: Block): Hammock | undefined {
  // A float comparison sets a flag that only a branch can read.
  if (head.exit.op !== "branch" || head.exit.args[0].op.startsWith("f")) return undefined;
  const isArm = ({ predecessors, exit, values, phis }: Block): boolean =>
    predecessors.length === 1 &&
    exit.op === "jump" &&
    phis.length === 0 &&
    values.every(({ op }) => cheapOperators.has(op) || op === "store");
  const [join, otherJoin] = head.successors.map((next) => (isArm(next) ? next.successors[0] : next));
  const ways = head.successors.map((next) => (isArm(next) ? next : head));
  return join === otherJoin ? { head, ways, join } : undefined;
}
