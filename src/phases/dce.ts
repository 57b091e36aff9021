/**
 * Dead code elimination. Stores, calls, checks, branches and divisions that may fault are needed, and so is whatever
 * they are computed from. All else goes, also values that only feed each other around a loop.
 *
 *     v1 = mul %a, %b
 *     v2 = add %a, 1        →      v2 = add %a, 1
 *     return v2                    return v2
 */

import { markNeeded } from "../ssa/edit.js";
import { hasEffect, type SsaFunction, type Value } from "../ssa/ir.js";

export function dce(fn: SsaFunction): void {
  const needed = markNeeded(fn, hasEffect);
  const isNeeded = ({ id }: Value): boolean => needed[id] === 1;
  for (const block of fn.blocks) {
    if (!block.phis.every(isNeeded)) block.phis = block.phis.filter(isNeeded);
    if (!block.values.every(isNeeded)) block.values = block.values.filter(isNeeded);
  }
}
