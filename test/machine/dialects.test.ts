/** Assembly by people and by other compilers: what the optimiser may assume of it, and what the simulator says of it. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { compile, run } from "../../src/index.js";
import { mars, qemu, spim, xgcc } from "../support/machines.js";
import { optimised, simulated } from "./helpers.js";

const LIMIT = 100_000;

const fault = (name) => readFileSync(join(import.meta.dirname, "faults", name), "utf8");
const lines = (text) => `${text.replace(/;\s+/g, "\n")}\n`;
const runOn = (machine, text, ...others) => machine.run([{ name: "a.s", text }, ...others], "");
const messagesOf = (text, options = {}) =>
  compile(text, { fileName: "a.s", ...options }).diagnostics.map((it) => `${it.line}: ${it.severity}: ${it.message}`);

const show = "li $v0,1; syscall; li $a0,' '; li $v0,11; syscall";
const exit = "li $v0,10; syscall";
/** Prints `$a0` after each piece. */
const printing = (...pieces) => `main: ${pieces.map((piece) => `${piece}; ${show}`).join("; ")}; ${exit}`;

describe.each([
  [
    spim,
    [
      ["the target that the text shows", fault("spim-default-target.s"), "7"],
      ["arguments and a result on the stack", fault("stack-result.s"), "42"],
      ["an argument of a system call, kept across a call", fault("syscall-kept.s"), "5"],
      ["an argument of a system call, as a result", fault("syscall-result.s"), "42"],
      ["pseudo-instructions", fault("pseudo.s"), "-2 -2 -4 17 -5 -6 1073741825 1 -2 -85 305463295 101 a#b\n"],
      ["results in any register", `${printing("jal f; addu $a0,$t9,$k0")}; f: li $t9,3; li $k0,4; jr $ra`, "7 "],
      ["a result in lo", `${printing("jal f; mflo $a0")}; f: li $t0,6; mul $t1,$t0,4; jr $ra`, "24 "],
      [
        "a result in the float flag",
        `${printing("li $a0,1; jal f; bc1t L; li $a0,2; L: nop")}; f: c.eq.s $f2,$f2; jr $ra`,
        "1 ",
      ],
      ["hi after a mul by a power of two", printing("li $t0,-17; mul $t1,$t0,0x40000000; mfhi $a0"), "-5 "],
      [
        "a function that runs on into another",
        `${printing("jal f")}; jal g; f: li $t3,8; g: move $a0,$t3; jr $ra`,
        "8 ",
      ],
      [
        "a certain branch into another function",
        `${printing("jal f")}; jal g; f: li $t3,9; li $t0,0; beq $t0,$0,in; jr $ra; g: li $t3,1; in: move $a0,$t3; jr $ra`,
        "9 ",
      ],
      ["a return to a label", printing("la $ra,back; li $t5,4; jr $ra; li $t5,5; back: move $a0,$t5"), "4 "],
      [
        "a return past the caller",
        `${printing("li $t2,1; jal f; move $a0,$t2")}; f: move $s0,$ra; jal g; li $t2,2; jr $s0; g: li $t2,3; jr $s0`,
        "3 ",
      ],
      [
        "a table of jumps",
        printing(
          "la $t0,table; addiu $t0,$t0,4; jr $t0; table: j one; j two; one: li $a0,1; j out; two: li $a0,2; out: nop",
        ),
        "2 ",
      ],
      ["a skipped instruction", `${printing("li $a0,1; jal f; li $a0,2")}; f: addiu $ra,$ra,4; jr $ra`, "1 "],
      ["the stack below $sp", `${printing("jal f; lw $a0,-8($sp)")}; f: li $t0,6; sw $t0,-8($sp); jr $ra`, "6 "],
      [
        "a constant and loose operands",
        `N = 2; .data; a: .word 1 -2, N; b_: .byte '#', ';', ','; .text; ${printing("lw $a0 a + 4", "li $t0 8; lw $a0 a ($t0)", "lb $a0,b_+2", "li $a0,010")}`,
        "-2 2 44 10 ",
      ],
      [
        "addresses as numbers",
        `.data; .word 5; .data 0x10010100; x: .word 6; .text; ${printing("lui $t0,0x1001; lw $a0,0($t0)", "lw $a0,256($t0)", "li $t1,7; sw $t1,-4($gp); lw $a0,0x10007ffc")}`,
        "5 6 7 ",
      ],
      [
        "seldom used instructions",
        printing(
          "li $t0,255; clz $a0,$t0",
          "not $t1,$t0; clo $a0,$t1",
          "mult $t0,$t0; madd $t0,$t1; mflo $a0",
          "li $a0,1; movz $a0,$t0,$t0",
          "mulo $a0,$t0,$t1",
          "li.d $f0,2.5; floor.w.d $f2,$f0; mfc1 $a0,$f2",
          "addiu $sp,$sp,-16; ush $t1,1($sp); ulh $a0,1($sp)",
          "sd $t0,8($sp); ld $a0,8($sp); move $a0,$a1",
        ),
        "24 24 -255 1 -65280 2 -256 -256 ",
      ],
      ["lo after a division by zero", printing("li $t0,7; mult $t0,$t0; div $t0,$zero; mflo $a0"), "49 "],
      ["a return from main with $sp astray", `main: addi $sp,$sp,-4; li $a0,1; ${show}; jr $ra`, "1 "],
      [
        "backslashes in a string",
        String.raw`.data; s: .asciiz "/\\_\t\"\n"; .text; main: la $a0,s; li $v0,4; syscall; ${exit}`,
        '/\\\\_\t"\n',
      ],
      [
        "floats as SPIM prints them",
        `main: li.s $f1,0.1; add.s $f12,$f1,$f1; li $v0,2; syscall; li.d $f12,0.1; li $v0,3; syscall; ${exit}`,
        "0.200000000.100000000000000006",
      ],
    ],
  ],
  [
    mars,
    [
      ["a macro and a constant", fault("mars.s"), "7"],
      [
        "macros that call, leave and loop; floats; seeded random numbers",
        `.data; x: .float 0.1,; 1e10; .text
         .macro call(%f); jal %f; .end_macro
         .macro unless(%r, %to); beqz %r, %to; .end_macro
         .macro count(%n); li $a0,0; L: addi $a0,$a0,1; blt $a0,%n,L; .end_macro
         .macro tick; .data; n: .word 0; .text; lw $a0,n; addi $a0,$a0,1; sw $a0,n; .end_macro
         l.s $f12,x; li $v0,2; syscall; l.s $f12,x+4; syscall
         ${printing("call(f)", "unless($0, on); li $a0,9; on: nop", "count(3)", "li $t0,0; top: tick; bge $t0,2,out; addi $t0,$t0,1; j top; out: nop", "andi $a0,$a0,0x10001", "li $a0,1; li $a1,42; li $v0,40; syscall; li $a1,100; li $v0,42; syscall")}
         f: li $a0,4; jr $ra`,
        "0.11.0E104 32 3 3 0 30 ",
      ],
    ],
  ],
])("for $name", (machine, programs) => {
  describe.each(programs)("%s", (_, source, output) => {
    const text = source.endsWith("\n") ? source : lines(source);
    const versions = () => [text, optimised(text, { verify: true })];
    test("on the simulator", () => {
      for (const version of versions()) expect(simulated(version, "", LIMIT)).toMatchObject({ output, messages: [] });
    });
    test.skipIf(machine.missing)("on the real one", () => {
      for (const version of versions()) expect(runOn(machine, version)).toMatchObject({ output, messages: "" });
    });
  });
});

