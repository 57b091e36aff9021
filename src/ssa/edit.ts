/** Edits that keep a function well formed: edges with their phi arguments, and values with their uses. */

import { reversePostorder } from "../flow/graph.js";
import type { Span } from "../source/file.js";
import { type Block, type Exit, forEachIn, type Phi, type SsaFunction, type Value, type Variable } from "./ir.js";
import type { Operator } from "./operators.js";

export function append<V extends Value>(block: Block, value: V): V {
  value.block = block;
  block.values.push(value);
  return value;
}

/** Lets an operation get the same result in another way, with its place and its uses unchanged. */
export function redefine(operation: Value, op: Operator, args: Value[]): void {
  Object.assign(operation, { op, args });
}

export function addPhi(fn: SsaFunction, block: Block, args: Value[], variable?: Variable): Phi {
  const phi = fn.create("phi", variable?.type ?? args[0].type, args, undefined, { variable });
  phi.block = block;
  block.phis.push(phi);
  return phi;
}

/** Changes how a block ends. Its edges are the caller's business. */
export function setExit(fn: SsaFunction, block: Block, op: Exit["op"], args: Value[], span = block.exit.span): void {
  block.exit = fn.create(op, "void", args, span);
  block.exit.block = block;
}

/** `incoming` holds what the edge brings to each phi of `to`. */
export function addEdge(from: Block, to: Block, incoming: readonly Value[] = []): void {
  from.successors.push(to);
  attach(from, to, incoming);
}

export function jump(fn: SsaFunction, from: Block, to: Block, incoming?: readonly Value[]): void {
  setExit(fn, from, "jump", []);
  addEdge(from, to, incoming);
}

export function branch(fn: SsaFunction, from: Block, condition: Value, yes: Block, no: Block, span?: Span): void {
  setExit(fn, from, "branch", [condition], span);
  addEdge(from, yes);
  addEdge(from, no);
}

/** What the edge from `from` brings to each phi of `to`. */
export function incomingValues(from: Block, to: Block): Value[] {
  const index = to.predecessors.indexOf(from);
  return to.phis.map((phi) => phi.args[index]);
}

function attach(from: Block, to: Block, incoming: readonly Value[]): void {
  to.predecessors.push(from);
  for (const [index, phi] of to.phis.entries()) phi.args.push(incoming[index]);
}

function detach(from: Block, to: Block): void {
  const index = to.predecessors.indexOf(from);
  to.predecessors.splice(index, 1);
  for (const phi of to.phis) phi.args.splice(index, 1);
}

export function removeEdge(from: Block, to: Block): void {
  from.successors.splice(from.successors.indexOf(to), 1);
  detach(from, to);
}

export function redirectEdge(from: Block, before: Block, after: Block, incoming: readonly Value[] = []): void {
  from.successors[from.successors.indexOf(before)] = after;
  detach(from, before);
  attach(from, after, incoming);
}

/** Turns a branch into a jump to one of its successors. */
export function decideBranch(fn: SsaFunction, block: Block, taken: Block): void {
  removeEdge(block, block.successors[block.successors[0] === taken ? 1 : 0]);
  setExit(fn, block, "jump", []);
}

/** Puts a new block on an edge. */
export function splitEdge(fn: SsaFunction, from: Block, to: Block): Block {
  const middle = fn.newBlock();
  setExit(fn, middle, "jump", [], from.exit.span);
  from.successors[from.successors.indexOf(to)] = middle;
  to.predecessors[to.predecessors.indexOf(from)] = middle;
  middle.predecessors.push(from);
  middle.successors.push(to);
  return middle;
}

/** Undoes `splitEdge`. The caller drops the block. */
export function unsplitEdge(middle: Block): void {
  const [[from], [to]] = [middle.predecessors, middle.successors];
  from.successors[from.successors.indexOf(middle)] = to;
  to.predecessors[to.predecessors.indexOf(middle)] = from;
}

/** What a phi takes from an edge belongs to that edge alone, so an edge from a branch gets a block to hold it. */
export function splitEdgesToPhis(fn: SsaFunction): void {
  for (const block of fn.blocks.filter(({ exit }) => exit.op === "branch")) {
    for (const successor of block.successors) if (successor.phis.length > 0) splitEdge(fn, block, successor);
  }
  removeUnreachableBlocks(fn);
}

/** Hands a block's exit and outgoing edges over to another. */
export function moveExit(fn: SsaFunction, from: Block, to: Block): void {
  to.exit = from.exit;
  to.exit.block = to;
  to.successors = from.successors;
  for (const { predecessors } of to.successors) predecessors[predecessors.indexOf(from)] = to;
  from.successors = [];
  setExit(fn, from, "return", []);
}

/** Also leaves the blocks in reverse postorder. */
export function removeUnreachableBlocks(fn: SsaFunction): void {
  const order = reversePostorder(fn.entry);
  if (order.length < fn.blocks.length) {
    const reachable = new Set(order);
    for (const block of fn.blocks) {
      if (reachable.has(block)) continue;
      for (const successor of block.successors) if (reachable.has(successor)) detach(block, successor);
    }
  }
  fn.blocks = order;
}

/** The value that now stands for this one. */
export function resolve(value: Value): Value {
  let current = value;
  while (current.replacement) current = current.replacement;
  if (value.replacement) value.replacement = current;
  return current;
}

export function resolveArgs({ args }: Value): void {
  for (let index = 0; index < args.length; index++) if (args[index].replacement) args[index] = resolve(args[index]);
}

/** Removes every value that has a replacement, and points its uses at that. */
export function applyReplacements(fn: SsaFunction): void {
  const stays = (value: Value): boolean => !value.replacement;
  for (const block of fn.blocks) {
    if (!block.phis.every(stays)) block.phis = block.phis.filter(stays);
    if (!block.values.every(stays)) block.values = block.values.filter(stays);
    forEachIn(block, resolveArgs);
  }
}

/** The one value that a phi can have, if all its edges bring that value or the phi itself. */
export function soleValue(phi: Phi): Value | undefined {
  resolveArgs(phi);
  const first = phi.args.find((arg) => arg !== phi);
  return phi.args.every((arg) => arg === first || arg === phi) ? first : undefined;
}

/** Marks, by id, the values that `isRoot` picks and all that they are computed from. */
export function markNeeded(fn: SsaFunction, isRoot: (value: Value) => boolean): Uint8Array {
  const needed = new Uint8Array(fn.valueCount);
  const pending: Value[] = [];
  const need = (value: Value): void => {
    if (needed[value.id]) return;
    needed[value.id] = 1;
    pending.push(value);
  };
  const needIfRoot = (value: Value): void => {
    if (isRoot(value)) need(value);
  };
  for (const block of fn.blocks) forEachIn(block, needIfRoot);
  for (let value = pending.pop(); value; value = pending.pop()) value.args.forEach(need);
  return needed;
}

/** For each value's id, the values that have it as an argument. */
export function findUsers(fn: SsaFunction): (Value[] | undefined)[] {
  const users = new Array<Value[] | undefined>(fn.valueCount).fill(undefined);
  const note = (user: Value): void => {
    for (const { id } of user.args) {
      const known = users[id];
      if (known) known.push(user);
      else users[id] = [user];
    }
  };
  for (const block of fn.blocks) forEachIn(block, note);
  return users;
}
