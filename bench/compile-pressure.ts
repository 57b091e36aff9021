/**
 * Programs in which every variable is live in every block, so that an analysis which visits each pair of the two shows
 * as quadratic. Each reads `size` values, goes through `size` statements that branch, and prints the values.
 */

interface Shape {
  readonly type?: "int" | "float";
  readonly areGlobal?: boolean;
  /** The statement about variable `v`, where `x` and the array `a` are unknown and `s` is printed. The number `k` varies its constants. */
  statement(v: string, k: number): string;
  /** How the statements are put together, if not just one after another. */
  join?(statements: readonly string[]): string;
}

/** Levels in each nest. SSA form needs a phi for each variable at each level around its assignment. */
const DEPTH = 20;

/** Each statement lacks its closing brace. */
function nest(statements: readonly string[]): string {
  return statements.map((it, index) => (index % DEPTH === DEPTH - 1 ? it + "}".repeat(DEPTH) : it)).join("\n");
}

export const shapes: Readonly<Record<string, Shape>> = {
  ifs: { statement: (v, k) => `if (x > ${k}) printInt(${v});` },
  "ifs that assign": { statement: (v, k) => `if (x > ${k}) ${v} = ${v} / x + s; s = s + ${v};` },
  "ifs with else": { statement: (v, k) => `if (${v} > ${k}) s = s / ${v}; else ${v} = scanInt();` },
  "ifs, as floats": { type: "float", statement: (v, k) => `if (x > ${k}) ${v} = ${v} * scanFloat();` },
  "ifs, as globals": { areGlobal: true, statement: (v, k) => `if (x > ${k}) ${v} = ${v} / x + s; s = s + ${v};` },
  "ifs in a loop": {
    statement: (v, k) => `if (s > ${k}) ${v} = ${v} / x; s = s + ${v};`,
    join: (statements) => `while (scanInt() > 0) {\n${statements.join("\n")}\n}`,
  },
  "ifs that return": { statement: (v, k) => `if (${v} == ${k}) { printInt(${v}); return x; }` },
  "ifs after sums": { statement: (v, k) => `${v} = ${v} + x; if (x > ${k}) printInt(s);` },
  "nested ifs": { statement: (v, k) => `if (${v} > ${k}) { ${v} = ${v} / x;`, join: nest },
  "for loops": { statement: (v) => `for (int i = 0, x) s = s * ${v} + i;` },
  "loops over an array": { statement: (v) => `for (int i = 0, x) s = s + a[i] * a[i + 1] * ${v};` },
  "while loops": { statement: (v, k) => `while (${v} > ${k}) ${v} = ${v} - scanInt();` },
  "one deep loop nest": {
    statement: (v, k) => (k % DEPTH === 0 ? `while (${v} > ${k}) { ${v} = ${v} / x;` : `s = s / ${v};`),
    join: (statements) => statements.join("\n") + "}".repeat(statements.length / DEPTH),
  },
  "nested loops": { statement: (v, k) => `while (${v} > ${k}) { ${v} = ${v} / x;`, join: nest },
};

/** `size` is a multiple of the depth of the nests. */
export function liveAcross({ type = "int", areGlobal, statement, join }: Shape, size: number): string {
  const names = Array.from({ length: size }, (_, index) => `v${index}`);
  const [scan, print] = type === "int" ? ["scanInt", "printInt"] : ["scanFloat", "printFloat"];
  const declarations = names.map((v) => `${type} ${v};`).join("\n");
  const statements = names.map(statement);
  return `#include "civic.h"
${areGlobal ? declarations : ""}
extern int[n] a;
export int main() {
int x = scanInt();
int s = 0;
${areGlobal ? "" : declarations}
${names.map((v) => `${v} = ${scan}();`).join("\n")}
${join ? join(statements) : statements.join("\n")}
${names.map((v) => `${print}(${v});`).join("\n")}
printInt(s);
return 0;
}
`;
}
