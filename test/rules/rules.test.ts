import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compileFile } from "../../src/compile.js";
import { INT_MAX, INT_MIN } from "../../src/source/numbers.js";
import { Emitter } from "../../src/ssa/emitter.js";
import { SsaFunction } from "../../src/ssa/ir.js";
import { operators } from "../../src/ssa/operators.js";
import { measures, parseTerm } from "../../src/ssa/patterns.js";
import { rules } from "../../src/ssa/rules.js";
import { machine } from "./meaning.js";
import { prove, readRule, startZ3 } from "./prove.js";

const bothSigns = (numbers) => numbers.flatMap((number) => [number, -number]);
const edges = {
  int: [0, INT_MIN, ...bothSigns([1, 2, 3, 8, 31, 32, 33, 0x10000, 2 ** 24 + 1, 2 ** 30, INT_MAX])],
  float: [
    NaN,
    ...bothSigns([0, 2 ** -149, 2 ** -126, 2 ** -125, 0.1, 1, 2, 2.5, 2 ** 24, 2 ** 31, 2 ** 125, 3.4e38, Infinity]),
  ].map(Math.fround),
};

/** Every way to take one item from each list. */
const choices = (lists) =>
  lists.reduce((chosen, list) => chosen.flatMap((start) => list.map((item) => [...start, item])), [[]]);

describe("proofs", () => {
  let z3: Awaited<ReturnType<typeof startZ3>>;
  beforeAll(async () => {
    z3 = await startZ3();
  });
  afterAll(() => z3.stop());

  for (const rule of rules) {
    test(rule.name, async ({ annotate }) => {
      const { width, counterexample } = await prove(z3, rule);
      expect(counterexample).toBeUndefined();
      if (width < 32) await annotate(`proved at ${width} bits`);
    });
  }

  test.each([
    ["div x 2", "shr x 1"],
    ["mul x #c", "shl x (log2 c)"],
    ["mul x #c", "shl x (log2 c)", "eq (and c (sub c 1)) 0"],
    ["mul ?p q", "and p q"],
    ["shl (shl x #c) #d", "shl x (add c d)"],
    ["eq x 305419896", "0"],
    ["fadd x 0.0", "x"],
    ["fsub x x", "0.0"],
    ["feq x x", "1"],
    ["fdiv x 3.0", "fmul x (fdiv 1.0 3.0)"],
    // These give the right value, but lose a fault, gain one, and risk one.
    ["rem x x", "0"],
    ["sub x x", "rem x x"],
    ["sub 0 x", "div x -1"],
  ])("%s to %s is refuted", async (pattern, result, when) => {
    expect(await prove(z3, { pattern, result, when })).toHaveProperty("counterexample");
  });

  test("a shift may stand for a division whose dividend is not negative", async () => {
    expect(await prove(z3, { pattern: "divp x 2", result: "shr x 1" })).toEqual({ width: 32 });
  });

  test("a condition that never holds proves nothing", async () => {
    await expect(prove(z3, { pattern: "add x #c", result: "x", when: "lt c c" })).rejects.toThrow("never applies");
  });

  // `?p` trusts `isBoolean`, which takes these steps.
  test.each([
    "and ?p x",
    "or ?p ?q",
    "xor ?p ?q",
    ...Object.keys(operators).flatMap((op) => (operators[op].compares ? `${op} x y` : [])),
  ])("%s is 0 or 1", async (term) => {
    expect(await prove(z3, { pattern: `ltu (${term}) 2`, result: "1" })).toEqual({ width: 32 });
  });

  test.each([...Object.keys(operators), ...Object.keys(measures)])("Z3 and the folder agree on %s", async (op) => {
    const { meanings, literal } = machine(32);
    const { takes, value, faults = () => "false", requires = () => "true" } = meanings[op];
    const { type, fold, commutes } = operators[op] ?? { type: "int", fold: measures[op] };
    // A NaN has no fixed bits to measure.
    const numbers = edges[takes].filter((number) => op in operators || !Number.isNaN(number));
    const agreements = choices(Array(value.length).fill(numbers)).map((operands) => {
      const folded = fold(...operands);
      if (commutes) expect(fold(operands[1], operands[0])).toBe(folded);
      const args = operands.map((number) => literal(takes, number));
      if (folded === undefined) return `(or ${faults(...args)} (not ${requires(...args)}))`;
      expect(folded).toBe(type === "int" ? folded | 0 : Math.fround(folded));
      return `(and (not ${faults(...args)}) (= ${value(...args)} ${literal(type, folded)}))`;
    });
    expect(await z3.solve(`(assert (not (and ${agreements.join(" ")})))`)).toEqual({ answer: "no" });
  });
});

