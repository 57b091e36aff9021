/** The built-in VM, on assembly written for it. Where the course's tools are there, `civvm` must agree. */

import { describe, expect, test } from "vitest";
import { Streams } from "../../src/simulator/streams.js";
import { loadVmProgram } from "../../src/simulator/vm/index.js";
import { Machine } from "../../src/simulator/vm/machine.js";
import { Reporter } from "../../src/source/diagnostics.js";
import { SourceFile } from "../../src/source/file.js";
import { listingText } from "../../src/source/listing.js";
import { printVmModule } from "../../src/vm/print.js";
import { readVmModule } from "../../src/vm/reader.js";
import { isVmAssembly } from "../../src/vm/recognise.js";
import { verifyVmModule } from "../../src/vm/verify.js";
import { comparable, onBuiltIn, onCivvm, toolsMissing } from "./tools.js";

const imports =
  '.importfun "printInt" void int|.importfun "printFloat" void float|.importfun "scanInt" int|.importfun "scanFloat" float';

/** `|` ends a line. The code starts on line 2. */
const lines = (text) => `${text.replaceAll("|", "\n")}\n`;
const program = (code, name = "a.s") => ({ name, text: lines(`main:|${code}|.exportfun "main" int main|${imports}`) });
const printing = (code, type = 0, rest = "") => program(`isrg|${code}|jsre ${type}|iloadc_0|ireturn|${rest}`);
const big = ".const int 2147483647";
const wide = "iloadc 0|iloadc 0|imul";

describe("values", () => {
  test.each([
    ["an int has 64 bits", printing("iloadc 0|iloadc_1|iadd", 0, big), "", "2147483648"],
    ["all of them exact", printing(wide, 0, big), "", `${(2n ** 31n - 1n) ** 2n}`],
    ["and wraps", printing(`${wide}|iloadc 0|imul`, 0, big), "", `${BigInt.asIntN(64, (2n ** 31n - 1n) ** 3n)}`],
    ["a wide int divides", printing(`${wide}|ineg|iloadc 0|idiv`, 0, big), "", "-2147483647"],
    [
      "and is kept in an array",
      printing(
        `iloadc_1|inewa|astoreg 0|${wide}|iloadc_0|aloadg 0|istorea|iloadc_0|aloadg 0|iloada`,
        0,
        `${big}|.global int[]`,
      ),
      "",
      `${(2n ** 31n - 1n) ** 2n}`,
    ],
    [
      "a remainder has the dividend's sign",
      printing("iloadc 0|iloadc 1|irem", 0, ".const int -0x7|.const int 04"),
      "",
      "-3",
    ],
    ["an int has no negative zero", printing("iloadc_0|iloadc_m1|imul|i2f", 1), "", "0.000000"],
    ["a new array holds junk", printing("iloadc_0|iloadc_1|inewa|iloada"), "", "4294967297"],
    ["a float constant is single", printing("floadc 0", 1, ".const float 16777217.0"), "", "16777216.000000"],
    ["but a sum is double", printing("floadc 0|floadc_1|fadd", 1, ".const float 0x1p24"), "", "16777217.000000"],
    ["a tie prints to even", printing("floadc 0", 1, ".const float -0.0078125"), "", "-0.007812"],
    ["a new NaN is negative", printing("floadc_0|floadc_0|fdiv|floadc_1|fadd", 1), "", "-nan"],
    ["until it is negated", printing("floadc_0|floadc_0|fdiv|fneg", 1), "", "nan"],
    ["a NaN is no int", printing("floadc 0|f2i", 0, ".const float nan"), "", "-9223372036854775808"],
    [
      "nor equal to itself",
      program(
        "floadc 0|floadc 0|fge|floadc 0|floadc 0|feq|badd|branch_f x|isrg|iloadc_1|jsre 0|x:|iloadc_0|ireturn|.const float -nan",
      ),
      "",
      "",
    ],
    ["scanInt reads 64 bits", printing("isrg|jsre 2"), " \n99999999999", "99999999999"],
    ["and gives 0 for a word", printing("isrg|jsre 2"), "x", "0"],
    ["scanFloat reads a double", printing("isrg|jsre 3", 1), "1.6777217e7", "16777217.000000"],
  ])("%s", (_, module, input, output) => {
    const outcome = onBuiltIn([module], input);
    expect(outcome).toMatchObject({ output, exitStatus: 0, messages: "" });
    if (!toolsMissing) expect(comparable(outcome)).toEqual(onCivvm([module], input));
  });
});

