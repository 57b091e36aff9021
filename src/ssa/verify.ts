/** What every pass may assume and must leave true. `--verify` checks it after each one, and the reader on any text. */

import { Dominators } from "../flow/dominators.js";
import type { Span } from "../source/file.js";
import {
  type Block,
  type Call,
  type Check,
  forEachIn,
  isInFrame,
  isOperation,
  type MemoryAccess,
  placesOf,
  type SsaFunction,
  type SsaModule,
  type Storage,
  type Value,
} from "./ir.js";
import { splitOffset } from "./memory.js";
import { blockName, placeType, valueName } from "./names.js";
import { operators } from "./operators.js";
import type { Place } from "./places.js";

export class SsaFault extends Error {
  constructor(
    functionName: string,
    readonly fault: string,
    readonly span: Span | undefined,
  ) {
    super(`${functionName}: ${fault}`);
  }
}

type WrittenName = (item: Value | Block) => string | undefined;

/** Throws on the first fault. `writtenName` gives the names that the user chose, if the module came from text. */
export function verifyModule(module: SsaModule, writtenName?: WrittenName): void {
  const functions = new Set(module.functions);
  const owners: Owners = new Map();
  for (const fn of module.functions) new Verifier(fn, functions, owners, writtenName).run();
}

const successorCounts = { return: 0, jump: 1, branch: 2 };
/** The routine that reports a failed check takes this many numbers. */
const MOST_CHECK_DETAILS = 2;

/** For each piece of storage, the places that its words have been accessed as: variables by offset, or one array. */
type Owners = Map<Storage, Map<number | "all", Place>>;

class Verifier {
  private readonly dominators: Dominators<Block>;
  private readonly positions = new Map<Value, number>();
  private readonly accessTypes = new Map<Value, string>();

