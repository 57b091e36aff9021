/**
 * Reads the text that `print.ts` writes and docs/ssa.md describes, and verifies it. What can be worked out is not in
 * the text, so that no edit can leave it untrue: which arrays reach a parameter, what a function touches, its heat.
 * The parts are in `read/`.
 */

import { SourceError } from "../source/diagnostics.js";
import type { SourceFile } from "../source/file.js";
import { type DataItem, isStartupSymbol, publicSuffix, runtimeSymbol, type SharedSymbol } from "../source/linkage.js";
import { floatBits } from "../source/numbers.js";
import { findAliases, findEffects, findHeat } from "./calls.js";
import { type Block, isExported, privateSuffix, SsaFunction, type SsaModule, type Value } from "./ir.js";
import { FunctionReader } from "./read/body.js";
import { type Line, linesOf, numberOf, Table, type Word } from "./read/line.js";
import { ModuleScope, readLength } from "./read/scope.js";
import { SsaFault, verifyModule } from "./verify.js";

/** Throws a `SourceError` at the first fault. */
export function readModule(file: SourceFile): SsaModule {
  return new ModuleReader(file).read();
}

const returnTypes = ["int", "float", "void"] as const;
const variableType = String.raw`(?:int|float|bool)(?:\[,*\])?`;
const sharedType = new RegExp(
  String.raw`^(?:${variableType}|(int|float|bool|void)\(((?:${variableType}(?:, ${variableType})*)?)\))$`,
);
/** With a suffix, a label can be taken for no instruction, register or C function. */
const dataSymbol = /^[A-Za-z_][\w.]*\.[A-Za-z]\w{2,}$/;

class ModuleReader {
  private readonly shared: SharedSymbol[] = [];
  private readonly module: SsaModule = { functions: [], data: [], shared: this.shared };
  private readonly scope: ModuleScope;
  /** The lines that are still to be read, the next one last. */
  private readonly rest: Line[];
  private readonly bodies: FunctionReader[] = [];
  private readonly written = new Map<Value | Block, Word>();
  private readonly sharedSymbols = new Table<SharedSymbol>("shared symbol");
  /** The symbols whose addresses are in the data. */
  private readonly pointedAt: Word[] = [];

  constructor(private readonly file: SourceFile) {
    this.scope = new ModuleScope(file);
    this.rest = linesOf(file).reverse();
  }

  read(): SsaModule {
    const { module } = this;
    for (let line = this.rest.pop(); line; line = this.rest.pop()) this.readDeclaration(line);
    this.resolveSymbols();
    for (const body of this.bodies) body.readBody();
    this.verify();
    findAliases(module, this.scope.outside);
    findEffects(module);
    findHeat(module);
    return module;
  }

  private readDeclaration(line: Line): void {
    const { scope } = this;
    const isExportedFunction = line.peek(1) !== "data" && line.accept("export");
    if (isExportedFunction || returnTypes.some((type) => type === line.peek())) {
      this.readFunction(line, isExportedFunction);
      return;
    }
    const keywords = ["data", "export", "extern", "weak", "place", "shared", "exports", "imports"] as const;
    const keyword = line.oneOf("a function or a declaration", keywords);
    switch (keyword) {
      case "shared":
      case "place":
        if (keyword === "shared") line.expect("place");
        scope.declarePlace(line, scope.places, "globalArray", keyword === "shared");
        break;
      case "exports":
      case "imports":
        this.readShared(line, keyword === "exports" ? "export" : "import");
        break;
      default:
        if (keyword !== "data") line.expect("data");
        this.readData(line, keyword === "data" ? "private" : keyword);
    }
  }

  private readShared(line: Line, direction: SharedSymbol["direction"]): void {
    const name = readSymbol(line);
    const type = line.string("its CiviC type");
    line.end();
    const match = sharedType.exec(type.text);
    if (!match) throw new SourceError(type.span, 'expected a CiviC type, such as "int" or "void(float[,], bool)"');
    this.shared.push(
      this.sharedSymbols.define(name, { direction, symbol: name.text, type: type.text, span: line.span }),
    );
    const [, result, parameters] = match;
    if (direction === "export" || !result) return;
    requirePlainName(name);
    this.scope.sharedFunctions.define(name, {
      callee: {
        kind: "extern",
        symbol: name.text,
        parameters: parameters ? parameters.split(", ").flatMap(passedAs) : [],
      },
      returnType: result === "float" || result === "void" ? result : "int",
    });
  }

