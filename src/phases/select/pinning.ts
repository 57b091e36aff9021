/**
 * A recursive function often hands some parameters on to itself unchanged, such as an array and its size. Those arrive
 * in preserved registers and simply stay there, so that no level of the recursion has to move, save or restore them.
 */

import { F0, FP, type Register } from "../../mips/registers.js";
import { callsIn } from "../../ssa/calls.js";
import type { SsaFunction } from "../../ssa/ir.js";

/** For each parameter of each function, its own register if it has one. */
export type Pins = ReadonlyMap<SsaFunction, readonly (Register | undefined)[]>;

/** A pinned register can never be spilled, so some of each bank are left alone. */
const pinnable = { int: [FP, 23, 22, 21, 20], float: [F0 + 30, F0 + 28, F0 + 26], void: [] };

/** `functions` must have callees first. */
export function pinParameters(functions: readonly SsaFunction[]): Pins {
  const pins = new Map<SsaFunction, (Register | undefined)[]>();
  for (const fn of functions) {
    const calls = callsIn(fn);
    const selfCalls = calls.filter(({ callee }) => callee === fn);
    // Passing another function its pinned arguments must not overwrite these. A callee that has no entry yet is
    // in a cycle of calls with this function, so its pins are unknown.
    const calleePins = calls.map(({ callee }) => (callee.kind === "function" && callee !== fn ? pins.get(callee) : []));
    const canPin = selfCalls.length > 0 && !fn.signature.isPublic && !calleePins.includes(undefined);
    const taken = new Set(calleePins.flat());
    const registers = fn.parameters.map((parameter, position) => {
      if (!canPin || selfCalls.some(({ args }) => args[position] !== parameter)) return undefined;
      const register = pinnable[parameter.type].find((candidate) => !taken.has(candidate));
      taken.add(register);
      return register;
    });
    pins.set(fn, registers);
  }
  return pins;
}
