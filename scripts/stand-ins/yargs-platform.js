// What yargs needs from its platform when it only parses. Its own version also loads `assert`, translations and the
// layout of a help text that civicc does not use, which together take longer than starting Node.

import path from "node:path";
import { format } from "node:util";
import Parser from "yargs-parser";

function check(holds) {
  if (!holds) throw new Error("an assertion in yargs failed");
}

export default {
  Parser,
  path,
  assert: { strictEqual: (a, b) => check(a === b), notStrictEqual: (a, b) => check(a !== b) },
  getEnv: () => undefined,
  getProcessArgvBin: () => "civicc",
  process: { argv: () => [], cwd: () => ".", execPath: () => "" },
  y18n: { setLocale() {}, __: format, __n: (one, many, count, ...rest) => format(count === 1 ? one : many, ...rest) },
};
