/**
 * Moves the test at the top of a loop to its bottom, with a copy ahead of the loop. `ssa` builds loops that way, but
 * `tailrec` does not. A trip then takes one branch, and a call that ends at once needs no stack frame.
 *
 *     loop: if (b == 0) return a;  …;  jump loop      →      if (b != 0) do { … } while (b != 0);  return a;
 */

import { Duplicator } from "../ssa/copy.js";
import { incomingValues, redirectEdge } from "../ssa/edit.js";
import type { SsaFunction } from "../ssa/ir.js";
import { findLoops, mayHaveLoops, preheaderOf } from "../ssa/loops.js";
import { cfg } from "./cfg.js";

/** In values. */
const LARGEST_HEADER = 12;

export function rotate(fn: SsaFunction): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  const duplicator = new Duplicator(fn);
  for (const loop of loops.innerFirst) {
    const { header, latches } = loop;
    const leaves = ({ successors }: typeof header): boolean => successors.some((to) => !loops.contains(loop, to));
    if (!leaves(header) || latches.some(leaves) || header.values.length > LARGEST_HEADER) continue;
    const preheader = preheaderOf(loop);
    redirectEdge(preheader, header, duplicator.copy([header], incomingValues(preheader, header)).head);
  }
  if (duplicator.finish()) cfg(fn);
}
