/** Random programs with slips put into them, under `--debug` and in the oracle. */

import { describePosition } from "../../src/source/file.js";
import { inputOf } from "../fuzz/generator/literals.js";
import { generate } from "../fuzz/generator/program.js";
import { Random } from "../fuzz/generator/random.js";
import { interpret } from "../fuzz/oracle/interpreter.js";
import { parseModule } from "../fuzz/oracle/parse.js";
import { debug } from "./support.js";

const oracleSteps = 30_000;

/** Each leaves the program valid. */
const slips = [
  // A store is forgotten, or the initialiser of a local array.
  [/^( +)\w+\[[^=;]*\] = [^;]*;$/gm, "$1if (false) {}"],
  [/^( +\w+\[.*?\] \w+) = [^;]*;$/gm, "$1;"],
  // A loop, a test or a remainder is off by one.
  [/(for \(int \w+ = \w+, )(\w+)\)/g, "$1$2 + 1)"],
  [/(for \(int \w+ = )0,/g, "$1-1,"],
  [/ < /g, " <= "],
  [/ % (\w+)(?=[ )\];])/g, " % ($1 - 1)"],
  [/ % 7 [+-] [89]\)/g, " % 2)"],
];

function withSlip(text, random) {
  const [pattern, replacement] = random.pick(slips);
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text;
  const { index } = random.pick(matches);
  return text.slice(0, index) + text.slice(index).replace(new RegExp(pattern.source, "my"), replacement);
}

function faultyProgram(random) {
  for (;;) {
    const modules = generate(random).map(({ name, text }) => ({
      name,
      text: random.repeat(0, 5, () => 0).reduce((slipped) => withSlip(slipped, random), text),
    }));
    const whole = modules.map(({ text }) => inputOf(text)).join("");
    const input = random.chance(0.05) ? whole.replace(/\d+\s*$/, random.pick(["", "x", "1,5"])) : whole;
    const meaning = interpret(modules.map(parseModule), input, oracleSteps, true);
    if (meaning.kind !== "unspecified") return { modules, input, meaning };
  }
}

/** Gives how the oracle says that the program ends, and what is wrong if `--debug` does not agree. */
export function trialAt(seed) {
  const { modules, input, meaning } = faultyProgram(new Random(seed));
  const { output, exitStatus, fault } = debug(modules, input);
  const places = meaning.places?.filter(Boolean).map(describePosition);
  const expected = { output: meaning.output, ending: places ?? meaning.exitStatus };
  const calls = fault?.calls.flatMap(({ file, line, column, omittedBefore = 0 }) => [
    ...Array(omittedBefore).fill(undefined),
    `${file}:${line}:${column}`,
  ]);
  // A call that is folded away has no position to compare, and neither has a fault in the order of the modules.
  const ending = places?.length === 0 && fault ? [] : calls?.map((place, depth) => place ?? places?.[depth]);
  const [wanted, got] = [expected, { output, ending: ending ?? exitStatus }].map((side) => JSON.stringify(side));
  const sources = modules.map(({ name, text }) => `// ${name}\n${text}`);
  const report = [
    `seed ${seed}, input ${JSON.stringify(input)}`,
    meaning.reason,
    wanted,
    fault?.message,
    got,
    ...sources,
  ];
  return { ending: meaning.reason ?? "no fault", disagreement: wanted === got ? undefined : report.join("\n") };
}
