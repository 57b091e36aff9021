/** The runtime's routines, called from hand-written assembly on every target and every machine that runs it. */

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { layOutImage } from "../../src/mips/image.js";
import { moduleMarker } from "../../src/mips/markers.js";
import { runtimeText } from "../../src/mips/runtime/index.js";
import { inSpimDialect } from "../../src/mips/spim.js";
import { targets } from "../../src/mips/targets.js";
import { listingText } from "../../src/source/listing.js";
import { mars, qemu, spim, xgcc } from "../support/machines.js";
import { simulated } from "./helpers.js";

function program(target, body, data = "") {
  const code = `subu $sp,$sp,24\n${body}\nli $4,0\njal @exit`.replaceAll("@", "__civic_");
  const runtime = runtimeText(code.match(/__civic_\w+/g), target);
  const header = [
    moduleMarker(target.name, "a.cvc"),
    ...target.preamble,
    "\t.data",
    data,
    "\t.text",
    "\t.globl\tmain",
    "main:",
  ];
  const lines = [...header, ...code.split("\n").map((line) => `\t${line.trim()}`), ...runtime];
  const listing = lines.map((text) => ({ text }));
  return listingText(target.dialect ? layOutImage(inSpimDialect(listing), []).listing : listing);
}

const newline = "li $4,1\njal @printNewlines";
const bitsOf = (value) => new Int32Array(Float32Array.of(value).buffer)[0];

/** `%f` by exact arithmetic on the bits. */
function sixDecimals(bits) {
  const exponent = (bits >>> 23) & 255;
  const fraction = bits & 0x7fffff;
  const sign = bits < 0 ? "-" : "";
  if (exponent === 255) return fraction ? "nan" : `${sign}inf`;
  const scaled = (BigInt(exponent ? fraction | 0x800000 : fraction) * 1_000_000n) << BigInt(exponent || 1);
  const [whole, rest, half] = [scaled >> 150n, scaled % (1n << 150n), 1n << 149n];
  const digits = `${whole + (rest > half || (rest === half && whole % 2n) ? 1n : 0n)}`.padStart(7, "0");
  return `${sign}${digits.slice(0, -6)}.${digits.slice(-6)}`;
}

const floats = [
  ...[0, -0, 1, 0.1, 5e-7, 1 / 128, 3 / 128, 0.9999995, 0.99999994, 9.9999995, 2 ** 31, 2 ** 31 - 128, 1e-45].map(
    bitsOf,
  ),
  ...[3.4028235e38, -1e20, Infinity, -Infinity, -1e-9].map(bitsOf),
  0x7fc00000,
  -1,
  ...fc.sample(fc.noBias(fc.integer()), { seed: 1, numRuns: 60 }),
  ...fc.sample(fc.noBias(fc.integer({ min: bitsOf(1e-7), max: bitsOf(1e7) })), { seed: 2, numRuns: 100 }),
];
const integers = [0, 7, -7, 10, 1000000, 2147483647, -2147483648];
const decimals = [
  "1.5",
  "-0.1",
  "+.5",
  "3.",
  "1e9",
  "1.8E-4",
  "0.000001e+6",
  "1e39",
  "1e-50",
  "16777217",
  "1.17549435e-38",
];
const long = ["3.14159265358979323846264338327950288419716939937510", `1${"0".repeat(400)}e-400`, "1e99999999999"];
const lines = (values) => values.map((value) => `${value}\n`).join("");
const echoInt = `jal @scanInt\nmove $4,$2\njal @printInt\n${newline}\n`;
const echoBits = `jal @scanFloat\nmfc1 $4,$f0\njal @printInt\n${newline}\n`;

const cases = [
  {
    name: "prints numbers and white space",
    body: [
      ...integers.map((value) => `li $4,${value}\njal @printInt\n${newline}`),
      ...floats.map((bits) => `li $2,${bits}\nmtc1 $2,$f12\njal @printFloat\n${newline}`),
      "li $4,3\njal @printSpaces\nli $4,-1\njal @printSpaces\nli $4,0\njal @printNewlines",
    ].join("\n"),
    output: `${lines(integers)}${lines(floats.map(sixDecimals))}   `,
  },
  {
    name: "reads numbers, and 0 at the end of the input",
    body: echoInt.repeat(5) + echoBits.repeat(decimals.length + long.length + 1) + echoInt,
    input: ` 12\t-2147483648\r\n+010 3-4 ${[...decimals, ...long].join(" ")}`,
    output: lines([12, -2147483648, 10, 3, -4, ...[...decimals, ...long].map(Number).map(bitsOf), 0, 0]),
  },
  {
    name: "reads 0 from bad input, and stays there",
    body: echoBits + echoInt + echoInt,
    input: "-x 5",
    output: "0\n0\n0\n",
  },
  {
    name: "reuses released arrays, small and large, and zeroes global ones",
    body: [3, 70000]
      .map(
        (words) => `li $4,${words}\njal @allocate\nmove $16,$2\nsw $2,${4 * words - 4}($2)
          li $4,0\njal @allocate\nmove $4,$2\njal @release\nmove $4,$16\njal @release
          li $4,3\njal @allocate\nmove $17,$2\nmove $4,$2\njal @release
          li $4,3\njal @allocate\nsubu $4,$2,$17\njal @printInt
          li $4,${words}\njal @allocateZeroed\nlw $4,${4 * words - 4}($2)\njal @printInt`,
      )
      .join("\n"),
    output: "0000",
  },
  {
    name: "reports a fault after the output",
    data: 'message: .asciiz "%d %% %d!\\n"',
    body: "li $4,5\njal @printInt\nla $4,message\nli $5,-2147483648\nli $6,42\njal @fault",
    output: "5",
    error: "-2147483648 % 42!\n",
    status: 1,
  },
];

describe.each([xgcc, qemu, spim, mars])("for $name", (real) => {
  const target = targets[real.target];
  describe.each(cases)("$name", ({ body, data, input = "", output, error = "", status = 0 }) => {
    const text = program(target, body, data);
    test("simulated", () => expect(simulated(text, input)).toMatchObject({ output, error, status, messages: [] }));
    test.skipIf(real.missing)("real", () => {
      expect(real.run([{ name: "a.s", text }], input)).toEqual({ output, messages: error, exitStatus: status });
    });
  });

  test.skipIf(real.missing)("says when an array is too large", () => {
    const outcome = real.run([{ name: "a.s", text: program(target, "li $4,500000000\njal @allocate") }], "");
    expect(outcome).toMatchObject({
      messages: "error: out of memory for an array of 500000000 elements\n",
      exitStatus: 1,
    });
  });
});