test("SPIM reads a number by the line, and leaves what a string has no room for", () => {
  const readString = "la $a0,room; li $a1,4; li $v0,8; syscall; li $v0,4; syscall";
  const [readInt, readCharacter] = [5, 12].map((number) => `li $v0,${number}; syscall; move $a0,$v0`);
  const text = lines(
    `.data; room: .space 4; .text; ${printing(`${readString}; ${readString}; ${readInt}`, readCharacter, readInt)}`,
  );
  const [input, output] = ["hello\n 42 x\nq17\n", "hello\n42 113 17 "];
  expect(simulated(text, input).output).toBe(output);
  if (!spim.missing) expect(spim.run([{ name: "a.s", text }], input).output).toBe(output);
});

describe("the output reads like the input", () => {
  const text = `.eqv STEP 4
.macro done
	li $v0, 10
	syscall
.end_macro
	.data
list:	.word 1:STEP	# four ones

	.text
main:
	li $t0, STEP	# the second
	lw $t1, list($t0)
	mul $a0, $t1, 8

	li $v0, 1
	syscall
	done
`;
  test("with its names, comments, paragraphs and macros", () => {
    expect(optimised(text, { disablePhases: ["reschedule"] })).toBe(text.replace("mul $a0, $t1, 8", "sll $a0, $t1, 3"));
  });
  test("a function that nothing calls stays", () => {
    expect(optimised(lines(`main: ${exit}; jr $ra; spare: li $v0,7; jr $ra`))).toContain("spare:\n\tli $v0,7");
  });
  test.skipIf(spim.missing)("an overflow still traps, though its result is unused", () => {
    const traps = lines(printing("li $t0,0x7fffffff; add $t1,$t0,$t0; li $a0,7; addi $a0,$t0,1"));
    const { output } = runOn(spim, optimised(traps));
    expect(output).toMatch(/overflow.*overflow.*\n7 $/s);
  });
  test("unless --target says otherwise", () => {
    const library = lines(".globl main; main: li $t0,-5; abs $v0,$t0; beqz $v0,main; movn $v0,$0,$0; jr $ra");
    expect(run(optimised(library, { target: "xgcc" }), { fileName: "a.s", target: "xgcc" }).exitStatus).toBe(5);
    expect(messagesOf(text, { target: "xgcc" })).toEqual([
      expect.stringMatching(/^\d+: error: .*system calls of spim/),
    ]);
  });
});

