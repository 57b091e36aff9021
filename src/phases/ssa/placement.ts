/** Decides which local arrays go in a stack frame, where they cost no call. The others come from the heap. */

import type { FunctionDeclaration } from "../../ast/nodes.js";
import { excessOf } from "../../mips/image.js";
import type { Span } from "../../source/file.js";
import type { Compilation } from "../compilation.js";
import type { Uses } from "./uses.js";

/** The arrays of a module may take this part of the stack, should all its functions be active at once. */
const SHARE_OF_STACK = 1 / 16;

export class ArrayPlacement {
  private bytesLeft: number;

  constructor(
    private readonly uses: Uses,
    private readonly compilation: Compilation,
  ) {
    this.bytesLeft = compilation.target.limits.stackBytes * SHARE_OF_STACK;
  }

  /** Without optimisation all arrays are on the heap, and a recursion that works there should work here. */
  claimFrame(owner: FunctionDeclaration, bytes: number): boolean {
    const { largestFrameArrayBytes, largestRecursiveArrayBytes } = this.compilation.target;
    if (bytes > Math.min(largestFrameArrayBytes, this.bytesLeft)) return false;
    if (bytes > largestRecursiveArrayBytes && this.uses.mayRecurse(owner)) return false;
    this.bytesLeft -= bytes;
    return true;
  }

  /** Warns if the heap cannot hold an array whose size is known. */
  checkHeap(bytes: number, span: Span): void {
    const { target, reporter } = this.compilation;
    if (target.dialect !== "spim") return;
    // The heap starts behind the room for loaded data.
    const excess = excessOf({ dataBytes: target.limits.loadedDataBytes + bytes });
    if (excess) reporter.warning(span, excess.message, excess);
  }
}
