/**
 * Moves frame memory into SSA values, if it is only ever loaded and stored at fixed offsets. That frees captured
 * variables once the nested functions are inlined, and small arrays once their loops are unrolled.
 *
 *     store [count] &f.frame, 1
 *     v1 = load [count] &f.frame        →      return 1
 *     return v1
 */

import { forEachValue, isInFrame, type SsaFunction, type Value, type Variable } from "../ssa/ir.js";
import { splitOffset } from "../ssa/memory.js";
import { getVariable, setVariable, variablesToSsa } from "../ssa/variables.js";

/** More words than this would only be spilled again. */
const LARGEST_ARRAY = 16;

export function mem2reg(fn: SsaFunction): void {
  const candidates = new Set<Value>();
  const escaped = new Set<Value>();
  forEachValue(fn, (user) => {
    for (const [index, arg] of user.args.entries()) {
      const { base } = splitOffset(arg);
      if (base.op !== "address" || !isInFrame(base.storage)) continue;
      const isAccess = (user.op === "load" || user.op === "store") && index === 0;
      if (isAccess && (user.place.kind === "variable" || base.storage.length <= LARGEST_ARRAY)) candidates.add(base);
      else if (arg !== base || splitOffset(user).base !== base) escaped.add(base);
    }
  });
  for (const base of escaped) candidates.delete(base);
  if (candidates.size === 0) return;

  const variables = new Map<string, Variable>();
  for (const block of fn.blocks) {
    block.values = block.values.map((value) => {
      if (value.op !== "load" && value.op !== "store") return value;
      const { base, offset } = splitOffset(value.args[0]);
      if (!candidates.has(base)) return value;
      const key = `${base.id}+${offset}`;
      const variable = variables.get(key) ?? { name: value.place.name, type: (value.args[1] ?? value).type };
      variables.set(key, variable);
      if (value.op === "store") return setVariable(fn, variable, value.args[1]);
      value.replacement = getVariable(fn, variable);
      return value.replacement;
    });
  }
  variablesToSsa(fn);
}
