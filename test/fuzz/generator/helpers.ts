/** Small functions of the kinds that people write: accessors, pure arithmetic, recursions, counters and tables. */

import type { ScalarType } from "../../../src/ast/nodes.js";
import { plus } from "./expressions.js";
import { constantDivisor, literal } from "./literals.js";
import { when } from "./random.js";
import { braced, type Scope, type Signature } from "./scope.js";

interface Helper {
  readonly result: Signature["result"];
  /** As they are written, without the small count. */
  readonly parameters: readonly string[];
  /** Whether it takes `int count` first, for which callers pass a small number. */
  readonly takesCount?: boolean;
  readonly cost: number;
  readonly lines: readonly string[];
  readonly globals?: readonly string[];
}

/** Adds a function to the global scope, and gives its text. It ends and cannot fault, whatever its arguments. */
export function declareHelper(scope: Scope): string[] {
  const { random } = scope;
  const name = scope.plan.freshName("f");
  const vectors = scope.arrays(undefined, 1);
  const helper = random.choose<Helper>(
    [when(vectors.length, 2), () => accessor(scope, random.pick(vectors).type)],
    [3, () => arithmetic(scope)],
    [3, () => recursion(scope, name)],
    [4, () => measuredRecursion(scope, name)],
    [2, () => counting(scope, name)],
    [0.7, () => modal(scope)],
    [1.5, () => lookUp(scope, name)],
  );
  const { result, takesCount = false, cost, lines, globals = [] } = helper;
  const parameters = helper.parameters.map((text) => ({
    type: (["bool", "float"] as const).find((type) => text.startsWith(type)) ?? ("int" as const),
    rank: Number(text.includes("[")),
  }));
  scope.functions = [...scope.functions, { name, result, parameters, takesCount, cost }];
  const written = [...(takesCount ? ["int count"] : []), ...helper.parameters];
  return [...globals, ...braced(`${result} ${name}(${written.join(", ")})`, lines)];
}

function accessor(scope: Scope, type: ScalarType): Helper {
  const parameters = [`${type}[size] a`, "int at"];
  const outside = literal(scope, type);
  return scope.random.pick<Helper>([
    { result: type, parameters, cost: 2, lines: [`if (at < 0 || at >= size) return ${outside};`, "return a[at];"] },
    {
      result: type,
      parameters,
      cost: 3,
      lines: ["if (at < 0) at = 0;", "if (at > size - 1) at = size - 1;", "return a[at];"],
    },
    {
      result: "void",
      parameters: [...parameters, `${type} x`],
      cost: 2,
      lines: ["if (at >= 0 && at < size) a[at] = x;"],
    },
  ]);
}

/** No effects, so equal calls may share a result, and an unused one may go. */
function arithmetic(scope: Scope): Helper {
  const base = Math.abs(constantDivisor(scope) % 1000) + 2;
  const digit = [`for (int i = 0, count) x = x / ${base};`, `return x % ${base};`];
  const euclid = ["int rest;", ...braced("while (y > 0)", ["rest = x % y;", "x = y;", "y = rest;"]), "return x;"];
  const digitSum = [
    "int sum = 0;",
    ...braced("while (x != 0)", [`sum = sum + x % ${base};`, `x = x / ${base};`]),
    "return sum;",
  ];
  return scope.random.pick<Helper>([
    { result: "int", parameters: ["int x"], takesCount: true, cost: 6, lines: digit },
    { result: "int", parameters: ["int x", "int y"], cost: 25, lines: euclid },
    { result: "int", parameters: ["int x"], cost: 25, lines: digitSum },
    { result: "int", parameters: ["int x", "int y"], cost: 2, lines: ["if (x < y) return x;", "return y;"] },
  ]);
}

function recursion(scope: Scope, self: string): Helper {
  const { random } = scope;
  const type = scope.anyType() === "float" ? "float" : "int";
  const [one, constant] = [type === "int" ? "1" : "1.0", literal(scope, type)];
  const again = (x = "x", drop = 1) => `${self}(count - ${drop}, ${x})`;
  const lines = random.pick([
    [`if (count < 0) return ${one} - ${self}(-count, x);`, `if (count == 0) return ${one};`, `return x * ${again()};`],
    ["if (count < 2) return x;", `return ${again()} + ${again("x", 2)};`],
    [`if (count < 0) return ${constant};`, `x = x - ${again()};`, `return x - ${again()};`],
    ["if (count <= 0) return x;", `return ${again(again(`x + ${one}`))};`],
    [`if (count > 0) ${again(`x + ${one}`)};`, `return ${constant};`],
    // Never entered, as the count is small.
    ["if (count < 100) return x;", `return ${self}Forever(x);`],
  ]);
  const isEndless = lines[1].includes("Forever");
  const globals = isEndless ? braced(`${type} ${self}Forever(${type} x)`, [`return ${self}Forever(x + x);`]) : [];
  return { result: type, parameters: [`${type} x`], takesCount: true, cost: 60, lines, globals };
}