describe("a fault gives its line and cause", () => {
  test.each([
    ["iadd", 2, "needs an int on top of the stack, but the stack is empty"],
    ["esr 1|ireturn", 3, "the stack is empty"],
    ["floadc_1|iloadc_1|iadd", 4, "needs an int 1 place below the top of the stack, but finds a float"],
    ["iloadc_1|branch_t main", 3, "needs a bool"],
    ["esr 1|iload_0", 3, "slot 0 is read before anything is stored"],
    ["esr 1|floadc_1|fstore 0|iinc_1 0", 5, "slot 0 holds a float, not an int"],
    ["esr 1|iloadc_1|istore 1", 4, "there is no slot 1"],
    ["iloadc_1|iloadc_0|irem", 4, "division by zero"],
    ["iloadc_0|inewa", 3, "at least one element"],
    ["iloadc_1|iloadc_1|inewa|iloada", 5, "index 1 is out of bounds for an array of 1 element"],
    ["iloadc_0|iloadc_1|fnewa|iloada", 5, "an array of ints, not of floats"],
    ["iloadc_0|aloadg 0|iloada|.global int[]", 3, "has not been created"],
    ["floadc_0|fstoreg 0|.global int", 3, "global 0 has the type int, not float"],
    ["iloadc 0", 2, "there is no constant 0"],
    ["iloadc_1|jsre 0", 3, "no 'isr'"],
    ["isrg|iloadc_1|iloadc_1|jsre 0", 5, "takes 1 argument, but has 2"],
    ["isrg|floadc_1|jsre 0", 4, "finds a float"],
    ["isrg|jsr 0 f|f:|iloadn 1 0", 5, "0 functions around it"],
    ["iloadc_1", 2, "ran past the end"],
    ["return", 2, "'main' must return an int"],
  ])("%s", (code, line, cause) => {
    const { exitStatus, messages } = onBuiltIn([program(code)]);
    expect(exitStatus).toBe(255);
    expect(messages).toMatch(new RegExp(`^a.s:${line}:1: error: .*${cause}`));
    if (!toolsMissing) expect(onCivvm([program(code)]).exitStatus ?? 255).toBeGreaterThan(127);
  });

  test("and the active calls, after the output so far", () => {
    const code = "isrg|iloadc_1|jsre 0|isrg|jsr 0 f|ireturn|f:|isrg|jsr 0 g|g:|isrg|jsr 0 g";
    const { output, messages } = onBuiltIn([program(code)]);
    expect(output).toBe("1");
    expect(messages.split("\n").filter((line) => line.startsWith("a.s"))).toEqual([
      expect.stringMatching(/^a.s:13:1: error: in 'g': the stack overflows/),
      expect.stringMatching(/^a.s:13:1: note: called from 'g', 2,\d+,\d+ times$/),
      "a.s:10:1: note: called from 'f'",
      "a.s:6:1: note: called from 'main'",
    ]);
  });
});

