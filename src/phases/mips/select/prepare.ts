/** Last changes to SSA form, which only matter to the registers and the frame. */

import { incomingValues, redirectEdge, removeUnreachableBlocks, setExit, splitEdge } from "../../../ssa/edit.js";
import { isOperation, mayFault, type SsaFunction } from "../../../ssa/ir.js";
import type { SsaLoop } from "../../../ssa/loops.js";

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

/** A phi's copies belong to one edge, so an edge from a branch needs a block to hold them. */
export function makeRoomForCopies(fn: SsaFunction): void {
  for (const block of fn.blocks.filter(({ exit }) => exit.op === "branch")) {
    for (const successor of block.successors.filter(({ phis }) => phis.length > 0)) splitEdge(fn, block, successor);
  }
  removeUnreachableBlocks(fn);
}

/**
 * A loop variable and its next value can share a register only if the old value is dead by the time that the new one is
 * made. So the update moves below the last use of the old value in its block, if nothing needs it sooner.
 */
export function delayUpdates({ header, latches }: SsaLoop): void {
  for (const [index, next] of incomingValues(latches[0], header).entries()) {
    if (!next.block || !isOperation(next) || mayFault(next)) continue;
    const phi = header.phis[index];
    const { values } = next.block;
    // An address is added up where it is used, so that is where the old value is last needed.
    const lastUse = values.findLastIndex(
      ({ args }) => args.includes(phi) || (args[0]?.op === "add" && args[0] !== next && args[0].args[0] === phi),
    );
    const position = values.indexOf(next);
    if (lastUse <= position || values.slice(position, lastUse + 1).some(({ args }) => args.includes(next))) continue;
    values.splice(lastUse, 0, ...values.splice(position, 1));
  }
}
