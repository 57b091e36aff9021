/** Where arguments travel. Both conventions return results in `$2` or `$f0`, and preserve the same registers. */

import { F0, RESULT, type Register, registerRange } from "./registers.js";

export type ArgumentPlace = { readonly register: Register } | { readonly stackOffset: number };

/** o32: each argument has the register or stack word of its position, except for up to two leading floats. */
export function standardPlaces(isFloat: readonly boolean[]): ArgumentPlace[] {
  return isFloat.map((float, position) => {
    if (float && isFloat[0] && position < 2) return { register: F0 + 12 + 2 * position };
    return position < 4 ? { register: 4 + position } : { stackOffset: 4 * position };
  });
}

/**
 * Only this module calls a private function, so it can have more registers, and floats need no detour. `pinned` gives
 * the registers of the arguments that have one of their own.
 */
export function privatePlaces(isFloat: readonly boolean[], pinned: readonly (Register | undefined)[]): ArgumentPlace[] {
  const ints = registerRange(4, 13);
  const floats = [12, 14, 16, 18, 10, 8].map((number) => F0 + number);
  let stackWords = 0;
  return isFloat.map((float, position) => {
    const register = pinned[position] ?? (float ? floats : ints).shift();
    return register ? { register } : { stackOffset: 4 * stackWords++ };
  });
}

export function resultRegister(isFloat: boolean): Register {
  return isFloat ? F0 : RESULT;
}