  constructor(
    private readonly fn: SsaFunction,
    private readonly functions: ReadonlySet<SsaFunction>,
    private readonly owners: Owners,
    private readonly writtenName: WrittenName | undefined,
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
        this.verifyTypes(value);
        for (const place of placesOf(value)) this.verifyPlace(value, place);
      });
    }
  }

  private require(holds: boolean, subject: Block | Value, fault: string): void {
    if (!holds) this.fail(subject, fault);
  }

  private fail(subject: Block | Value, fault: string): never {
    const { span } = "op" in subject ? subject : subject.exit;
    throw new SsaFault(this.fn.signature.name, `${this.nameOf(subject)} ${fault}`, span);
  }

  private nameOf(item: Block | Value): string {
    if (!("op" in item)) return this.writtenName?.(item) ?? blockName(item);
    const isUnnamed = item.type === "void" || (this.writtenName && item.block);
    return (
      this.writtenName?.(item) ??
      (isUnnamed && item.block ? `the ${item.op} in ${this.nameOf(item.block)}` : valueName(item))
    );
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
    // The loop passes and the back end know only loops with one way in: the graph must be reducible.
    const { dominators } = this;
    for (const target of successors) {
      if (dominators.position(target) <= dominators.position(block) && !dominators.dominates(target, block))
        this.fail(
          block,
          `closes a loop that can be entered both at ${this.nameOf(target)} and elsewhere; a loop may have only one entrance`,
        );
    }
  }

  private verifyArguments(user: Value, block: Block): void {
    for (const [index, arg] of user.args.entries()) {
      const available =
        user.op === "phi" ? this.isAvailable(arg, block.predecessors[index].exit) : this.isAvailable(arg, user);
      if (!available || arg.replacement)
        this.fail(user, `uses ${this.nameOf(arg)}, whose definition does not dominate it`);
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

  private verifyTypes(value: Value): void {
    const given = value.args.map(({ type }): string => type);
    if (value.op === "call") this.verifyCall(value, given);
    else this.requireTypes(value, given, this.operandTypes(value));
    if (value.op === "check") this.verifyMessage(value);
    if (value.op === "load" || value.op === "store") this.verifyAccess(value);
  }

  private requireTypes(value: Value, given: readonly string[], wanted: readonly string[]): void {
    if (given.length !== wanted.length || given.some((type, index) => type !== wanted[index]))
      this.fail(value, `needs (${wanted.join(", ")}), but is given (${given.join(", ")})`);
  }

  private operandTypes(value: Exclude<Value, Call>): string[] {
    if (isOperation(value))
      return new Array<string>(operators[value.op].fold.length).fill(value.op.startsWith("f") ? "float" : "int");
    const { returnType } = this.fn.signature;
    switch (value.op) {
      case "phi":
        return value.args.map(() => value.type);
      case "load":
        this.require(value.type === contentType(value.place), value, "does not have the type of its place");
        return ["int"];
      case "store":
        return ["int", contentType(value.place)];
      case "check":
        return value.args.slice(0, 1 + MOST_CHECK_DETAILS).map(() => "int");
      case "branch":
        return ["int"];
      case "return":
        return returnType === "void" ? [] : [returnType];
      case "jump":
        return [];
      case "const":
      case "address":
      case "parameter":
      case "get":
      case "set":
        return this.fail(value, `is a ${value.op}, which belongs in no block`);
    }
  }

  private verifyCall(call: Call, types: readonly string[]): void {
    const { callee, arrays } = call;
    this.require(!types.includes("void"), call, "passes something that has no value");
    if (callee.kind === "function") this.require(this.functions.has(callee), call, "calls a function that is gone");
    const wanted =
      callee.kind === "function"
        ? callee.parameters.map(({ type, place }) => (place ? placeType(place) : type))
        : callee.parameters;
    if (!wanted) return;
    const given = types.map((type, index) => {
      const array = arrays[index];
      if (array?.kind === "variable") this.fail(call, `passes [${array.name}] as an array, which it is not`);
      if (!array && wanted[index]?.endsWith("[]"))
        this.fail(
          call,
          `must say which array argument ${index + 1} points at, as in '[a] ${this.nameOf(call.args[index])}'`,
        );
      return array && type === "int" ? placeType(array) : type;
    });
    this.requireTypes(call, given, wanted);
  }

  private verifyMessage(check: Check): void {
    const slots = check.message.match(/%.?/gs)?.filter((slot) => slot !== "%%") ?? [];
    const fits = slots.length < check.args.length && slots.every((slot) => slot === "%d");
    this.require(fits, check, "needs a value for each %d in its message, and %% for any other percent sign");
  }

  private verifyPlace(user: Value, place: Place): void {
    const isForeign = place.kind === "arrayParameter" && !this.fn.parameters.some((it) => it.place === place);
    if (isForeign) this.fail(user, `names [${place.name}], which is no parameter of this function`);
  }

  /** That an address lies in its place is a promise. This catches those that are plainly broken. */
  private verifyAccess(access: MemoryAccess): void {
    const { place, args } = access;
    const type = placeType(place).replace("[]", "");
    const earlierType = this.accessTypes.get(args[0]) ?? type;
    if (earlierType !== type) this.fail(access, `takes for ${type} an address that holds ${earlierType} elsewhere`);
    this.accessTypes.set(args[0], type);

    const { base, offset } = splitOffset(args[0]);
    if (base.op !== "address" || place.kind === "arrayParameter") return;
    const { storage } = base;
    const claim = `says that ${valueName(base)} is in [${place.name}]`;
    if (!isInFrame(storage)) {
      this.require(place.kind !== "localArray", access, `${claim}, but data needs a place outside the function`);
      this.require(storage.linkage === "private" || place.isShared, access, `${claim}, which must then be shared`);
    }
    const owners = this.owners.get(storage) ?? new Map<number | "all", Place>();
    const part = place.kind === "variable" ? offset : "all";
    const [anyOwner] = owners.values();
    const owner = owners.get(part) ?? owners.get("all") ?? (part === "all" ? anyOwner : undefined) ?? place;
    if (owner !== place) this.fail(access, `${claim}, but elsewhere it is in another place, [${owner.name}]`);
    this.owners.set(storage, owners.set(part, place));
  }
}

function contentType({ type }: Place): "int" | "float" {
  return type === "float" ? "float" : "int";
}
