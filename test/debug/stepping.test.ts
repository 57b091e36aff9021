import { describe, expect, test } from "vitest";
import { assemblyOf, pausingLines } from "../../src/simulator/debug/state.js";
import { stepper, targets } from "./support.js";

const factorial = `
int calls = 0;
int fact(int n) {
    calls = calls + 1;
    if (n == 0) return 1;
    return n * fact(n - 1);
}
export int main() {
    int[3] a;
    for (int i = 0, 2) {
        a[i] = fact(i);
    }
    printInt(a[1]);
    return a[2];
}`;

const lineOf = ({ calls }) => calls[0]?.sourceLine;
const valuesOf = (variables) => Object.fromEntries(variables.map(({ name, value }) => [name, value]));

function walk(move, first) {
  const states = [first];
  while (states.at(-1).exitStatus === undefined) states.push(move());
  return states;
}

describe.each(targets)("on %s", (target) => {
  const start = (source = factorial, input = "") => stepper(source, input, { target });

  test("a step goes to each line that runs, and to the rest of a line after a call", () => {
    const { forwards, state } = start();
    const [first, second] = [
      [11, 3, 4, 5, 11],
      [11, 3, 4, 5, 6, 3, 4, 5, 6, 11],
    ];
    const lines = walk(() => forwards("into"), state()).map(lineOf);
    expect(lines).toEqual([2, 8, 9, 10, ...first, 10, ...second, 10, 13, 14, 14]);
  });

  test("stepping over a call stays in the function", () => {
    const { forwards, state } = start();
    expect(walk(() => forwards("over"), state()).map(lineOf)).toEqual([2, 8, 9, 10, 11, 10, 11, 10, 13, 14, 14]);
  });

  test("a breakpoint shows each call's own variables, and stepping out leaves one call", () => {
    const { forwards } = start();
    for (let hits = 0; hits < 2; hits++) forwards("breakpoint", [5]);
    const { calls, globals } = forwards("breakpoint", [5]);
    expect(calls.map(({ call, sourceLine }) => `${call} ${sourceLine}`)).toEqual([
      "fact(n = 0) 5",
      "fact(n = 1) 6",
      "main() 11",
    ]);
    expect(valuesOf(calls[2].variables)).toEqual({ a: "[1, ?, ?]", i: "1" });
    expect(valuesOf(globals)).toEqual({ calls: "3" });
    expect(forwards("out").calls.map(({ call }) => call)).toEqual(["fact(n = 1)", "main()"]);
  });

  test("going back out lands on the call, in the trip that made it", () => {
    const { forwards, backwards } = start(
      "void f(int n) {\nprintInt(1 / n); }\nexport int main() {\nfor (int i = -2, 1) f(i);\nreturn 0; }",
    );
    forwards("breakpoint");
    const { calls } = backwards("out");
    expect([calls.length, calls[0].sourceLine, valuesOf(calls[0].variables)]).toEqual([1, 4, { i: "0" }]);
  });

  test("a line that calls the library is one step", () => {
    const { forwards, state } = start("export int main() {\nint x = scanInt() + 1;\nprintInt(x);\nreturn 0; }", "4");
    expect(walk(() => forwards("into"), state()).map(lineOf)).toEqual([1, 2, 3, 4, undefined]);
  });

  test("a counter is gone after its loop", () => {
    expect(valuesOf(start().forwards("breakpoint", [13]).calls[0].variables)).toEqual({ a: "[1, 1, ?]" });
  });

  test("going back passes through the same states, output included, from the fault to the start", () => {
    const { forwards, backwards, state } = start();
    const states = walk(() => forwards("into"), state());
    expect(states.at(-1)).toMatchObject({ output: "1", fault: { line: 14 } });
    for (const earlier of states.slice(0, -1).reverse()) expect(backwards("into")).toEqual(earlier);
    expect(backwards("into")).toEqual(states[0]);
  });

  test("going back reads the same input again, and finds the latest breakpoint", () => {
    const { forwards, backwards } = start(
      "export int main() {\nint x;\nfor (int i = 0, 3)\nx = scanInt();\nreturn x; }",
      "7 8 9",
    );
    expect(forwards("breakpoint").exitStatus).toBe(9);
    expect(valuesOf(backwards("breakpoint", [4]).calls[0].variables)).toEqual({ x: "8", i: "2" });
    expect(valuesOf(backwards("over").calls[0].variables)).toEqual({ x: "8", i: "1" });
  });

  test("a step by instruction runs the one that was shown, and can be taken back", () => {
    const { session, forwards, backwards, state } = start("export int main() {\nint x = 20;\nx = x * x;\nreturn x; }");
    const shown = new Map(assemblyOf(session.program, 0).map(({ number, text }) => [number, text]));
    const states = walk(() => forwards("instruction"), state()).slice(0, -1);
    const lines = states.map(({ calls }) => calls[0].assemblyLine);
    expect(lines.map((line) => shown.get(line)).join("\n")).toMatch(/(li|iloadc).*\b20\b.*mul.*(jr|ireturn)/s);
    expect(new Set(lines).size).toBe(lines.length);
    expect([...shown.values()].join("\n")).not.toContain("watch");
    for (const line of lines.slice(1).reverse()) expect(backwards("instruction").calls[0].assemblyLine).toBe(line);
  });

  test("the machine's own state is shown", () => {
    const { forwards } = start("export int main() {\nint x = 1234;\nreturn x + 1; }");
    const { cells } = forwards("breakpoint", [3]);
    expect(cells.map(({ value }) => value)).toContain("1234");
  });

  test("the heat of the lines adds up to the instructions that ran", () => {
    const { heat, instructions } = start().forwards("breakpoint");
    expect([...heat[0].values()].reduce((sum, count) => sum + count)).toBe(instructions);
    expect(heat[0].has(7)).toBe(false);
  });

  test("a move that never ends can be given up, and is then inside the loop", () => {
    const { session, state } = start("export int main() {\nint i;\nwhile (i < 1)\nprintInt(i);\nreturn 0; }");
    session.forwards("breakpoint").next();
    expect([3, 4]).toContain(lineOf(state()));
    expect([...pausingLines(session.program, 0)].sort()).toEqual([1, 3, 4, 5]);
  });
});

test("assembly that a person wrote is stepped by its own lines", () => {
  const text = "main: li $a0, 100000\njal twice\nli $v0, 10\nsyscall\ntwice: add $v1, $a0, $a0\njr $ra\n";
  const { forwards, backwards, state } = stepper([{ name: "p.asm", text }]);
  expect(walk(() => forwards("into"), state()).map(lineOf)).toEqual([1, 2, 5, 6, 3, 4, undefined]);
  const { calls, cells } = backwards("breakpoint", [6]);
  expect(calls.map(({ call }) => call)).toEqual(["twice", "main"]);
  expect(cells).toContainEqual({ name: "$v1 ($3)", value: "200000" });
});

test("in optimised code a failed check lands on its line", () => {
  const source = "export int main() {\nint[2] a = 1;\nint i = scanInt();\nreturn a[i]; }";
  const { fault, calls } = stepper(source, "2", { debug: false, checks: true }).forwards("breakpoint");
  expect(fault).toMatchObject({ line: 4, message: "index 2 is out of range for a dimension of 2" });
  expect(calls).toMatchObject([{ call: "main", sourceLine: 4 }]);
});