describe("a student's mistake", () => {
  test.each([
    ["lii $t0, 1", "unknown instruction 'lii'; did you mean 'li'?"],
    ["add $t0, $t1, $t10", "there is no register '$t10'"],
    ["add $t0, 5, $t1", "expected an integer register, not '5'"],
    ["addi $t0, $t1, $t2", "expected a number, not '$t2'"],
    ["add.s $f0, $f2, $t0", "expected a float register, not '$t0'"],
    ["lw $t0, $t1", "expected an address such as '0($t1)'"],
    ["li $t0, $t1", "'move' copies a register"],
    ["beqz $t0", "'beqz' takes 2 operands, not 1"],
    ["sll $t0, $t0, 32", "shifts by 0 to 31"],
    ["jal mian", "the label 'mian' is undefined; did you mean 'main'?"],
    ["add $t0, $s0, $s0", "arithmetic overflow: 2147483647 + 2147483647"],
    ["mulo $t0, $s0, 2", "arithmetic overflow"],
    ["div $t0, $s0, $t1", "division by zero"],
    ["lw $t0, 1($sp)", "misaligned address"],
    ["sw $t0, 0($t1)", "bad address 0x00000000"],
    ["jr $t1", "jump to the bad address"],
    ["move $t0, $t1", "ran past the end of its code"],
    [".macro open", "no '.end_macro'"],
    [".macro m; m; .end_macro; m", "uses itself"],
    [".macro m(%a); .end_macro; m", "takes 1 argument, not 0"],
  ])("%s", (line, words) => {
    const { messages } = simulated(`main: li $s0, 0x7fffffff\n${line}\n`, "", LIMIT);
    expect(messages).toEqual([expect.stringContaining(words)]);
    expect(messages[0]).toMatch(/^a\.s:2: /);
  });
});

