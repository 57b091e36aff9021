/** Reading assembly, the analyses, each rule on its own example, and the frames that must stay in memory. */

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { availableExpressions } from "../../src/mips/analysis/available.js";
import { liveness } from "../../src/mips/analysis/liveness.js";
import { reachingDefinitions } from "../../src/mips/analysis/reaching.js";
import { functionsOf } from "../../src/mips/code.js";
import { targets } from "../../src/mips/targets.js";
import { instructionText } from "../../src/mips/writer.js";
import { backwardRules } from "../../src/phases/peephole/backward.js";
import { forwardRules } from "../../src/phases/peephole/forward.js";
import { jumpRules } from "../../src/phases/peephole/jumps.js";
import { read } from "../../src/phases/read.js";
import { Reporter } from "../../src/source/diagnostics.js";
import { SourceFile } from "../../src/source/file.js";
import { compileVerified } from "../support/compiler.js";
import { readIfPresent, samplesIn } from "../support/samples.js";
import { optimised, simulated } from "./helpers.js";

/** On one line, without comments. */
const compact = (text) =>
  text
    .replace(/#.*/g, "")
    .trim()
    .replace(/:\s+/g, ": ")
    .replace(/\s*\n\s*/g, "; ")
    .replace(/\t/g, " ");

function rewritten(code, options = {}) {
  const text = optimised(`f: ${code}; jr $31`, {
    optimize: 1,
    disablePhases: ["reschedule"],
    annotate: true,
    ...options,
  });
  return { text, code: compact(text).replace(/^f: |(; | ?)jr \$31$/g, "") };
}

describe("the rules, by their examples in the manual", () => {
  const manual = readFileSync(new URL("../../docs/assembly.md", import.meta.url), "utf8");
  const rows = Array.from(manual.matchAll(/^\| ([a-z ]+?) +\| `(.*?)` +\| (?:`(.*?)`|nothing) +\|$/gm), (row) =>
    row.slice(1),
  );

  test("every rule has one", () => {
    const names = [...jumpRules, ...forwardRules, ...backwardRules].map(({ name }) => name);
    expect(rows.map(([name]) => name)).toEqual(expect.arrayContaining(names));
  });
  test.each(rows)("%s", (name, before, after = "") => {
    const { text, code } = rewritten(before);
    expect(code).toBe(after);
    expect(text).toContain(`# ${name}: `);
  });
});

describe("what no rule may do", () => {
  test.each([
    ["load across a store that may alias", "lw $2,0($4); sw $6,0($5); lw $3,0($4)"],
    ["load across a store of one of its bytes", "lw $2,0($4); sb $6,3($4); lw $3,0($4)"],
    ["assume that hand-written symbols lie apart", ".comm a,8; lw $2,b; sw $6,a+4; lw $3,b"],
    ["use a copy from only one path", "beq $6,$0,L; move $4,$5; L: lw $2,0($4)"],
    ["make a load overwrite the base of a symbol", "lw $2,table($3); move $3,$2; li $2,0"],
    ["drop a value that a call to other code keeps", "li $8,1; jal g; addu $2,$2,$8"],
    ["drop a value that a callee takes from $16", "li $16,1; jal g; li $16,2; jr $31; g: addu $2,$16,1"],
    ["keep a value that a callee leaves in $16", "li $16,1; jal g; move $2,$16; jr $31; g: addu $16,$16,5"],
    ["move across an unknown instruction", "li $8,1; frob $9; li $8,1; frob $9"],
    ["touch a function that uses $1", "move $1,$4; move $2,$2"],
  ])("%s", (_, code) => expect(rewritten(code).code).toBe(code));

  test("drop or merge volatile accesses", () => {
    const text = "f:\n#.set volatile\nlw $8,0($4)\nlw $8,0($4)\n#.set novolatile\njr $31\n";
    expect(optimised(optimised(text)).match(/lw/g)).toHaveLength(2);
  });
  test("add two registers in an address on another target", () => {
    expect(rewritten("addu $8,$4,$5; lw $2,0($8)", { target: "linux" }).code).toBe("addu $8,$4,$5; lw $2,0($8)");
  });
});

describe("stack slots", () => {
  /** Four words of locals, from 16 up. The one at 24 counts a loop. */
  const withFrame = (body, flag = "-O0") => `# Cc1 arguments\n# -quiet ${flag} -o\ngcc2_compiled.:
    .rdata\n$LC0:\n.ascii "%d\\000"\n$LC1:\n.ascii "%s\\000"\n$LC2:\n.ascii "%d %lf\\000"\n.text\n.ent f\nf:
    .frame $fp,40,$31 # vars= 16, regs= 2/0, args= 16, extra= 0
    subu $sp,$sp,40; sw $31,36($sp); sw $fp,32($sp); move $fp,$sp; sw $4,24($fp)
    L: nop\n${body}\nlw $2,24($fp); subu $2,$2,1; sw $2,24($fp); bgtz $2,L
    move $sp,$fp; lw $31,36($sp); lw $fp,32($sp); addu $sp,$sp,40; j $31\n.end f\n`;
  const loadsCounter = (...parts) => /^L:.*lw\t\$\d+,\d+\(\$(sp|fp|30)\).*bgtz/ms.test(optimised(withFrame(...parts)));
  const indexed = (index, offset) => `jal g; ${index}; sll $2,$2,2; addu $2,$2,$fp; sw $0,${offset}($2)`;
  const extents = (arrayBytes) =>
    `.def w; .val -24; .scl 1; .size ${arrayBytes}; .type 0x34; .endef
     ${arrayBytes > 8 ? "" : ".def i; .val -16; .scl 1; .type 0x4; .endef"}\n`;

  test.each([
    ["across a call", "jal g"],
    ["across alloca", "subu $sp,$sp,$4; addu $4,$sp,16; jal g"],
    ["if a part of one is read", "lbu $4,25($fp); jal g"],
    ["below a variable whose address is passed on", "addu $4,$fp,28; jal g"],
    ["above a number that scanf reads", "la $4,$LC0; addu $5,$fp,20; jal scanf"],
    ["beyond the range of an index", indexed("and $2,$2,1", 16)],
    ["beside an array whose extent is given", extents(8) + indexed("nop", 16)],
    ["above a variable whose extent is given", `${extents(8)}addu $4,$fp,16; jal g`],
  ])("go into registers %s", (_, body) => expect(loadsCounter(body)).toBe(false));

  test.each([
    ["an address below is passed on", "addu $4,$fp,16; jal g"],
    ["an address above is passed on by optimised code", "addu $4,$fp,28; jal g", "-O2"],
    ["scanf reads a string below", "la $4,$LC1; addu $5,$fp,16; jal scanf"],
    ["scanf reads a double over them", "la $4,$LC2; addu $5,$fp,16; addu $6,$fp,20; jal scanf"],
    ["an index may reach them", indexed("and $2,$2,3", 16)],
    ["an index may be negative", indexed("nop", 28)],
    ["they are part of an array whose extent is given", extents(16) + indexed("nop", 16)],
    ["they may be indexed by bytes", `${extents(8)}jal g; addu $2,$2,$fp; sb $0,18($2)`],
    ["alloca moves $sp, and their address is taken", "subu $sp,$sp,$4; addu $4,$fp,24; jal g"],
    ["alloca moves $sp, which also reaches one", "sw $5,24($sp); subu $sp,$sp,$4; jal g"],
    ["setjmp is called", "jal __setjmp"],
    ["one access is volatile", "#.set volatile\nsw $5,24($fp)\n#.set novolatile\njal g"],
    ["a part of one is written", "sb $5,25($fp); jal g"],
  ])("stay when %s", (_, ...parts) => expect(loadsCounter(...parts)).toBe(true));

  test("each that stays is given a reason", () => {
    const remarks = [];
    const text = withFrame("#.set volatile\nsw $5,16($fp)\n#.set novolatile\naddu $4,$fp,24; jal g");
    compileVerified({ name: "a.s", text }, {}, { remark: (_phase, _span, message) => remarks.push(message) });
    expect(remarks).toEqual([
      expect.stringMatching(/slot at 16 .* it is volatile/),
      expect.stringMatching(/slot at 24 .* is passed on/),
    ]);
  });

  test("the arguments of a call stay", () => {
    expect(optimised(withFrame("sw $5,12($sp); lw $7,12($sp); jal g"))).toMatch(/sw\t\$\d+,12\(\$sp\)/);
  });

  const loopOf = (body) => /^(\S+):\n((?:\t.*\n)*?)\tbgtz\t.*,\1\n/m.exec(optimised(withFrame(body)))[2];
  test("a product of the counter becomes a sum", () => {
    expect(loopOf("lw $2,24($fp); mult $2,$5; mflo $2; sw $2,0($6)")).not.toMatch(/mul/);
  });
  test("a load leaves its loop only if no store can change it", () => {
    const body = (array) => `lw $2,n; lw $3,24($fp); ${array}; addu $3,$3,$8; sb $2,0($3)`;
    expect(loopOf(body("la $8,table"))).not.toMatch(/lw/);
    expect(loopOf(body("move $8,$5"))).toMatch(/lw/);
  });
  test("go into registers though a local may be read before it is set", () => {
    expect(loadsCounter("addu $4,$8,1; jal g", "-O2")).toBe(false);
  });

  const withLeaf = (body, leaf, flag) => `${withFrame(body, flag)}.ent g\ng:
    .frame $sp,0,$31 # vars= 0, regs= 0/0, args= 0, extra= 0
    ${leaf}; j $31\n.end g\n`;
  test("a small leaf goes in line, unless xgcc has optimised the file", () => {
    const text = (flag) => optimised(withLeaf("jal g; sw $2,x", "lw $2,y", flag));
    expect(text("-O0")).not.toMatch(/jal/);
    expect(text("-O2")).toMatch(/jal/);
  });
  test("a result that no caller reads is dropped, unless other code may call too", () => {
    const text = (more) => optimised(withLeaf("jal g; sw $2,x; jal h", "li $2,5; li $3,77", "-O2") + more);
    expect(text("")).not.toMatch(/77/);
    for (const more of [".globl g", ".data; .word g"]) expect(text(more)).toMatch(/77/);
  });
  test("sqrt is computed in line, and still called for what has no root", () => {
    expect(optimised(withFrame("l.d $f12,x; jal sqrt; s.d $f0,x"))).toMatch(/sqrt\.d.*c\.eq\.d.*jal\tsqrt/s);
  });
});

describe("the reader", () => {
  const messages = (text) =>
    compile(text, { fileName: "a.s" }).diagnostics.map(
      ({ line, column, severity, message }) => `${line}:${column} ${severity} ${message}`,
    );

  test.each([
    ["f:\n  addu $2,$3,$4,$5", /^2:3 error 'addu' takes 3 operands, not 4/],
    ["f: lw $2,4($f2)", /^1:4 error expected an integer register/],
    ["f: li $2,12x", /^1:4 error expected a number/],
    ["f: l.d $f1,0($4)", /^1:4 error a pair starts at an even register/],
    ["f: nop\nf: nop", /^2:1 error 'f' is defined twice/],
    ['.ascii "open', /^1:1 error this string has no closing quote/],
    ["(((", /^1:1 error expected an instruction/],
    ["f: frob $2", /^1:4 warning unknown instruction 'frob'/],
  ])("%j", (text, message) => expect(messages(text)).toEqual([expect.stringMatching(message)]));

  test("keeps data and strings as they are", () => {
    const text = '\t.data\ns:\n\t.ascii\t"a; b # c\\""\t# d\n\t.word\ts+4\n';
    expect(optimised(text)).toBe(text);
  });

  test.each(samplesIn("examples").filter(({ fault }) => !fault))("takes back what civicc made of $name", (sample) => {
    const texts = sample.modules.map(
      ({ name, text }) => compile(text, { fileName: name, readFile: readIfPresent }).assembly,
    );
    expect(
      simulated(
        texts.map((text) => optimised(text)),
        sample.input,
      ).output,
    ).toBe(Buffer.from(sample.output).toString("latin1"));
  });
});

describe("the analyses, on a loop", () => {
  const text = "f: li $2,0; addu $3,$4,$5; L: addu $2,$2,$3; lw $6,0($4); sw $2,0($7); subu $5,$5,1; bgtz $5,L; j $31";
  const [fn] = functionsOf(read(new SourceFile("a.s", text), { reporter: new Reporter(), target: targets.xgcc }));
  const loop = fn.blocks[1].id;
  const show = ({ instruction }) => compact(instructionText(instruction));

  test("liveness", () => {
    const facts = liveness(fn)[loop];
    const integers = (set) => set.members().filter((register) => register < 31);
    expect([facts.gen, facts.kill, facts.in].map(integers)).toEqual([
      [2, 3, 4, 5, 7],
      [2, 5, 6],
      [2, 3, 4, 5, 7],
    ]);
  });
  test("reaching definitions", () => {
    const { definitions, blocks } = reachingDefinitions(fn);
    const ofResult = (set) =>
      set
        .members()
        .map((id) => definitions[id])
        .filter(({ register }) => register === 2);
    expect(ofResult(blocks[loop].in).map(show)).toEqual(["li $2,0", "addu $2,$2,$3"]);
    expect(ofResult(blocks[loop].out).map(show)).toEqual(["addu $2,$2,$3"]);
  });
  test("available expressions", () => {
    const { facts, blocks } = availableExpressions(fn);
    const listed = (set) => set.members().map((id) => show(facts[id]));
    expect(listed(blocks[0].out)).toEqual(["li $2,0", "addu $3,$4,$5"]);
    expect(listed(blocks[loop].in)).toEqual([]);
    expect(listed(blocks[loop].out)).toEqual(["lw $2,0($7)"]);
  });
});
