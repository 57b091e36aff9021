/** Random SSA text of kinds that CiviC never gives: any operator, constants on either side, and any reducible graph. */

import { INT_MAX, INT_MIN } from "../../src/source/numbers.js";
import { type Operator, operators } from "../../src/ssa/operators.js";
import type { Random } from "../fuzz/generator/random.js";

const constants = [0, 0, 1, 1, -1, 2, 3, 4, 7, 8, 31, 32, 33, -2, -31, 255, 32767, 32768, -32769, INT_MIN, INT_MAX];
const intOperators = (Object.keys(operators) as Operator[]).filter((op) => !/^f|itof/.test(op));
const VARIABLES = 3;
const FUEL = 30;

interface Step {
  readonly result: string;
  readonly op: Operator;
  readonly args: readonly string[];
}

interface Shape {
  readonly steps: Step[];
  /** What the variables hold at its end. */
  readonly outputs: string[];
  readonly condition: string;
  /** With two, the first is taken if the condition holds. */
  readonly successors: number[];
}

/** A module whose `main` reads `input`, and what it prints. Every block takes the variables in through phis. */
export function randomShapes(random: Random): { text: string; input: string; output: string } {
  const count = random.between(2, 7);
  const shapes = Array.from({ length: count }, (_, block) => makeBlock(random, block, count));
  addBackEdges(random, shapes);
  const starts = variables(() => random.pick(constants));
  return { text: print(shapes), input: starts.join(" "), output: evaluate(shapes, starts) };
}

function variables<T>(make: (index: number) => T): T[] {
  return Array.from({ length: VARIABLES }, (_, index) => make(index));
}

function makeBlock(random: Random, block: number, count: number): Shape {
  const known = variables((index) => `x${block}_${index}`);
  const steps: Step[] = [];
  const operand = () => (random.chance(0.35) ? `${random.pick(constants)}` : random.pickLate(known));
  const add = (op: Operator, ...args: string[]): string => {
    const result = `t${block}_${steps.length}`;
    steps.push({ result, op, args });
    known.push(result);
    return result;
  };
  random.repeat(0, 6, () => {
    const op = random.pick(intOperators);
    if (!/^(div|rem)/.test(op)) return add(op, operand(), operand());
    const divisor = random.chance(0.5)
      ? `${random.pick([1, 2, 7, 8, -2, -3, INT_MIN])}`
      : add("or", "2", add("shru", operand(), "20"));
    return add(op, op.endsWith("p") ? add("shru", operand(), "1") : operand(), divisor);
  });
  const outputs = variables((index) => (random.chance(0.5) ? known[index] : operand()));
  const later = () => random.between(block + 1, count);
  return {
    steps,
    outputs,
    condition: operand(),
    successors: random.chance(0.5) ? [block + 1] : [...new Set([later(), later()])],
  };
}

/** An edge back to a dominator keeps the graph reducible. It is taken only while there is fuel left. */
function addBackEdges(random: Random, shapes: Shape[]): void {
  const dominators = [[0]];
  for (const [block, { successors }] of shapes.entries()) {
    const above = dominators[block];
    if (!above) continue;
    for (const next of successors)
      dominators[next] = [...(dominators[next] ?? above).filter((it) => above.includes(it)), next];
    if (successors.length > 1 || random.chance(0.25)) continue;
    const shape = shapes[block];
    const result = `again${block}`;
    shape.steps.push({ result, op: "lt", args: ["0", `left${block}`] });
    shapes[block] = { ...shape, condition: result, successors: [random.pick(above), successors[0]] };
  }
}

function print(shapes: readonly Shape[]): string {
  const phis = (block: number): string[] => {
    const edges = (first: string, from: (shape: Shape, index: number) => string): string[] => [
      ...(block === 0 ? [`entry: ${first}`] : []),
      ...shapes.flatMap((shape, index) => (shape.successors.includes(block) ? `b${index}: ${from(shape, index)}` : [])),
    ];
    return [
      ...variables((at) => `x${block}_${at} = phi [${edges(`in${at}`, ({ outputs }) => outputs[at]).join(", ")}]`),
      `fuel${block} = phi [${edges(`${FUEL}`, (_, index) => `left${index}`).join(", ")}]`,
    ];
  };
  const blocks = shapes.map(({ steps, condition, successors: [first, second] }, block) => [
    `b${block}:`,
    ...phis(block),
    `left${block} = add -1, fuel${block}`,
    ...steps.map(({ result, op, args }) => `${result} = ${op} ${args.join(", ")}`),
    second === undefined ? `jump b${first}` : `branch ${condition}, b${first}, b${second}`,
  ]);
  const end = shapes.length;
  return [
    ["export int main() {", "entry:", ...variables((at) => `in${at} = call scanInt()`), "jump b0"],
    [`b${end}:`, ...phis(end), ...variables((at) => `call printInt(x${end}_${at})\ncall printSpaces(1)`), "return 0"],
    ...blocks.toReversed(),
    "}\n",
  ]
    .flat()
    .join("\n");
}

function evaluate(shapes: readonly Shape[], starts: readonly number[]): string {
  let current = starts;
  for (let block = 0, fuel = FUEL; block < shapes.length; ) {
    const { steps, outputs, condition, successors } = shapes[block];
    const values = new Map(current.map((number, at) => [`x${block}_${at}`, number])).set(`left${block}`, --fuel);
    const read = (name: string): number => values.get(name) ?? Number(name);
    for (const { result, op, args } of steps)
      values.set(result, Number(operators[op].fold(read(args[0]), read(args[1]))));
    current = outputs.map(read);
    block = read(condition) ? successors[0] : successors[successors.length - 1];
  }
  return current.map((number) => `${number} `).join("");
}
