/** The operands that SPIM and MARS take: registers by name, character literals, and commas that may be left out. */

import { AssemblyError } from "../parser.js";

/** By number. */
// biome-ignore format: eight to a line
export const registerNames: readonly string[] = [
  "zero", "at", "v0", "v1", "a0", "a1", "a2", "a3",
  "t0", "t1", "t2", "t3", "t4", "t5", "t6", "t7",
  "s0", "s1", "s2", "s3", "s4", "s5", "s6", "s7",
  "t8", "t9", "k0", "k1", "gp", "sp", "fp", "ra",
].map((name) => `$${name}`);

const numbered = new Map(registerNames.map((name, number) => [name, `$${number}`])).set("$s8", "$30");

/** A string or a character, within which nothing has its usual meaning. */
export const quoted = String.raw`"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\[0-7]{3}|\\.)'`;

const piecePattern = new RegExp(String.raw`,|(?:${quoted}|[^\s,])+`, "g");

export function isRegisterText(text: string): boolean {
  return numbered.has(text) || /^\$f?([12]?\d|3[01])$/.test(text);
}

/** Blanks part operands as commas do, except within `list + 4 ($t0)` and `0 : 10`. */
export function splitOperands(text: string): string[] {
  const operands: string[] = [];
  let previous = ",";
  for (const [piece] of text.matchAll(piecePattern)) {
    const continues =
      piece.startsWith(")") ||
      /[-+(:]$/.test(previous) ||
      (previous !== "," && !isRegisterText(previous) && /^([(+:]|-$)/.test(piece));
    if (piece !== ",") operands.push(continues ? (operands.pop() ?? "") + piece : piece);
    previous = piece;
  }
  return operands;
}

const escapes = new Map(Object.entries({ n: 10, t: 9, r: 13, b: 8, f: 12, 0: 0 }));

function characterCode(body: string): number {
  if (/^\\\d{3}$/.test(body)) return Number.parseInt(body.slice(1), 8);
  return (body.length > 1 ? escapes.get(body[1]) : undefined) ?? body.charCodeAt(body.length - 1);
}

/** SPIM takes `010` for ten, and other assemblers for eight. */
export const leadingZeros = /(?<![\w.$])0+(?=\d+(?![\w.]))/g;

/** An operand as xgcc would want it. */
export function plainOperand(text: string, hasOctal: boolean): string {
  if (text.startsWith('"')) return text;
  const plain = text
    .replace(/'((?:[^'\\]|\\[0-7]{3}|\\.))'/g, (_, body) => `${characterCode(body)}`)
    .replace(/(?<![\w.$])\$[\w.$]+/g, (name) => {
      if (/^\$([afkrstvAFKRSTV]?\d+|[a-z]{2})$/.test(name) && !isRegisterText(name)) {
        throw new AssemblyError(`there is no register '${name}'`);
      }
      return numbered.get(name) ?? name;
    });
  return hasOctal ? plain : plain.replace(leadingZeros, "");
}
