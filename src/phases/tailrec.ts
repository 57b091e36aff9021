/**
 * Turns a function's call to itself into a jump, if nothing is left to do afterwards. If one addition or multiplication
 * is left, a running total takes its place, since integers can be combined in any order.
 *
 *     int f(int n) {                           int f(int n) {
 *         if (n == 0) return 1;         →          total = 1;
 *         return n * f(n - 1);                     while (n != 0) { total = total * n;  n = n - 1; }
 *     }                                            return total * 1;
 */

import { callsIn } from "../ssa/calls.js";
import { addPhi, append, incomingValues, jump, removeEdge, removeUnreachableBlocks, setExit } from "../ssa/edit.js";
import { type Block, type Call, forEachValue, isInFrame, type SsaFunction, type Value } from "../ssa/ir.js";
import type { Compilation } from "./compilation.js";

interface TailCall {
  readonly block: Block;
  readonly call: Call;
  /** What is still done with the result. */
  readonly pending?: { readonly op: "add" | "mul"; readonly operand: Value };
}

export function tailrec(fn: SsaFunction, { remark }: Compilation): void {
  const selfCalls = callsIn(fn).filter(({ callee }) => callee === fn);
  if (selfCalls.length === 0 || usesFrame(fn)) return;
  const candidates = fn.blocks.flatMap((block) => findTailCall(fn, block) ?? []);
  // A total needs a register across the other calls, so it only pays if there are none.
  const ops = new Set(candidates.flatMap(({ pending }) => pending?.op ?? []));
  const [op] = ops.size === 1 && candidates.length === selfCalls.length ? ops : [];
  const tailCalls = candidates.filter(({ pending }) => !pending || op);
  if (tailCalls.length === 0) return;
  if (!canFinish(fn, tailCalls)) {
    remark(
      tailCalls[0].call.span,
      "kept this recursion: it never ends, and should overflow the stack rather than hang",
    );
    return;
  }
  for (const { call } of tailCalls) remark(call.span, `turned this call to ${fn.signature.name} into a loop`);
  makeLoop(fn, tailCalls, op);
}

/** The next trip would reuse the frame, while the callee may still be looking at it. */
function usesFrame(fn: SsaFunction): boolean {
  let found = false;
  forEachValue(fn, ({ args }) => {
    found ||= args.some((arg) => arg.op === "address" && isInFrame(arg.storage));
  });
  return found;
}

/** What the function returns right after this block: nothing or one value. */
function returnedAfter(block: Block): Value[] | undefined {
  if (block.exit.op !== "jump") return block.exit.op === "return" ? block.exit.args : undefined;
  const [next] = block.successors;
  if (next.exit.op !== "return" || next.values.length > 0) return undefined;
  const incoming = incomingValues(block, next);
  return next.exit.args.map((arg) => (arg.op === "phi" && arg.block === next ? incoming[next.phis.indexOf(arg)] : arg));
}

function findTailCall(fn: SsaFunction, block: Block): TailCall | undefined {
  const returned = returnedAfter(block);
  const last = block.values.at(-1);
  const call = last?.op === "call" ? last : block.values.at(-2);
  if (!returned || !last || call?.op !== "call" || call.callee !== fn) return undefined;
  // Loads and stores name their array, and that name must stay true on the next trip.
  if (fn.parameters.some(({ place }, index) => place !== call.arrays[index])) return undefined;
  if (returned.length > 0 && returned[0] !== last) return undefined;
  if (call === last) return { block, call };
  const operand = last.args[last.args[0] === call ? 1 : 0];
  if (
    (last.op !== "add" && last.op !== "mul") ||
    returned.length === 0 ||
    !last.args.includes(call) ||
    operand === call
  )
    return undefined;
  return { block, call, pending: { op: last.op, operand } };
}

function canFinish(fn: SsaFunction, tailCalls: readonly TailCall[]): boolean {
  const reached = new Set([fn.entry]);
  for (const block of reached) {
    if (tailCalls.some((tailCall) => tailCall.block === block)) continue;
    if (block.exit.op === "return") return true;
    for (const successor of block.successors) reached.add(successor);
  }
  return false;
}

function makeLoop(fn: SsaFunction, tailCalls: readonly TailCall[], op: "add" | "mul" | undefined): void {
  const header = fn.entry;
  const entry = fn.newBlock();
  fn.blocks = [entry, ...fn.blocks.slice(0, -1)];
  const phis = new Map<Value, Value>(
    fn.parameters.map((it) => [it, addPhi(fn, header, [], { name: it.name, type: it.type })]),
  );
  const current = (value: Value): Value => phis.get(value) ?? value;
  forEachValue(fn, (user) => {
    user.args = user.args.map(current);
  });
  const total = op && addPhi(fn, header, [], { name: "total", type: "int" });
  jump(fn, entry, header, [...fn.parameters, fn.int(op === "mul" ? 1 : 0)]);

  for (const { block, call, pending } of tailCalls) {
    block.values.length = block.values.indexOf(call);
    for (const successor of block.successors.slice()) removeEdge(block, successor);
    const newTotal =
      total && pending ? append(block, fn.operation(pending.op, [total, current(pending.operand)], call.span)) : total;
    block.exit.span = call.span;
    jump(fn, block, header, newTotal ? [...call.args, newTotal] : call.args);
  }
  removeUnreachableBlocks(fn);
  if (!op || !total) return;
  for (const block of fn.blocks.filter(({ exit }) => exit.op === "return")) {
    setExit(fn, block, "return", [append(block, fn.operation(op, [total, block.exit.args[0]], block.exit.span))]);
  }
}
