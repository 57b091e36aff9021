/** The point in a function at which the next value goes. */

import type { Span } from "../../source/file.js";
import { append, branch, jump, setExit } from "../../ssa/edit.js";
import type { Block, Call, SsaFunction, Value, ValueType, Variable } from "../../ssa/ir.js";
import type { Place } from "../../ssa/memory.js";
import type { Operator } from "../../ssa/operators.js";
import { getVariable, setVariable } from "../../ssa/variables.js";

export class Cursor {
  block: Block;

  constructor(readonly fn: SsaFunction) {
    this.block = fn.newBlock();
  }

  operation(op: Operator, span: Span, ...args: Value[]): Value {
    return append(this.block, this.fn.operation(op, args, span));
  }

  get(variable: Variable): Value {
    return append(this.block, getVariable(this.fn, variable));
  }

  set(variable: Variable, value: Value): void {
    append(this.block, setVariable(this.fn, variable, value));
  }

  load(place: Place, address: Value, span: Span): Value {
    return append(
      this.block,
      this.fn.create("load", place.type === "float" ? "float" : "int", [address], span, { place }),
    );
  }

  store(place: Place, address: Value, value: Value, span: Span): void {
    append(this.block, this.fn.create("store", "void", [address, value], span, { place }));
  }

  call(callee: Call["callee"], type: ValueType, args: Value[], span: Span, arrays: Call["arrays"] = []): Value {
    return append(this.block, this.fn.create("call", type, args, span, { callee, arrays }));
  }

  check(condition: Value, message: string, span: Span, ...details: Value[]): void {
    append(this.block, this.fn.create("check", "void", [condition, ...details], span, { message }));
  }

  jump(target: Block, span: Span): void {
    this.block.exit.span = span;
    jump(this.fn, this.block, target);
  }

  branch(condition: Value, yes: Block, no: Block, span: Span): void {
    branch(this.fn, this.block, condition, yes, no, span);
  }

  /** Whatever follows goes into a block that nothing reaches. */
  return(value: Value | undefined, span: Span): void {
    setExit(this.fn, this.block, "return", value ? [value] : [], span);
    this.block = this.fn.newBlock();
  }

  when(condition: Value, span: Span, build: () => void): void {
    const [inside, after] = [this.fn.newBlock(), this.fn.newBlock()];
    this.branch(condition, inside, after, span);
    this.block = inside;
    build();
    this.jump(after, span);
    this.block = after;
  }
}
