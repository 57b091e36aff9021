#!/usr/bin/env node
// Multiplies by a power of two with a shift:   v2 = mul v1, 8   →   v2 = shl v1, 3
//
//     civicc examples/primes.cvc --passes=examples/passes/shifts.mjs --dump-phase=examples/passes/shifts.mjs --diff

import { text } from "node:stream/consumers";

function rewrite(line) {
  const [result, , op, ...operands] = line.trim().split(/[\s,]+/);
  if (op !== "mul") return line;
  const [factor, other] = /^\d+$/.test(operands[0]) ? operands : operands.toReversed();
  const shift = Math.log2(Number(factor));
  return Number.isInteger(shift) ? `    ${result} = shl ${other}, ${shift}` : line;
}

const lines = (await text(process.stdin)).split("\n");
process.stdout.write(lines.map(rewrite).join("\n"));
