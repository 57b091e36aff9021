/** Random functions in assembly, and a `main` that calls one and prints all that a caller can see of its work. */

import fc from "fast-check";

const pick = (...choices) => fc.constantFrom(...choices);
/** Joins generated and fixed pieces of text. */
const text = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const integers = ["$2", "$3", "$4", "$5", "$8", "$16"];
const floats = ["$f0", "$f2", "$f4", "$f12", "$f20"];
const to = pick(...integers);
const from = pick(...integers, "$0");
const float = pick(...floats);
const number = pick(0, 0, 1, -1, 2, 4, 8, 31, 255, 32767, -32768, 65535, 65536, 123456789, -2147483648);
const condition = fc.oneof(
  text`${pick("beq", "bne", "blt", "bgeu")} ${from},${fc.oneof(from, number)},`,
  text`${pick("bltz", "blez", "bgtz", "bgez")} ${from},`,
  text`${pick("slt", "sltu", "xor", "subu")} $8,${from},${fc.oneof(from, pick(0, 1))}\n${pick("beq", "bne")} $8,$0,`,
  text`c.lt.d ${float},${float}\n${pick("bc1t", "bc1f")} `,
);

/** `$17` points at `cells`. The frame's variables lie from 16 to 64, and the fifth argument at 112. */
function instructions(takesAddress) {
  const inCells = (...offsets) => text`${pick(...offsets)}($17)`;
  const inFrame = (...offsets) => text`${pick(...offsets)}($fp)`;
  const word = fc.oneof(inCells(0, 4, 8), inFrame(16, 20, 24, 28, 112), pick("cells", "cells+4", "other"));
  const double = fc.oneof(inCells(8, 16), inFrame(32, 40), pick("cells+16"));
  const small = fc.oneof(inCells(0, 2, 10), inFrame(24, 26, 48, 48));
  const pointer = takesAddress ? pick("$17,0", "$17,4", "$fp,16", "$fp,20") : pick("$17,0", "$17,4");
  const counter = inFrame(56, 60);
  const array = takesAddress ? pick("$17", "$fp\naddu $9,$9,16") : pick("$17");
  return fc.oneof(
    text`${pick("addu", "subu", "and", "or", "xor", "slt", "sltu")} ${to},${from},${fc.oneof(from, number)}`,
    text`${pick("sll", "srl", "sra")} ${to},${from},${fc.oneof(from, pick(0, 1, 2, 16, 31))}`,
    text`move ${to},${from}`,
    text`li ${to},${number}`,
    text`lw ${to},${word}`,
    text`sw ${from},${word}`,
    fc.oneof(
      text`${pick("mult", "multu")} ${from},${from}\n${pick("", "mfhi $3\n")}mflo ${to}`,
      text`and $9,${from},255\nor $9,$9,1\n${pick("div", "rem", "divu")} ${to},${from},$9`,
      text`${pick("lb", "lbu", "lh", "lhu", "sb", "sh")} ${to},${small}`,
      text`${pick("lwl", "lwr", "swl", "swr")} ${to},${small}`,
    ),
    fc.oneof(
      text`addu $9,${pointer}\n${pick("lw", "sw")} ${to},${pick(0, 4)}($9)`,
      text`and $9,${from},4\naddu $9,$9,$17\n${pick("lw", "sw")} ${to},0($9)`,
      text`addu $6,${pointer}\nmove $4,${from}\njal callee\n${pick(afterCall)}`,
      text`and $9,${from},8\naddu $9,$9,8\nsubu $sp,$sp,$9\naddu $9,$sp,16\nsw ${from},0($9)\nlw ${to},0($9)`,
      text`${pick("dlw", "dsw")} ${pick("$2", "$4")},${double}`,
    ),
    // The loops' counters are 0 to 3.
    fc.oneof(
      text`lw $9,${counter}\nsll $9,$9,2\naddu $9,$9,${array}\n${pick("lw", "sw", "lbu", "sh")} ${to},${pick(0, 4)}($9)`,
      text`lw $9,${counter}\naddu $9,$9,${number}\nmult $9,${pick("$16", "$8")}\nmflo ${to}`,
      text`lw $9,${counter}\nsll $9,$9,2\n${pick("lw", "sw")} ${to},cells($9)`,
      text`sll $9,${from},${pick(16, 16, 24)}\n${pick("sra", "srl")} ${to},$9,${pick(16, 16, 24)}`,
      text`${pick("srl", "sra")} $9,${from},${pick(1, 8, 24)}\nand $9,$9,${pick(255, 65535, 6)}\nsll ${to},$9,2`,
    ),
    fc.oneof(
      text`${pick("l.d", "s.d")} ${float},${double}`,
      text`dsz ${double}`,
      text`${pick("add.d", "sub.d")} ${float},${float},${float}`,
      text`${pick("mov.d", "neg.d")} ${float},${float}`,
      text`mtc1 ${from},$f6\ncvt.d.w ${float},$f6`,
      text`${pick("dmfc1", "dmtc1")} ${pick("$2", "$4")},${float}`,
      text`l.s $f6,${word}\nmov.s $f8,$f6\n${fc.oneof(text`s.s $f8,${word}`, text`mfc1 ${to},$f8`)}`,
    ),
  );
}

