/** CiviC's numbers: 32-bit integers and single-precision floats. */

export const INT_MIN = -0x80000000;
export const INT_MAX = 0x7fffffff;

/** With this many elements or more, an array's size in bytes does not fit an int. */
export const ARRAY_LENGTH_LIMIT = 2 ** 29;

/** The shortest CiviC expression that gives exactly this float. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return "(0.0 / 0.0)";
  if (!Number.isFinite(value)) return `(${Math.sign(value)}.0 / 0.0)`;
  if (Object.is(value, -0)) return "-0.0";
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  const text = `${Number(value.toPrecision(digits))}`;
  return /[.e]/.test(text) ? text : `${text}.0`;
}

export function floatBits(value: number): number {
  // The host's NaN has no fixed pattern, and the output must be the same everywhere.
  return Number.isNaN(value) ? 0x7fbfffff : new Int32Array(Float32Array.of(value).buffer)[0];
}

/** Float to int. Out of range the result is the machine's business, so there is none here. */
export function truncate(value: number): number | undefined {
  return value >= INT_MIN && value <= INT_MAX ? value | 0 : undefined;
}

export function floatFromBits(bits: number): number {
  return new Float32Array(Int32Array.of(bits).buffer)[0];
}
