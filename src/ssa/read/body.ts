/**
 * Reads the lines between a function's braces. A name can be used above its definition, so the blocks are made first,
 * then the values, and last their arguments.
 */

import { SourceError } from "../../source/diagnostics.js";
import { addEdge, addPhi, append, removeUnreachableBlocks, setExit } from "../edit.js";
import type { Block, Exit, SsaFunction, Storage, Value, ValueType } from "../ir.js";
import { type Operator, operators } from "../operators.js";
import type { Place } from "../places.js";
import { type Line, namePattern, numberOf, Table, type Word } from "./line.js";
import { type ModuleScope, placeNamePattern, readLength, readType } from "./scope.js";

const operatorNames = Object.keys(operators) as Operator[];
const withResult = [...operatorNames, "phi", "load", "call"] as const;
const withoutResult = ["store", "call", "check", "jump", "branch", "return"] as const;

/** In words: the whole stack is not much larger. */
const FRAME_AREA_LIMIT = 2 ** 20;
/** Passes keep arrays as long as the highest id, so a number beyond this many for each line of text is not kept. */
const MOST_IDS_PER_LINE = 1000;

interface WrittenPhi {
  readonly name: Word;
  readonly line: Line;
  readonly block: Block;
  readonly edges: readonly { from: Word; value: Word }[];
}

/** The function's parameters come before its body is read, so that calls to it can be checked. */
export class FunctionReader {
  private readonly values = new Table<Value>("value");
  private readonly blocks = new Table<Block>("block");
  private readonly places: Table<Place>;
  private readonly storage: Table<Storage>;
  private readonly operands = new Map<Value, readonly Word[]>();
  private readonly phis: WrittenPhi[] = [];
  private readonly counters = new Set<string>();
  private readonly idLimit: number;

  /** `written` gets the name that the text gives to each value and block. */
  constructor(
    private readonly fn: SsaFunction,
    private readonly lines: readonly Line[],
    private readonly scope: ModuleScope,
    private readonly written: Map<Value | Block, Word>,
  ) {
    this.places = new Table("place", scope.places);
    this.storage = new Table("data or frame area", scope.storage);
    this.idLimit = MOST_IDS_PER_LINE * lines.length;
    for (const line of lines) {
      fn.valueCount = Math.max(fn.valueCount, (this.idIn(line.peek(), "v") ?? -1) + 1);
      fn.blockCount = Math.max(fn.blockCount, (this.idIn(line.peek(), "b") ?? -1) + 1);
    }
  }

  /** `int %n` or `float[] %a` */
  readParameter(line: Line): void {
    const { type, isArray } = readType(line);
    const word = line.take("a parameter such as %n", /^%[A-Za-z_][\w.]*$/);
    const name = word.text.slice(1);
    const place = isArray ? this.scope.newPlace(name, type, "arrayParameter") : undefined;
    const parameter = this.fn.create("parameter", !place && type === "float" ? "float" : "int", [], word.span, {
      name,
      place,
    });
    this.values.define(word, parameter);
    if (place) this.places.define({ ...word, text: name }, place);
    this.fn.parameters.push(parameter);
  }

  readBody(): void {
    const bodies = new Map<Block, Line[]>();
    let body: Line[] | undefined;
    for (const line of this.lines) {
      if (line.peek(1) === ":") {
        body = [];
        bodies.set(this.readLabel(line), body);
      } else if (body) body.push(line);
      else this.readDeclaration(line);
    }
    if (!body) throw new SourceError(this.fn.signature.span, "this function has no blocks");
    for (const [block, lines] of bodies) this.readBlock(block, lines);
    this.addPhis();
    for (const [value, words] of this.operands) value.args = words.map((word) => this.operand(word));
    removeUnreachableBlocks(this.fn);
  }

  /** `v7` and `b3` keep their numbers, so that the next dump can be compared with this text. */
  private idIn(name: string, prefix: "v" | "b"): number | undefined {
    const id = Number(name.slice(1));
    return name === `${prefix}${id}` && Number.isInteger(id) && id < this.idLimit ? id : undefined;
  }

