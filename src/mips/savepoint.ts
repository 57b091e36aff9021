/** Where a function can set up its stack frame, if not every path needs one. */

import { Dominators } from "../flow/dominators.js";
import type { MachineBlock, MachineFunction } from "./code.js";

/**
 * The smallest part of the function that holds all `needy` blocks, is entered once through its first block, and is
 * left only by leaving the function.
 */
export function findSaveRegion({ blocks }: MachineFunction, needy: readonly MachineBlock[]): MachineBlock[] {
  if (needy[0] === blocks[0]) return blocks;
  const dominators = new Dominators(blocks[0]);
  const reachable = needy.filter((block) => dominators.position(block) >= 0);
  const above = (top: MachineBlock, block: MachineBlock): MachineBlock => dominators.common(top, block);
  let head = reachable.reduce(above, reachable[0] ?? blocks[0]);
  for (;;) {
    const region = dominators.order.filter((block) => dominators.dominates(head, block));
    let higher = head;
    for (const block of region) {
      for (const next of block.successors) {
        higher = above(higher, next === head ? (dominators.parent(head) ?? head) : next);
      }
    }
    if (higher === head) return region;
    head = higher;
  }
}
