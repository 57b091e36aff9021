/** What every pass may assume and must leave true. The tests call this after each one. */

import { Dominators } from "../flow/dominators.js";
import { type Block, forEachIn, isOperation, type SsaFunction, type SsaModule, type Value } from "./ir.js";
import { operators } from "./operators.js";
import { blockName, valueName } from "./print.js";

/** Throws on the first fault. */
export function verifyModule(module: SsaModule): void {
  const functions = new Set(module.functions);
  for (const fn of module.functions) new Verifier(fn, functions).run();
}

const successorCounts = { return: 0, jump: 1, branch: 2 };

class Verifier {
  private readonly dominators: Dominators<Block>;
  private readonly positions = new Map<Value, number>();

  constructor(
    private readonly fn: SsaFunction,
    private readonly functions: ReadonlySet<SsaFunction>,
  ) {
    this.dominators = new Dominators(fn.entry);
  }

  run(): void {
    const { fn } = this;
    this.require(fn.entry.predecessors.length === 0, fn.entry, "is the entry, yet has predecessors");
    this.require(
      this.dominators.order.length === fn.blocks.length,
      fn.entry,
      "does not reach exactly the listed blocks",
    );
    for (const block of fn.blocks) {
      this.verifyEdges(block);
      forEachIn(block, (value) => {
        this.require(value.block === block && !this.positions.has(value), value, "is not where it says it is");
        this.positions.set(value, this.positions.size);
      });
    }
    for (const block of fn.blocks) {
      forEachIn(block, (value) => {
        this.verifyArguments(value, block);
        this.require(this.isWellTyped(value), value, `is an ill-typed ${value.op}`);
      });
    }
  }

  private require(holds: boolean, subject: Block | Value, fault: string): void {
    if (holds) return;
    throw new Error(`${this.fn.signature.name}: ${"op" in subject ? valueName(subject) : blockName(subject)} ${fault}`);
  }

  private verifyEdges(block: Block): void {
    const { successors, predecessors } = block;
    this.require(successors.length === successorCounts[block.exit.op], block, "has the wrong number of successors");
    const distinct = successors[0] !== (successors[1] ?? null) && new Set(predecessors).size === predecessors.length;
    this.require(distinct, block, "has the same edge twice");
    const mutual =
      successors.every((other) => other.predecessors.includes(block)) &&
      predecessors.every((other) => other.successors.includes(block) && this.dominators.position(other) >= 0);
    this.require(mutual, block, "has an edge that its other end does not know");
    for (const phi of block.phis)
      this.require(phi.args.length === predecessors.length, phi, "needs one argument an edge");
  }

  private verifyArguments(user: Value, block: Block): void {
    for (const [index, arg] of user.args.entries()) {
      const available =
        user.op === "phi" ? this.isAvailable(arg, block.predecessors[index].exit) : this.isAvailable(arg, user);
      this.require(available && !arg.replacement, user, `uses ${valueName(arg)}, which does not dominate it`);
    }
  }

  private isAvailable(value: Value, user: Value): boolean {
    if (value.op === "const") return value === this.fn.constant(value.type, value.constant);
    if (value.op === "address") return value === this.fn.address(value.storage);
    if (value.op === "parameter") return this.fn.parameters.includes(value);
    const position = this.positions.get(value);
    if (position === undefined || !value.block || !user.block) return false;
    if (value.block === user.block) return position < (this.positions.get(user) ?? 0);
    return this.dominators.dominates(value.block, user.block);
  }

  private isWellTyped(value: Value): boolean {
    const types = value.args.map((arg) => arg.type);
    if (types.includes("void")) return false;
    if (isOperation(value)) {
      const operand = value.op.startsWith("f") ? "float" : "int";
      return types.length === operators[value.op].fold.length && types.every((type) => type === operand);
    }
    switch (value.op) {
      case "phi":
        return types.every((type) => type === value.type);
      case "load":
      case "store":
        return types[0] === "int" && ((types[1] ?? value.type) === "float") === (value.place.type === "float");
      case "call": {
        const { callee } = value;
        if (callee.kind !== "function") return true;
        return this.functions.has(callee) && `${types}` === `${callee.parameters.map(({ type }) => type)}`;
      }
      case "check":
      case "branch":
        return types[0] === "int";
      case "return":
        return (types[0] ?? "void") === this.fn.signature.returnType;
      case "jump":
        return true;
      case "const":
      case "address":
      case "parameter":
      case "get":
      case "set":
        return false;
    }
  }
}