  private name<T extends Value | Block>(table: Table<T>, word: Word, item: T): void {
    table.define(word, item);
    item.id = this.idIn(word.text, "op" in item ? "v" : "b") ?? item.id;
    this.written.set(item, word);
  }

  private readDeclaration(line: Line): void {
    const kind = line.oneOf("a declaration, or a label such as 'b0:'", ["place", "frame", "counters"]);
    if (kind === "place") this.scope.declarePlace(line, this.places, "localArray");
    else if (kind === "counters")
      for (const { text } of line.list("", () => line.take("a phi"))) this.counters.add(text);
    else {
      const { text, span } = line.take("the name of a frame area");
      this.storage.define({ text: `&${text}`, span }, { name: text, length: readLength(line, FRAME_AREA_LIMIT) });
      line.end();
    }
  }

  private readLabel(line: Line): Block {
    const block = this.fn.newBlock();
    const label = line.take("a label");
    this.name(this.blocks, label, block);
    block.exit.span = label.span;
    line.expect(":");
    block.isRemainder = line.accept("remainder");
    line.end();
    return block;
  }

  private readBlock(block: Block, lines: readonly Line[]): void {
    for (const [index, line] of lines.entries()) {
      const result = line.peek(1) === "=" ? line.take("the name of a value") : undefined;
      if (result && numberOf(result)) throw new SourceError(result.span, `'${result.text}' is a number, not a name`);
      if (result) line.expect("=");
      const op = readOpcode(line, result);
      if (op === "jump" || op === "branch" || op === "return") {
        this.readExit(op, line, block);
        const next = lines.at(index + 1);
        if (next) throw new SourceError(next.span, `the block has ended with its ${op}, so a label must come next`);
        return;
      }
      if (op !== "phi") {
        const value = append(block, this.readInstruction(op, line));
        if (result && value.type === "void") throw new SourceError(result.span, "this call gives no result");
        if (result) this.name(this.values, result, value);
      } else if (result) {
        if (block.values.length > 0) throw new SourceError(line.span, "a phi must come before the rest of its block");
        this.readPhi(result, line, block);
      }
    }
    throw new SourceError(
      lines.at(-1)?.span ?? block.exit.span ?? this.fn.signature.span,
      "the block ends here without a jump, branch or return",
    );
  }

  private readInstruction(op: Operator | "load" | "store" | "call" | "check", line: Line): Value {
    const { fn } = this;
    const { span } = line;
    switch (op) {
      case "load":
      case "store": {
        const place = this.readPlace(line);
        const type = op === "store" ? "void" : place.type === "float" ? "float" : "int";
        return this.using(fn.create(op, type, [], span, { place }), readOperands(line));
      }
      case "call":
        return this.readCall(line);
      case "check": {
        const words: Word[] = [];
        do {
          words.push(readOperand(line));
          if (!line.accept(",")) throw line.unexpected("',' and a message");
        } while (!line.peek().startsWith('"'));
        const message = line.string("a message").text;
        line.end();
        return this.using(fn.create(op, "void", [], span, { message }), words);
      }
      default:
        return this.using(fn.operation(op, [], span), readOperands(line));
    }
  }

  private using(value: Value, operands: readonly Word[]): Value {
    this.operands.set(value, operands);
    return value;
  }

  private readPlace(line: Line): Place {
    if (!line.accept("[")) throw line.unexpected("a place in brackets, such as [a]");
    const place = this.places.get(line.take("the name of a place", placeNamePattern));
    line.expect("]");
    return place;
  }

  private readCall(line: Line): Value {
    const { callee, returnType } = this.scope.functions.get(line.take("the name of a function", /^(?:[A-Za-z_]|\*)/));
    line.expect("(");
    const arrays: (Place | undefined)[] = [];
    const words = line.list(")", () => {
      arrays.push(line.peek() === "[" ? this.readPlace(line) : undefined);
      return readOperand(line);
    });
    line.end();
    return this.using(this.fn.create("call", returnType, [], line.span, { callee, arrays }), words);
  }

