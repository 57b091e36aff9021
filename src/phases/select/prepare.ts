/** Last changes to SSA form, which only matter to the registers and the frame. */

import { incomingValues, redirectEdge, setExit } from "../../ssa/edit.js";
import { isOperation, mayFault, type SsaFunction, type Value } from "../../ssa/ir.js";
import type { SsaLoop } from "../../ssa/loops.js";

/** With a return of its own, a path that needs no stack frame never meets one that does. */
export function separateReturns(fn: SsaFunction): void {
  for (const block of fn.blocks.filter(({ exit, values }) => exit.op === "return" && values.length === 0)) {
    for (const from of block.predecessors.slice(1, 8)) {
      const incoming = incomingValues(from, block);
      const result = block.exit.args.map((arg) =>
        arg.op === "phi" && arg.block === block ? incoming[block.phis.indexOf(arg)] : arg,
      );
      const own = fn.newBlock();
      setExit(fn, own, "return", result, block.exit.span);
      redirectEdge(from, block, own);
    }
  }
}

/**
 * A loop variable and its next value can share a register only if the old value is dead by the time that the new one is
 * made. So the update moves below the last use of the old value in its block, if nothing needs it sooner.
 */
export function delayUpdates(fn: SsaFunction, { header, latches }: SsaLoop): void {
  for (const [index, next] of incomingValues(latches[0], header).entries()) {
    const { block } = next;
    if (!block || !isOperation(next) || mayFault(next)) continue;
    const phi = header.phis[index];
    const { values } = block;
    // An access adds up its address where it stands, so that is where it needs the old value, and not the new one.
    const addressesFromOld = ({ op, args }: Value): boolean =>
      (op === "load" || op === "store") && args[0].op === "add" && args[0].args.includes(phi);
    const needsNew = (user: Value): boolean => user.args.includes(next, addressesFromOld(user) ? 1 : 0);
    const lastUse = values.findLastIndex((user) => user.args.includes(phi) || addressesFromOld(user));
    const position = values.indexOf(next);
    const passed = values.slice(position + 1, lastUse + 1);
    if (passed.length === 0 || passed.some(needsNew)) continue;
    // The accesses that it passes keep a copy of the sum. `select` folds that into their offset, so it is mostly free.
    const address = fn.copy(next, next.args.slice());
    address.block = block;
    for (const { args } of passed) if (args[0] === next) args[0] = address;
    values[position] = address;
    values.splice(lastUse + 1, 0, next);
  }
}
