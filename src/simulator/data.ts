/** The directives that hold data, and their bytes. */

import { type Dialect, isForSpim } from "../mips/dialect.js";
import { AssemblyError, type Expression, parseExpression } from "../mips/parser.js";

const widths = new Map(Object.entries({ byte: 1, half: 2, short: 2, word: 4, long: 4, float: 4, double: 8 }));

const escapes = new Map(Object.entries({ n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", v: "\v" }));

/** As many words as MARS has room for. */
const MOST_REPEATS = 1 << 20;

export function count(text: string): number {
  const { name, offset } = parseExpression(text);
  if (name !== undefined || offset < 0) throw new AssemblyError(`expected a size, not '${text}'`);
  return offset;
}

export function isDataDirective(directive: string): boolean {
  return widths.has(directive.slice(1)) || /^\.(ascii|asciiz|asciz|string)$/.test(directive);
}

function stringsIn(argument: string): string[] {
  const string = /"((?:[^"\\]|\\.)*)"[\s,]*/gs;
  if (argument.replace(string, "") !== "") throw new AssemblyError("expected a string in double quotes");
  return Array.from(argument.matchAll(string), ([, body]) => body);
}

/** To SPIM a backslash is itself, unless it starts one of a few escapes. Two of them are two. */
function asEscapedFor(dialect: Dialect, body: string): string {
  return isForSpim(dialect) && !dialect.needsMars ? body.replace(/\\(?![nt"0-3])/g, "\\\\") : body;
}

function stringBytes(body: string, terminated: boolean): Uint8Array {
  const encoder = new TextEncoder();
  const bytes: number[] = [];
  for (const [piece, octal, hex, letter] of body.matchAll(/\\(?:([0-7]{1,3})|x([\da-f]{1,2})|(.))|[^\\]+/gis)) {
    if (octal || hex) bytes.push(Number.parseInt(octal ?? hex, octal ? 8 : 16));
    else for (const byte of encoder.encode(letter ? (escapes.get(letter) ?? letter) : piece)) bytes.push(byte);
  }
  return Uint8Array.from(terminated ? [...bytes, 0] : bytes);
}

function numberBytes(type: string, width: number, text: string): Uint8Array | Expression {
  if (type === "float" || type === "double") {
    const value = Number(text);
    if (Number.isNaN(value)) throw new AssemblyError(`expected a number, not '${text.trim()}'`);
    return new Uint8Array((type === "float" ? Float32Array.of(value) : Float64Array.of(value)).buffer);
  }
  const expression = parseExpression(text.trim());
  if (width === 4) return expression;
  if (expression.name) throw new AssemblyError("an address needs a whole word");
  return Uint8Array.of(expression.offset, expression.offset >> 8).subarray(0, width);
}

/** A word stays an expression, since it may hold an address that only the linker knows. `0:4` is four zeros. */
export function encodeData(
  directive: string,
  argument: string,
  dialect: Dialect,
): { alignment: number; values: (Uint8Array | Expression)[] } {
  const type = directive.slice(1);
  const width = widths.get(type);
  if (width === undefined)
    return {
      alignment: 1,
      values: stringsIn(argument).map((body) => stringBytes(asEscapedFor(dialect, body), type !== "ascii")),
    };
  const canRepeat = dialect.isRelaxed;
  const values = (argument === "" && canRepeat ? [] : argument.split(",")).flatMap((item) => {
    const [text, times = "1"] = canRepeat ? item.split(":") : [item];
    if (count(times) > MOST_REPEATS) throw new AssemblyError(`a value can be repeated ${MOST_REPEATS} times at most`);
    return Array<Uint8Array | Expression>(count(times)).fill(numberBytes(type, width, text));
  });
  return { alignment: width, values };
}