  private readExit(op: Exit["op"], line: Line, block: Block): void {
    const words = op === "return" ? readOperands(line) : op === "branch" ? [readOperand(line)] : [];
    const targets = new Set<Block>();
    if (op === "jump") targets.add(this.blocks.get(line.take("a label")));
    for (let count = op === "branch" ? 2 : 0; count > 0; count--) {
      line.expect(",");
      targets.add(this.blocks.get(line.take("a label")));
    }
    line.end();
    if (targets.has(this.fn.entry)) {
      throw new SourceError(line.span, "nothing may jump to a function's first block", {
        hint: "start with a block that only jumps there",
      });
    }
    // A branch whose two ways are the same is a jump.
    const isJump = targets.size === 1;
    setExit(this.fn, block, isJump ? "jump" : op, [], line.span);
    if (!isJump) this.using(block.exit, words);
    for (const target of targets) addEdge(block, target);
  }

  private readPhi(name: Word, line: Line, block: Block): void {
    line.expect("[");
    const edges = line.list("]", () => {
      const from = line.take("a label");
      line.expect(":");
      return { from, value: readOperand(line) };
    });
    line.end();
    this.phis.push({ name, line, block, edges });
  }

  private addPhis(): void {
    const floats = this.findFloatPhis();
    for (const { name, line, block, edges } of this.phis) {
      const incoming = new Map<Block, Word>();
      for (const { from, value } of edges) {
        const source = this.blocks.get(from);
        if (incoming.has(source)) throw new SourceError(from.span, `this phi names ${from.text} twice`);
        if (!source.successors.includes(block))
          throw new SourceError(from.span, `${from.text} does not lead to this block`);
        incoming.set(source, value);
      }
      const missing = block.predecessors.find((from) => !incoming.has(from));
      if (missing) throw new SourceError(line.span, `this phi has no value for ${this.written.get(missing)?.text}`);
      if (block.phis.length === 0) block.predecessors = [...incoming.keys()];
      const type: ValueType = floats.has(name.text) ? "float" : "int";
      const variableName = namePattern.test(line.comment) ? line.comment : "";
      const phi = addPhi(this.fn, block, [], { name: variableName, type, isCounter: this.counters.has(name.text) });
      phi.span = line.span;
      this.name(this.values, name, phi);
      this.using(
        phi,
        block.predecessors.flatMap((from) => incoming.get(from) ?? []),
      );
    }
  }

  /** A phi is a float if one reaches it, perhaps through other phis. */
  private findFloatPhis(): Set<string> {
    const floats = new Set<string>();
    const users = new Map<string, string[]>();
    for (const { name, edges } of this.phis) {
      for (const { value } of edges) {
        if ((numberOf(value) ?? this.values.find(value.text))?.type === "float") floats.add(name.text);
        const known = users.get(value.text) ?? [];
        known.push(name.text);
        users.set(value.text, known);
      }
    }
    for (const name of floats) for (const user of users.get(name) ?? []) floats.add(user);
    return floats;
  }

  private operand(word: Word): Value {
    const constant = numberOf(word);
    if (constant) return this.fn.constant(constant.type, constant.number);
    return word.text.startsWith("&") ? this.fn.address(this.storage.get(word)) : this.values.get(word);
  }
}

function readOpcode(line: Line, result: Word | undefined): (typeof withResult | typeof withoutResult)[number] {
  const [fitting, others]: (readonly string[])[] = result ? [withResult, withoutResult] : [withoutResult, withResult];
  const op = line.peek();
  if (others.includes(op) && !fitting.includes(op))
    throw new SourceError(
      line.span,
      result ? `a ${op} gives no result` : `the result needs a name, as in 'v1 = ${op} ...'`,
    );
  return line.oneOf("an instruction", result ? withResult : withoutResult);
}

function readOperand(line: Line): Word {
  return line.take("a value", /^[%&-]?[\w.]/);
}

function readOperands(line: Line): Word[] {
  return line.list("", () => readOperand(line));
}