/** A call leaves these undefined, so they get new values. */
const afterCall = "move $3,$2\nli $4,4\nli $5,5\nli $8,8\nl.d $f2,one\nl.d $f4,one\nl.d $f12,one\nl.d $f0,one";

/** Each depth has its own numbered labels, and its own loop counter. */
function body(takesAddress, depth) {
  const simple = instructions(takesAddress);
  if (depth === 0) return fc.array(simple, { maxLength: 6 }).map((lines) => lines.join("\n"));
  const inner = body(takesAddress, depth - 1);
  const counter = pick(`${52 + 4 * depth}($fp)`);
  const [a, b] = [pick(`${depth}1`), pick(`${depth}2`)];
  const compound = fc.oneof(
    text`${condition}${a}f\n${inner}\n${a}:`,
    text`${condition}${a}f\nj ${b}f\n${a}:\n${inner}\n${b}:`,
    text`${condition}${a}f\n${inner}\nj ${b}f\n${inner}\n${a}:\n${inner}\n${b}:`,
    text`${condition}$Lend`,
    text`sw $0,${counter}\n${a}:\nlw $9,${counter}\nslt $9,$9,3\nbeq $9,$0,${b}f\n${inner}
      lw $9,${counter}\naddu $9,$9,1\nsw $9,${counter}\nj ${a}b\n${b}:`,
    text`and $9,${from},3\nsw $9,${counter}\n${a}:\nlw $9,${counter}\nblez $9,${b}f\n${inner}
      lw $9,${counter}\nsubu $9,$9,1\nsw $9,${counter}\nj ${a}b\n${b}:`,
  );
  const statement = fc.oneof({ weight: 3, arbitrary: simple }, { weight: 1, arbitrary: compound });
  return fc.array(statement, { maxLength: 14, size: "max" }).map((lines) => lines.join("\n"));
}

const print = (register) => `move $5,${register}\nla $4,format\njal printf`;
const words = (count, line) => Array.from({ length: count }, (_, index) => line(4 * index)).join("\n");

function program(code, [first, second, level]) {
  return `# Cc1 arguments
# -quiet ${level} -o
gcc2_compiled.:
.data
one: .word 0,0x3ff00000
cells: .word 11,22,33,0x40000000,55,0x40100000
other: .word 77
seen: .space 32
format: .asciiz "%d "
.text
.ent callee
callee: lw $2,0($6)\naddu $2,$2,$4\nsw $2,0($6)\nsw $4,other\nj $31
.end callee
.ent f
f:
.frame $fp,96,$31 # vars= 48, regs= 4/1, args= 16, extra= 0
subu $sp,$sp,96\nsw $31,92($sp)\nsw $fp,88($sp)\nsw $17,84($sp)\nsw $16,80($sp)\ns.d $f20,72($sp)\nmove $fp,$sp
la $17,cells\nmove $2,$4\nmove $3,$5\nli $8,8\nli $16,16
${floats.map((register) => `l.d ${register},one`).join("\n")}
sw $4,16($fp)\nsw $5,20($fp)\nsw $0,24($fp)\nsw $4,28($fp)\ns.d $f0,32($fp)\ndsz 40($fp)\nsw $5,48($fp)
sw $0,56($fp)\nsw $0,60($fp)
${code}
$Lend:
lw $9,16($fp)\nxor $2,$2,$9\nxor $2,$2,$4\nxor $3,$3,$8\nxor $3,$3,$16
move $sp,$fp\nlw $31,92($sp)\nlw $fp,88($sp)\nlw $17,84($sp)\nlw $16,80($sp)\nl.d $f20,72($sp)\naddu $sp,$sp,96
j $31
.end f
.globl main
.ent main
main:
#APP
subu $sp,$sp,24
${words(8, (offset) => `li $${16 + offset / 4},${1000 + offset}`)}
li $fp,30\nl.d $f20,one\nl.d $f22,one\nli $4,${first}\nli $5,${second}\nsw $5,16($sp)
jal f
sw $2,seen\nsw $3,seen+4\ns.d $f0,seen+8\ns.d $f20,seen+16\ns.d $f22,seen+24
${words(8, (offset) => print(`$${16 + offset / 4}`))}
${print("$fp")}\n${print("$sp")}
${words(15, (offset) => `lw $5,cells+${offset}\n${print("$5")}`)}
li $4,0\njal exit
.end main
`;
}

export const randomProgram = fc
  .tuple(fc.oneof(body(false, 2), body(false, 2), body(true, 2)), fc.tuple(number, fc.integer(), pick("-O0", "-O2")))
  .map(([code, inputs]) => program(code, inputs));
