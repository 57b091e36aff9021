/**
 * A register is a number: 0 to 31 are the integer registers, 32 to 63 the float ones, then come `hi`, `lo` and the
 * float condition flag. Virtual registers, which exist until allocation, follow: even for int, odd for float.
 */

export type Register = number;

export const ZERO = 0;
/** The assembler's macros use it, so it never holds a value. */
export const AT = 1;
export const RESULT = 2;
export const GP = 28;
export const SP = 29;
export const FP = 30;
export const RA = 31;
export const F0 = 32;
export const HI = 64;
export const LO = 65;
export const FCC = 66;
export const FIRST_VIRTUAL = 68;

export function isVirtual(register: Register): boolean {
  return register >= FIRST_VIRTUAL;
}

export function isFloat(register: Register): boolean {
  return isVirtual(register) ? (register & 1) === 1 : register >= F0 && register < HI;
}

/** An odd float register holds the second half of a double. */
export function isUpperHalf(register: Register): boolean {
  return isFloat(register) && !isVirtual(register) && register % 2 === 1;
}

export function registerRange(first: Register, last: Register, step = 1): Register[] {
  return Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);
}

/** Every real register that can change. */
export const allRegisters: readonly Register[] = registerRange(AT, FCC);

/** What an o32 call may overwrite. */
export const callerSaved: readonly Register[] = [
  ...registerRange(AT, 15),
  24,
  25,
  RA,
  ...registerRange(F0, F0 + 19),
  HI,
  LO,
  FCC,
];

/** What an o32 call preserves, besides `$sp` and `$28`. */
export const calleeSaved: readonly Register[] = [...registerRange(16, 23), FP, ...registerRange(F0 + 20, F0 + 31)];

/** xgcc's assembler knows registers by number only, apart from `$sp` and `$fp`. */
export function registerName(register: Register): string {
  if (isVirtual(register)) return `%${isFloat(register) ? "f" : "r"}${(register - FIRST_VIRTUAL) >> 1}`;
  if (register >= HI) return ["hi", "lo", "fcc"][register - HI];
  if (register === SP) return "$sp";
  return isFloat(register) ? `$f${register - F0}` : `$${register}`;
}
