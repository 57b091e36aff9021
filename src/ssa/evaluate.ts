/** Runs a call at compile time, for as long as it only computes. */

import { isOperation, type SsaFunction, type Value } from "./ir.js";
import { operators } from "./operators.js";

/** In values: for one call, and for a module. A longer computation is left for the program. */
const fuel = { call: 20_000, module: 200_000 };
const DEEPEST_RECURSION = 200;

export class Evaluator {
  private spent = 0;
  private limit = 0;

  /** `undefined` if the call touches memory, leaves the module, faults or takes too long. */
  resultOf(fn: SsaFunction, args: readonly number[]): number | undefined {
    this.limit = Math.min(this.spent + fuel.call, fuel.module);
    return this.run(fn, args, 0);
  }

  private run(fn: SsaFunction, args: readonly number[], depth: number): number | undefined {
    const known = new Map<Value, number>(fn.parameters.map((parameter, index) => [parameter, args[index]]));
    const read = (values: readonly Value[]): number[] | undefined => {
      const numbers = values.flatMap((value) => (value.op === "const" ? value.constant : (known.get(value) ?? [])));
      return numbers.length === values.length ? numbers : undefined;
    };
    for (let block = fn.entry; this.spent < this.limit && depth < DEEPEST_RECURSION; ) {
      this.spent += block.values.length + 1;
      for (const value of block.values) {
        const operands = read(value.args);
        const result = operands && this.compute(value, operands, depth);
        if (result === undefined) return undefined;
        known.set(value, result);
      }
      const { exit, successors } = block;
      const operands = read(exit.args);
      if (!operands || exit.op === "return") return operands && (operands[0] ?? 0);
      const next = successors[operands[0] === 0 ? 1 : 0];
      const edge = next.predecessors.indexOf(block);
      const incoming = read(next.phis.map((phi) => phi.args[edge]));
      if (!incoming) return undefined;
      for (const [index, phi] of next.phis.entries()) known.set(phi, incoming[index]);
      block = next;
    }
    return undefined;
  }

  private compute(value: Value, operands: readonly number[], depth: number): number | undefined {
    const [left, right = left] = operands;
    if (isOperation(value)) return operators[value.op].fold(left, right);
    if (value.op === "check") return left === 0 ? undefined : 0;
    return value.op === "call" && value.callee.kind === "function"
      ? this.run(value.callee, operands, depth + 1)
      : undefined;
  }
}