describe("what does not assemble or link is an error at its line", () => {
  test.each([
    ["x: iloadc_0", 2, "silently drop 'iloadc_0'"],
    ["x:iloadc_0", 2, "silently drop 'iloadc_0'"],
    ["jump:", 2, "spelt like the instruction"],
    ["IADD", 2, "no instruction 'IADD'.*did you mean 'iadd'"],
    ["# comment", 2, "starts with ';'"],
    ["iinc 0, 1", 2, "not commas"],
    ["iload", 2, "needs 1 operand"],
    ["iload_0 1", 2, "one operand too many"],
    ["iload 256", 2, "the VM's limit is 255"],
    ["jump away", 2, "no label 'away'"],
    ["x:|x:", 3, "defined twice"],
    [".const int 2147483648", 2, "32 bits"],
    [".const bool 1", 2, "'1' is no bool"],
    [".global void", 2, "expected a type"],
    [".exportfun f void main", 2, "double quotes"],
    ['.importfun "printInt" void float', 2, 'no module exports.*there is "printInt" void int'],
    ['.importvar "v" int|.global float|.exportvar "v" 0', 2, "imported as int, but exported as float"],
    [`jump x|${"iloadc_0|".repeat(32768)}x:`, 2, "the VM's limit is 32,767"],
  ])("case %#", (code, line, message) => {
    const { exitStatus, messages } = onBuiltIn([program(code)]);
    expect(exitStatus).toBeUndefined();
    expect(messages).toMatch(new RegExp(`^a.s:${line}:\\d+: error: .*${message}`, "s"));
  });
});

test("initialisers run in the order of the modules, and the first of two exports wins", () => {
  const library = (digit) => ({
    name: `${digit}.s`,
    text: lines(
      `i:|isrg|iloadc 0|jsre 0|return|f:|iloadc 0|ireturn|.const int ${digit}|.exportfun "__init" void i|.exportfun "f" int f|${imports}`,
    ),
  });
  const modules = [library(7), program('isrg|jsre 0|ireturn|.importfun "f" int'), library(3)];
  expect(onBuiltIn(modules)).toMatchObject({ output: "73", exitStatus: 7 });
  if (!toolsMissing) expect(comparable(onBuiltIn(modules))).toEqual(onCivvm(modules));
});

test("a machine can be stepped, and read between steps", () => {
  const { program: loaded } = loadVmProgram([program("iloadc_1|i2f|f2i|ineg|ireturn")], new Reporter());
  const machine = new Machine(loaded, new Streams({ read: () => new Uint8Array(), write: () => true }));
  const seen = [];
  for (machine.step(); machine.exitStatus === undefined; machine.step())
    seen.push(`${machine.types[machine.height - 1]} ${machine.cells[machine.height - 1]}`);
  expect(seen).toEqual(["int 1", "float 1", "int 1", "int -1"]);
  expect(machine.exitStatus).toBe(255);
});

const read = ({ name, text }) => readVmModule(new SourceFile(name, text), new Reporter());

test("a module that is printed and read again runs the same", () => {
  const module = printing("iloadc 0|istoreg 0|iloade 0", 0, `${big}|.global int|.exportvar "g" 0|.importvar "g" int`);
  const text = listingText(printVmModule(read(module)));
  expect(onBuiltIn([{ name: "b.s", text }])).toEqual({ ...onBuiltIn([module]), output: "2147483647" });
});

test.each([
  ["iloadc_1|floadc_1|iadd|ireturn", /needs \[int,int\]/],
  ["bloadc_t|branch_t x|iloadc_0|x:|iloadc_0|ireturn", /paths meet/],
  ["iloadc_0|iloadc_0|ireturn", /left on the stack/],
  ["iloadc_0|ipop", /without a return/],
  ["iloadc_0|jsre 0|iloadc_0|ireturn", /needs \[call,int\]/],
  ["isrg|jsr 0 f|ireturn|f:|floadc_0|freturn", /holds \[float\]/],
  ["iloadc 0|ireturn|.const float 1", /no int constant/],
])("the verifier refuses %s", (code, fault) => {
  expect(() => verifyVmModule(read(program(code)))).toThrow(fault);
});

test("the VM's assembly is told from that of MIPS", () => {
  for (const text of ['.exportfun "f" void f', "  .global int[] ; a", "f:\n\tireturn"])
    expect(isVmAssembly(text)).toBe(true);
  for (const text of ["\t.global interest\n", "\t.globl main\nisr:\n\tjr $31 # .exportfun"])
    expect(isVmAssembly(text)).toBe(false);
});