describe("a file that cannot be treated soundly stays as it is, with one warning", () => {
  test.each([
    [".set noreorder; f: jr $31; addu $2,$4,$5; .set noreorder", "delay slots"],
    [".abicalls; f: lw $25,%call16(g)($28); lw $2,%got(x)($28); jr $25", "position-independent"],
    [".abicalls; f: la $25,g; jr $25", "position-independent"],
    ["main: lui $t0,0xffff; lw $t1,0($t0); lw $t1,0($t0)", "devices"],
    ["main: li $k0,1; .ktext 0x80000180; eret", "exceptions"],
    ["main: lw $t0,main; jr $ra", "address of code"],
  ])("%s", (source, cause) => {
    expect(optimised(lines(source))).toBe(lines(source));
    expect(messagesOf(lines(source))).toEqual([expect.stringMatching(`warning: .*${cause}`)]);
  });

  test.skipIf(qemu.missing).each(["-O2 -fno-pic -mno-abicalls", "-O0"])("from GCC %s", (options) => {
    const args = [...options.split(" "), "-w", "-S", "-xc", "-", "-o", "-"];
    const text = execFileSync("mipsel-linux-gnu-gcc", args, { input: fault("gcc12-delay-slots.c"), encoding: "utf8" });
    expect(optimised(text)).toBe(text);
    expect(simulated(text).messages).toEqual([expect.stringMatching(/delay slots|position-independent/)]);
  });
});

test("a function that other files can call keeps every register for them", () => {
  const library = optimised(lines(".globl f; f: li $9,6; addu $8,$9,$12; j $31"));
  const caller = optimised(lines(".globl main; main: move $16,$31; li $12,1; jal f; addu $2,$8,$9; jr $16"));
  expect(simulated([caller, library]).status).toBe(13);
});

describe.skipIf(xgcc.missing)("with xgcc", () => {
  const assemblyOf = (source, level) =>
    execFileSync(resolve(process.env.XGCC), [level, "-w", "-S", "-xc", "-", "-o", "-"], { input: source }).toString();
  const table = { name: "table.c", text: "int table[4] = {10, 20, 30, 40}; double wide[2] = {1, 2};" };

  test.each([
    ["a complex double", fault("complex-double.c"), "2 4\n"],
    [
      "a complex double that is also stored, or passed on",
      `typedef __complex__ double C; C last; int n;
       C twice(C a) { return last = a + a; }
       C on(C a) { C r = twice(a); int i; for (i = 0; i < 3; i++) n += i * n + 1; return r; }
       int main() { C c = on(1 + 2i); printf("%g %g", __real__ c, __imag__ c); return 0; }`,
      "2 4",
    ],
    ["a global register", fault("global-register.c"), "1\n11\n21\n"],
    [
      "a global register that calls need not keep",
      `register int n asm("$24");
       int next(void) { int i, s = 0; for (i = 0; i < 3; i++) s += n++; return s; }
       int main() { int a, b; n = 1; a = next(); b = next(); printf("%d %d", a, b); return 0; }`,
      "6 15",
    ],
    ["an external array", fault("extern-array.c"), "31\n"],
    [
      "stores and float loads in external arrays",
      `extern int table[]; extern double wide[];
       void set(int i) { table[i] = wide[i]; table[0] = 5; }
       int main() { set(1); printf("%d %d", table[0], table[1]); return 0; }`,
      "5 2",
    ],
  ])("%s", (_, source, output) => {
    for (const level of ["-O0", "-O2"])
      expect(runOn(xgcc, optimised(assemblyOf(source, level)), table).output).toBe(output);
  });

  test("comparisons of zero with a constant", () => {
    expect(runOn(xgcc, optimised(fault("seq-zero.s"))).exitStatus).toBe(0);
    const text = ".globl main; main: li $8,0; sne $2,$8,1; bltu $4,$8,L; bgtu $8,$4,L; addu $2,$2,1; L: j $31";
    expect(runOn(xgcc, optimised(lines(text))).exitStatus).toBe(2);
  });
});
