/** The built-in simulator: what it computes, what it refuses, and how it names the cause of a fault. */

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { linkForSpim, simulate } from "../../src/simulator/index.js";
import { spim } from "../support/machines.js";
import { simulated } from "./helpers.js";

/** The body starts on line 2. */
const main = (body, data = "") => `.data; ${data}; .text; .globl main; main:\n${body}\nj $31\n`;
const printing = (format, body, data = "") =>
  main(`subu $sp,$sp,48\n${body}\nla $4,format; jal printf; li $4,0; jal exit`, `format: .asciiz "${format}"; ${data}`);

/** The modules are called a.cvc, b.cvc, and their own lines start at 2. */
function compiled(sources, options = {}) {
  return sources.map((source, index) => {
    const result = compile(`#include "civic.h"\n${source}`, { fileName: `${"abc"[index]}.cvc`, ...options });
    return result.assembly ?? result.diagnostics[0].message;
  });
}

describe("instructions", () => {
  test("products and quotients agree with exact arithmetic", () => {
    const word = fc.oneof(fc.noBias(fc.integer()), fc.constantFrom(1, -2, 65535, 65536, 2147483647, -2147483648));
    fc.assert(
      fc.property(word, word, (a, b) => {
        fc.pre(b !== 0 && b !== -1);
        const [x, y, u, v] = [a, b, a >>> 0, b >>> 0].map(BigInt);
        const exact = {
          mult: [(x * y) >> 32n, x * y],
          multu: [(u * v) >> 32n, u * v],
          div: [x % y, x / y],
          divu: [u % v, u / v],
        };
        for (const [op, halves] of Object.entries(exact)) {
          const { output } = simulated(
            printing("%d %d", `li $8,${a}; li $9,${b}; ${op} ${op[0] === "d" ? "$0," : ""}$8,$9; mfhi $5; mflo $6`),
          );
          expect(output).toBe(halves.map((half) => BigInt.asIntN(32, half)).join(" "));
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test.each(Object.entries({ eq: "0100", ne: "1011", gt: "0010", ge: "0110", le: "1101", gtu: "0011", leu: "1100" }))(
    "the macros compare 4, 5, 6 and -1 with 5 by %s",
    (relation, truths) => {
      const truth = (line) => (value) => simulated(main(`li $8,${value}; li $9,5; ${line}`)).status;
      for (const five of ["5", "$9"]) {
        expect([4, 5, 6, -1].map(truth(`s${relation} $2,$8,${five}`)).join("")).toBe(truths);
        expect([4, 5, 6, -1].map(truth(`li $2,1; b${relation} $8,${five},1f; li $2,0; 1:`)).join("")).toBe(truths);
      }
    },
  );

  test.each([
    ["li $8,65535", 1],
    ["li $8,65537", 2],
    ["addu $8,$8,32768", 2],
    ["la $8,large", 2],
    ["lw $8,small", 1],
    ["lw $8,large($0)", 2],
    ["blt $8,5,next; next:", 2],
    ["div $0,$sp,$sp", 1],
    ["rem $8,$sp,$sp", 5],
  ])("%s counts as %d", (line, count) => {
    const instructions = (body) => simulated(main(body, "large: .space 100; .sdata; small: .word 1")).instructions;
    expect(instructions(line) - instructions("")).toBe(count);
  });

  test("the estimate of cycles waits for results, and sampling a long run does not change it", () => {
    const perTrip = (trips) => {
      const text = main(`li $8,${trips}\nloop: div.s $f0,$f0,$f2; subu $8,$8,1; bgtz $8,loop`);
      const io = { read: () => new Uint8Array(), write: () => true, estimateCycles: true };
      return simulate([{ name: "a.s", text }], io).estimatedCycles / trips;
    };
    // A float division takes 12 cycles, and the rest hides behind it.
    expect([perTrip(2000), perTrip(2000000)].map(Math.round)).toEqual([12, 12]);
  });
});

describe("the C library", () => {
  test("printf rounds and pads as C does", () => {
    const body = "li $5,-42; li $6,255; li $7,65; l.d $f0,x; s.d $f0,16($sp); s.d $f0,24($sp); s.d $f0,32($sp)";
    const text = printing("%05d|%-4x|%c|%6.2f|%.1e|%g|%%", body, "x: .double 1250.125");
    expect(simulated(text).output).toBe("-0042|ff  |A|1250.12|1.3e+03|1250.12|%");
  });

  test("scanf gives the number of values that it stored", () => {
    const body = "la $4,wanted; la $5,cell; move $6,$5; jal scanf; move $5,$2; lw $6,cell";
    const text = printing("%d %d", body, 'wanted: .asciiz "%d,%d"; cell: .word 0');
    expect([" 7, -8", "7 x", ""].map((input) => simulated(text, input).output)).toEqual(["2 -8", "1 7", "-1 0"]);
  });
});

describe("assembly that the real tools refuse or get wrong", () => {
  test.each([
    ["move $t0,$2", "registers go by number"],
    ["j $ra", "registers go by number"],
    ["beqz $2,main", "use beq with $0"],
    ["jalr $2", "takes 2 operands"],
    ["trunc.w.s $f0,$f2", "takes 3 operands"],
    ["nor $2,$3,5", "a register as its last operand"],
    ["lui $2,-1", "from 0 to 65535"],
    ["addu $2,$2,%lo(main)", "'addiu'"],
    ["add.s $f1,$f2,$f4", "odd float register"],
    [".type main,@function", "unknown directive"],
    ["sw $2,later; .data; later: .word 0; .text", "not defined before it"],
    ["lw $2,later($2); .data; later: .word 0; .text", "not defined before it"],
    [".abicalls\nlw $2,($4+$5)", "only the xgcc target"],
  ])("%j", (line, words) => {
    const { status, messages } = simulated(`${line.includes("abicalls") ? "" : "gcc2_compiled.:"}${main(line)}`);
    expect(status).toBeUndefined();
    expect(messages).toEqual([expect.stringContaining(words)]);
  });
});

describe("faults in assembly", () => {
  test.each([
    ["lw $2,0($0)", "bad address 0x00000000"],
    ["lw $2,2($sp)", "misaligned address"],
    ["jr $0", "jump to the bad address"],
    ["div $2,$2,$0", "division by zero"],
    ["li $4,5; jal puts", "bad address 0x00000005"],
    ["j main", "stopped at the limit of 1000 instructions"],
  ])("%s", (line, words) => {
    expect(simulated(main(line), "", 1000)).toMatchObject({
      status: 1,
      messages: [expect.stringContaining(`a.s:2: ${words}`)],
    });
  });
});

describe.each(["xgcc", "linux", "spim"])("CiviC for %s", (target) => {
  const run = (...sources) => simulated(compiled(sources, { target }));
  const empty = "export int main() { return 0; }";

  test.each([
    ["an undefined function", ["extern int f();\nexport int main() {\nreturn f(); }"], /^a.cvc:4: 'f' is undefined/],
    [
      "an undefined variable",
      ["extern int v;\nexport int main() {\nreturn v; }"],
      /^a.cvc:4: variable 'v' is undefined/,
    ],
    ["a function defined twice", [empty, `\n${empty}`], /^b.cvc:3: 'main' is defined twice.* a.cvc:2/],
    [
      "a variable defined twice",
      [`export int v;${empty}`, "\nexport int v; export void f() {}"],
      /^b.cvc:3: variable 'v' is defined twice/,
    ],
    ["no main", ["export int f() { return 1; }"], /^a.cvc:1: there is no 'main'/],
    [
      "an extern of another type",
      ["extern float f(int x);\nexport int main() { return (int) f(1); }", "export int f(int x) { return x; }"],
      /^a.cvc:2: 'f' is declared here as float\(int\), but b.cvc:2 defines it as int\(int\)/,
    ],
  ])("%s does not link", (_, sources, message) => {
    expect(run(...sources)).toMatchObject({ status: undefined, messages: [expect.stringMatching(message)] });
  });

  test("an array that is too large", () => {
    const { messages } = run(
      "export int main() {\nint[scanInt() + 400000000] a; a[scanInt()] = 1; return a[scanInt()]; }",
    );
    expect(messages).toEqual(["a.cvc:3: out of memory: an array of 400000000 elements is too large"]);
  });

  test("a wild index", () => {
    const { messages } = run("int[9] a; export int main() {\nreturn a[scanInt() + 100000000]; }");
    expect(messages).toEqual([expect.stringMatching(/^a.cvc:3: bad address/)]);
  });
});

describe("the stack", () => {
  const recursion = (depth) =>
    compiled(
      [
        `int f(int n) { if (n == 0) return 0; return f(n - 1) + 1; }\nexport int main() { printInt(f(${depth})); return 0; }`,
      ],
      { optimize: 0 },
    );

  test("holds a million frames", () => expect(simulated(recursion(1000000)).output).toBe("1000000"));
  test("overflows in the function that recurs", () => {
    expect(simulated(recursion(-1), "", 1e9).messages).toEqual([expect.stringMatching(/^a.cvc:2: stack overflow/)]);
  });
});

describe("input and output", () => {
  const [text] = compiled(["export int main() { printInt(1); printInt(scanInt()); while (true) {} }"]);
  const traced = (wantsMore) => {
    const events = [];
    const write = (_, bytes) => events.push(Buffer.from(bytes).toString()) && wantsMore;
    const read = () => events.push("read") && Buffer.from("2\n");
    return { events, ...simulate([{ name: "a.s", text }], { read, write, instructionLimit: 5e6 }) };
  };

  test("a prompt appears before the read", () => expect(traced(true).events).toEqual(["1", "read", "2"]));
  test("a closed pipe ends the run quietly", () => {
    expect(traced(false)).toMatchObject({ events: ["1"], exitStatus: 0, diagnostics: [] });
  });
});

describe("text from the user", () => {
  test("a file name and an annotated line stay text", () => {
    const fileName = 'd\u00e9j\u00e0 "vu" #@ 9:9\n.cvc';
    const source =
      '#include "civic.h"\nexport int main() { return 1 / scanInt(); } // #@ 7:7 #@ civicc linux "x" \\ \u2028 ;';
    const { assembly } = compile(source, { fileName, annotate: true });
    expect(assembly).toMatch(/^\t# line 2: export int main\(\)/m);
    expect(assembly).toMatch(/^[\t\n -~]*$/);
    expect(simulated(assembly).messages).toEqual([`${fileName}:2: division by zero`]);
  });
});

describe("one file for SPIM", () => {
  const sources = [
    `extern int add(int x); extern int n; int b = 1; int own() { return scanInt() + b; }
     export int main() { float nan = 0.0 / (float) (n - n); printInt(own() + add(2)); printInt((int) (nan < 1.0)); return n; }`,
    "export int n = scanInt(); int b = 100; int own() { return scanInt() * b; } export int add(int x) { return own() + x; }",
  ];
  const joined = () =>
    linkForSpim(compiled(sources, { target: "spim", optimize: 0 }).map((text) => ({ name: "a.s", text })));

  test("runs on the simulator", () =>
    expect(simulated(joined().assembly, "7-3+4")).toMatchObject({ output: "4000", status: 7 }));
  test.skipIf(spim.missing)("runs on SPIM", () => {
    const outcome = spim.run([{ name: "a.s", text: joined().assembly }], "7-3+4");
    expect(outcome).toEqual({ output: "4000", messages: "", exitStatus: 7 });
  });
});
