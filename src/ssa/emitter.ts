/** Appends operations to a block, simplifying each and reusing an equal one that is already there. */

import type { Dominators } from "../flow/dominators.js";
import type { Span } from "../source/file.js";
import { append } from "./edit.js";
import type { Block, Operation, SsaFunction, Value } from "./ir.js";
import { type Operator, operators } from "./operators.js";
import { type Maker, simplify } from "./simplify.js";

const operatorNumbers = new Map(Object.keys(operators).map((op, index) => [op, index]));

export class Emitter implements Maker {
  span: Span | undefined;
  onRule: Maker["onRule"];
  private readonly known = new Map<number, Operation>();

  /** Given the dominators, it also reuses values from the blocks above. Blocks must then come in their preorder. */
  constructor(
    readonly fn: SsaFunction,
    public block: Block,
    private readonly dominators?: Dominators<Block>,
  ) {
    this.span = block.exit.span;
  }

  make(op: Operator, ...args: Value[]): Value {
    return this.find(op, args) ?? this.keep(this.fn.operation(op, args, this.span));
  }

  /** Appends an existing operation, unless another value can stand for it. */
  offer(value: Operation): Value {
    this.span = value.span;
    return this.find(value.op, value.args) ?? this.keep(value);
  }

  /** Makes an operation that is in a block already available for reuse. */
  remember(value: Operation): void {
    this.known.set(keyOf(value.op, value.args), value);
  }

  private find(op: Operator, args: Value[]): Value | undefined {
    if (operators[op].commutes && rank(args[0]) > rank(args[1])) args.reverse();
    const simpler = simplify(op, args, this);
    if (simpler) return simpler;
    const twin = this.known.get(keyOf(op, args));
    if (!twin?.block || twin.op !== op || twin.args[0] !== args[0] || twin.args[1] !== args[1]) return undefined;
    return twin.block === this.block || this.dominators?.dominates(twin.block, this.block) ? twin : undefined;
  }

  private keep(value: Operation): Value {
    this.remember(value);
    return append(this.block, value);
  }
}

/** Fixes the order of operands that commute: parameters and addresses, then the rest by age, and a constant last. */
function rank({ op, id, block }: Value): number {
  return op === "const" ? Infinity : block ? id : -1 / (id + 1);
}

/** A small integer is the quickest key. Should two operations ever share one, the earlier is merely forgotten. */
function keyOf(op: Operator, args: readonly Value[]): number {
  const mixed = Math.imul(args[0].id, 0x9e3779b1) ^ Math.imul(args[args.length - 1].id, 0x85ebca6b);
  return ((mixed >> 2) + (operatorNumbers.get(op) ?? 0)) | 0;
}
