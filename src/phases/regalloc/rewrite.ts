/** The last step of allocation and of coalescing. */

import type { MachineFunction } from "../../mips/code.js";
import { asCopy } from "../../mips/operands.js";

/** Removes the copies whose two ends have become the same register. */
export function removeIdleCopies({ blocks }: MachineFunction): void {
  for (const block of blocks) {
    block.instructions = block.instructions.filter((instruction) => {
      const copy = asCopy(instruction);
      return !copy || copy.to !== copy.from;
    });
  }
}