function workbench() {
  const fn = new SsaFunction({ name: "f", symbol: "f", returnType: "void", isPublic: true });
  const emitter = new Emitter(fn, fn.newBlock());
  const fired = [];
  emitter.onRule = (name) => fired.push(name);
  const inputs = [];
  const input = (type) => {
    inputs.push(fn.create("parameter", type, [], undefined));
    return inputs.at(-1);
  };
  /** Builds a term as it stands, with no rule applied. */
  const build = (term, values) => {
    if (term.kind === "literal") return fn.constant(term.type, term.value);
    if (!term.args) return values[term.slot];
    const args = term.args.map((arg) => build(arg, values));
    return fn.operation(term.op, args, undefined);
  };
  const run = (value, numbers) => {
    if (value.op === "const") return value.constant;
    if (value.op === "parameter") return numbers[inputs.indexOf(value)];
    const operands = value.args.map((arg) => run(arg, numbers));
    return operands.includes(undefined) ? undefined : operators[value.op].fold(...operands);
  };
  return { fn, emitter, fired, inputs, input, build, run };
}

describe("examples", () => {
  test("no two rules share a name", () => {
    expect(new Set(rules.map(({ name }) => name)).size).toBe(rules.length);
  });

  // The examples are the pattern itself, with each edge value for its constants.
  test.each(rules.map((rule) => [rule.name, rule]))("%s fires, and keeps the value", (name, rule) => {
    const { pattern, variables } = readRule(rule);
    let firings = 0;
    for (const constants of choices(variables.map(({ kind, type }) => (kind === "constant" ? edges[type] : [0])))) {
      const { fn, emitter, fired, inputs, input, build, run } = workbench();
      const values = variables.map(({ kind, type }, slot) => {
        if (kind === "constant") return fn.constant(type, constants[slot]);
        return kind === "boolean" ? fn.operation("lt", [input("int"), fn.int(0)], undefined) : input(type);
      });
      const before = build(pattern, values);
      const after = emitter.make(before.op, ...before.args);
      if (fired[0] !== name) continue;
      firings++;
      const allInputs = choices(inputs.map(({ type }) => edges[type]));
      expect(allInputs.find((numbers) => !Object.is(run(after, numbers), run(before, numbers)))).toBeUndefined();
    }
    expect(firings).toBeGreaterThan(0);
  });
});

describe("the matcher", () => {
  function rulesFiredOn(text) {
    const { emitter, fired, input, build } = workbench();
    const names = [];
    const term = parseTerm(text, names);
    const values = names.map(() => input("int"));
    const { op, args } = build(term, values);
    emitter.make(op, ...args);
    return fired;
  }

  test.each([
    ["sub (add a b) (add a c)", ["cancel a common term"]],
    ["sub (add b a) (add a c)", ["cancel a common term"]],
    ["sub (add a b) (add c a)", ["cancel a common term"]],
    ["sub (add b a) (add c a)", ["cancel a common term"]],
    ["sub (add a b) (add c d)", []],
    ["add 0 a", ["add zero"]],
    ["sub 0 a", []],
    ["add (sub b a) b", []],
    ["mul a 6", []],
    ["and a 1", []],
    ["sub (add a 3) 3", ["subtract a constant", "gather added constants", "add zero"]],
  ])("%s fires %j", (text, expected) => {
    expect(rulesFiredOn(text)).toEqual(expected);
  });

  test("a chain of any length is gathered", () => {
    const { fn, emitter, input } = workbench();
    const start = input("int");
    let sum = start;
    for (let count = 0; count < 50_000; count++) sum = fn.operation("add", [sum, fn.int(1)], undefined);
    expect(emitter.make("add", sum, fn.int(1)).args.map(({ id }) => id)).toEqual([start.id, fn.int(50_001).id]);
  });

  test.each(["add (sub x y", "add x y)", "plus x y"])("%s is no term", (text) => {
    expect(() => parseTerm(text, [])).toThrow(text);
  });
});

describe("reports", () => {
  function watch(source) {
    const remarks = [];
    const counted = [];
    const observer = {
      remark(_phase, span, message) {
        if (message.startsWith("simplified")) remarks.push(`${span.file.locate(span.start).line} ${message}`);
      },
      countRule: (name) => counted.push(name),
    };
    compileFile("a.cvc", source, {}, observer);
    return { remarks, counted };
  }

  test("a line gets one remark that names each rule once, and every use is counted", () => {
    const { remarks, counted } = watch(`export int f(int a, int b, int c) {
      int d = a * 8 + b * 4 + (c - c);
      return (d + b) - b;
    }`);
    expect(remarks).toEqual([
      "2 simplified: multiply by a power of two, subtract from itself, add zero",
      "3 simplified: take back what was added",
    ]);
    expect(counted.filter((name) => name === "multiply by a power of two")).toHaveLength(2);
  });

  test("moving the constant of an index into the offset earns no remark", () => {
    expect(watch("export int f(int[n] a, int i) { return a[i + 1]; }").remarks).toEqual([]);
  });
});
