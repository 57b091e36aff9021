import { describe, expect, test } from "vitest";
import { around, build } from "./support.js";

const { fround, imul } = Math;
const LENGTH = 48;

/** Each loop in CiviC and in JavaScript. `s` is a running result, and `a` and `b` may be the same array. */
const loops = {
  "a dot product": {
    type: "float",
    body: "s = s + a[i] * b[i + 1];",
    model: (a, b, i, s) => fround(s + fround(a[i] * b[i + 1])),
  },
  "a long chain, whose values outlive a step": {
    type: "float",
    body: "s = s + ((a[i] * 0.5 + 3.0) * 0.25 + 1.0) * a[i];",
    model: (a, _b, i, s) => fround(s + fround(fround(fround(fround(fround(a[i] * 0.5) + 3) * 0.25) + 1) * a[i])),
  },
  "a recurrence through memory": {
    type: "float",
    body: "a[i + 6] = (a[i] * 0.5 + 3.0) * 0.25 + 1.0;",
    model(a, _b, i, s) {
      a[i + 6] = fround(fround(fround(fround(a[i] * 0.5) + 3) * 0.25) + 1);
      return s;
    },
  },
  "products of the counter, stored where they may be read": {
    type: "int",
    body: "b[i + 1] = a[i] + i * i * i * i;",
    model(a, b, i, s) {
      b[i + 1] = (a[i] + imul(imul(i, i), imul(i, i))) | 0;
      return s;
    },
  },
};

function program({ type, body }) {
  return `export ${type} work(${type}[p] a, ${type}[q] b, int n) { ${type} s; for (int i = 0, n) { ${body} } return s; }
    export int main() {
      ${type}[${LENGTH}] a; ${type}[${LENGTH}] b; int n = scanInt(); bool same = scanInt() == 1;
      void show(${type} x) { printInt((int) (x * (${type}) 64)); printSpaces(1); }
      for (int i = 0, ${LENGTH}) { a[i] = (${type}) (i % 7); b[i] = (${type}) (9 - i); }
      if (same) show(work(a, a, n)); else show(work(a, b, n));
      for (int i = 0, ${LENGTH}) { show(a[i]); show(b[i]); }
      return 0;
    }`;
}

function expected({ model }, trips, same) {
  const a = Array.from({ length: LENGTH }, (_, i) => i % 7);
  const b = Array.from({ length: LENGTH }, (_, i) => 9 - i);
  let s = 0;
  for (let i = 0; i < trips; i++) s = model(a, same ? a : b, i, s);
  return [s, ...a.flatMap((x, i) => [x, b[i]])].map((x) => `${(x * 64) | 0} `).join("");
}

describe.each(Object.entries(loops))("%s", (_, loop) => {
  test.each([
    ["not unrolled", ["unroll", "inline"]],
    ["as it comes", ["inline"]],
  ])("%s gives the right result for every number of trips, with and without aliasing", (_name, disablePhases) => {
    const run = build(program(loop), { disablePhases });
    for (let trips = 0; trips <= 26; trips++) {
      for (const same of [0, 1])
        expect(run(`${trips} ${same}`).output, `${trips} trips`).toBe(expected(loop, trips, same));
    }
  });

  test("is pipelined", () => {
    const { after } = around("modulo", program(loop).split("\n")[0], { disablePhases: ["unroll"] });
    expect(after).toMatch(/interval \d+, [2-4] stages, .* the units need \d+ cycles a trip and the recurrences \d+/);
    expect(after).toMatch(/# prologue[\s\S]*# kernel[\s\S]*stage 1[\s\S]*# epilogue[\s\S]*# the plain loop/);
  });
});

test("a value that lives longer than a step takes turns among registers", () => {
  const { after } = around("modulo", program(loops["a long chain, whose values outlive a step"]).split("\n")[0], {
    disablePhases: ["unroll"],
  });
  expect(after).toMatch(/# kernel, step 2 of/);
});

test("a loop that waits on its own recurrence is left alone, and the dump gives the bound", () => {
  const { after } = around(
    "modulo",
    "export float f(float x, int n) { for (int i = 0, n) x = x * x * x + 1.0; return x; }",
  );
  // Two multiplications of 4 cycles and an addition of 2.
  expect(after).toMatch(/did not pipeline the loop: .* the recurrences 10/);
});