/** A chain or a small tree of calls, in which one parameter moves up or down until a test stops it. */
function measuredRecursion(scope: Scope, self: string): Helper {
  const { random } = scope;
  const { name: global } = random.pick(scope.assignable("int"));
  const [ends, step] = random.pick([
    ["count <= 0", -1],
    ["count < 2", -1],
    ["count < 1", -2],
    ["count > 3", 2],
    ["count >= 2", 1],
    ["count == -4", -1],
    ["count + 4 == 0", -1],
    ["count == 0", -1],
    ["count == 4", 1],
    ["count < y", -1],
    ["count < 0 || x == 7", -1],
  ] as const);
  // A test for equality is met only by single steps, and is far away.
  const isExact = ends.includes("==");
  const again = (steps = 1) =>
    `${self}(${plus("count", step * steps)}, ${random.pick(["x", "x + 1", "x * 2", "count"])}, y)`;
  const second = isExact ? "x" : again(random.pick([1, 2]));
  const base = random.pick(["x", "1", "count", global, "x / (count * count + 1)"]);
  const value = random.pick([
    again(),
    `x * ${again()}`,
    `${again()} - x`,
    `${again()} + ${second}`,
    `${again()} - ${second}`,
    `${again()} * ${second} % 1000`,
  ]);
  const effect = random.chance(0.2) ? [`${global} = ${global} + x;`] : [];
  const lines = random.pick([
    [`if (${ends}) return ${base};`, ...effect, `return ${value};`],
    [...braced(`if (!(${ends}))`, [...effect, `return ${value};`]), `return ${base};`],
    [`int[3] t = x;`, `if (${ends}) return ${base};`, `t[1] = ${value};`, "return t[count * count % 3];"],
  ]);
  // Without this, the end would be billions of calls away.
  const beyond = ends.includes("y") ? "y < -1" : ends === "count == 0" && "count < 0";
  const bounding = beyond ? [`if (${beyond}) return 0;`] : [];
  const at = lines[0].startsWith("int") ? 1 : 0;
  return {
    result: "int",
    parameters: ["int x", "int y"],
    takesCount: true,
    cost: 60,
    lines: lines.toSpliced(at, 0, ...bounding),
  };
}

/** Too long to inline everywhere, but a constant count leaves only one of its cases. It reads a global. */
function modal(scope: Scope): Helper {
  const { random } = scope;
  const { name } = random.pick(scope.assignable("int"));
  const mixing = () => random.repeat(4, 5, () => `x = x * x + ${literal(scope, "int")} - x / 7;`).join(" ");
  const cases = [0, 1, 2, 3, 4].map((mode) => `if (count == ${mode}) { ${mixing()} }`);
  return { result: "int", parameters: ["int x"], takesCount: true, cost: 10, lines: [...cases, `return x + ${name};`] };
}

/** Steps a global counter. Its result is the work of a loop, which is dead if no caller looks at it. */
function counting(scope: Scope, self: string): Helper {
  const { name } = scope.random.pick(scope.assignable("int"));
  const tick = `${name} = ${name} + 1;`;
  const hanoi = [`${self}(count - 1, x, z, y);`, tick, `${self}(count - 1, z, y, x);`];
  const noting = ["int work = 0;", tick, "for (int i = 0, count) work = work * 3 + i;", "return work;"];
  return scope.random.pick<Helper>([
    { result: "int", parameters: [], cost: 2, lines: [tick, `return ${name};`] },
    { result: "int", parameters: [], takesCount: true, cost: 7, lines: noting },
    {
      result: "void",
      parameters: ["int x", "int y", "int z"],
      takesCount: true,
      cost: 60,
      lines: braced("if (count > 0)", hanoi),
    },
  ]);
}

/** Reads a table that nothing writes. The last test never holds, so its index may lie outside. */
function lookUp(scope: Scope, self: string): Helper {
  const { random } = scope;
  const type = random.pick(["bool", scope.anyType()] as const);
  const table = `${self}Table`;
  const globals = [`${type}[9] ${table} = [${random.repeat(1, 9, () => literal(scope, type)).join(", ")}];`];
  const lines = [
    `if (count < 0) return ${table}[${random.between(0, 8)}];`,
    `if (count > 100) return ${table}[${random.pick([-1, 3, 12])}];`,
    `return ${table}[count + ${random.between(0, 4)}];`,
  ];
  return { result: type, parameters: [], takesCount: true, cost: 3, lines, globals };
}