  private readData(line: Line, linkage: DataItem["linkage"]): void {
    const { text: symbol, span } = readSymbol(line);
    if (!dataSymbol.test(symbol) || symbol.endsWith(publicSuffix))
      throw new SourceError(span, `the name of data needs a suffix, as in '${symbol}.var' or '${symbol}.data'`);
    const length = readLength(line);
    const words = line.accept("=") ? line.list("", () => this.readDataWord(line)) : [];
    line.end();
    if (words.length > length) throw new SourceError(span, `'${symbol}' has more words than its length of ${length}`);
    if (words.length > 0 && (linkage === "extern" || linkage === "weak"))
      throw new SourceError(span, `${linkage} data gets its content from another module`);
    if (linkage === "weak" && length !== 1) throw new SourceError(span, "weak data is one word long");
    const item = { symbol, linkage, length, words };
    this.scope.storage.define({ text: `&${symbol}`, span }, item);
    this.module.data.push(item);
  }

  private readDataWord(line: Line): number | string {
    const word = line.take("a number or a symbol", /^-?[\w.]/);
    const constant = numberOf(word);
    if (constant) return constant.type === "float" ? floatBits(constant.number) : constant.number;
    this.pointedAt.push(word);
    return word.text;
  }

  private readFunction(header: Line, isPublic: boolean): void {
    const returnType = header.oneOf("'int', 'float' or 'void'", returnTypes);
    const name = readSymbol(header);
    if (isPublic) requirePlainName(name);
    const symbol = isPublic ? name.text : name.text + privateSuffix;
    const fn = new SsaFunction({ name: name.text, symbol, span: name.span, returnType, isPublic });
    (isPublic ? this.scope.sharedFunctions : this.scope.functions).define(name, { callee: fn, returnType });
    this.module.functions.push(fn);

    const end = this.rest.findLastIndex((line) => line.peek() === "}");
    const lines = end < 0 ? [] : this.rest.splice(end + 1).reverse();
    const body = new FunctionReader(fn, lines, this.scope, this.written);
    header.expect("(");
    header.list(")", () => body.readParameter(header));
    header.expect("{");
    header.end();
    const closing = end < 0 ? undefined : this.rest.pop();
    if (!closing) throw new SourceError(name.span, "this function has no '}' on a line of its own to end it");
    closing.expect("}");
    closing.end();
    this.bodies.push(body);
  }

  private resolveSymbols(): void {
    const { functions, data } = this.module;
    const bySymbol = new Map(functions.map((fn) => [fn.signature.symbol, fn]));
    for (const { text, span } of this.pointedAt) {
      const fn = bySymbol.get(text);
      // Whoever gets hold of a function's address can call it.
      if (fn) fn.signature.isPublic = true;
      else if (!this.scope.storage.find(`&${text}`) && !isStartupSymbol(text))
        throw new SourceError(span, `there is no data or function '${text}'`);
    }
    const exported = new Set([
      ...functions.filter(isExported).map(({ signature }) => signature.symbol),
      ...data.filter(({ linkage }) => linkage === "export").map(({ symbol }) => symbol),
    ]);
    const missing = this.shared.find(({ direction, symbol }) => direction === "export" && !exported.has(symbol));
    if (missing) throw new SourceError(missing.span, `nothing defines and exports '${missing.symbol}'`);
  }

  private verify(): void {
    try {
      verifyModule(this.module, (item) => this.written.get(item)?.text);
    } catch (error) {
      if (!(error instanceof SsaFault)) throw error;
      throw new SourceError(error.span ?? { file: this.file, start: 0, end: 0 }, error.fault);
    }
  }
}

function readSymbol(line: Line): Word {
  const word = line.take("a name");
  if (word.text.startsWith(runtimeSymbol(""))) throw new SourceError(word.span, "this name belongs to the runtime");
  return word;
}

function requirePlainName({ text, span }: Word): void {
  if (!/^[A-Za-z]\w*$/.test(text))
    throw new SourceError(span, "a function that modules share needs a name that CiviC allows");
}

/** An array's dimensions go ahead of it. Between modules a bool always takes a word. */
function passedAs(civicType: string): string[] {
  const [element, brackets] = civicType.replace("bool", "int").split("[");
  return brackets ? [...Array.from(brackets, () => "int"), `${element}[]`] : [element];
}
