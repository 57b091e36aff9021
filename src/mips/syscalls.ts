/** The system calls of SPIM and MARS: the number that goes in `$v0`, and the other registers that each one touches. */

import { F0, RESULT, type Register } from "./registers.js";

interface SystemCall {
  readonly number: number;
  readonly reads: readonly Register[];
  readonly writes: readonly Register[];
}

export const [A0, A1, A2] = [4, 5, 6];
export const F12 = F0 + 12;

const call = (number: number, reads: Register[], writes: Register[] = []): SystemCall => ({ number, reads, writes });

export const systemCalls = {
  printInt: call(1, [A0]),
  printFloat: call(2, [F12]),
  printDouble: call(3, [F12, F12 + 1]),
  printString: call(4, [A0]),
  readInt: call(5, [], [RESULT]),
  readFloat: call(6, [], [F0]),
  readDouble: call(7, [], [F0, F0 + 1]),
  readString: call(8, [A0, A1]),
  sbrk: call(9, [A0], [RESULT]),
  exit: call(10, []),
  printCharacter: call(11, [A0]),
  readCharacter: call(12, [], [RESULT]),
  read: call(14, [A0, A1, A2], [RESULT]),
  write: call(15, [A0, A1, A2], [RESULT]),
  exitWithStatus: call(17, [A0]),
  // Only MARS has the rest.
  time: call(30, [], [A0, A1]),
  sleep: call(32, [A0]),
  printHexadecimal: call(34, [A0]),
  printBinary: call(35, [A0]),
  printUnsigned: call(36, [A0]),
  setSeed: call(40, [A0, A1]),
  randomInt: call(41, [A0], [A0]),
  randomBelow: call(42, [A0, A1], [A0]),
  randomFloat: call(43, [A0], [F0]),
  randomDouble: call(44, [A0], [F0, F0 + 1]),
};

export type SystemCallName = keyof typeof systemCalls;

const names = new Map<number | undefined, SystemCallName>(
  Object.entries(systemCalls).map(([name, { number }]) => [number, name as SystemCallName]),
);

export function systemCallNumbered(number: number | undefined): SystemCallName | undefined {
  return names.get(number);
}
