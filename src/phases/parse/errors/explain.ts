/** Says why a piece does not match the grammar: by its cause if that is known, otherwise by what was expected. */

import grammar from "../../../../grammar/civic.ohm-bundle.js";
import { type Details, SourceError } from "../../../source/diagnostics.js";
import { spanAfter } from "../../../source/file.js";
import { fix, insertAfter, offer, quietly } from "../../../source/fixes.js";
import { nearest, respell } from "../../../source/spelling.js";
import type { Token } from "../../../source/tokens.js";
import { withCode } from "../../fixes/code.js";
import { foreignType, returnType } from "../../fixes/declarations.js";
import * as statements from "../../fixes/statements.js";
import { type Mismatch, type StartRule, shapeOf, symbolOf } from "../shapes.js";
import { isName, keywords } from "../words.js";
import { foreignToken } from "./characters.js";
import { emptyStatement, foreignWords, habits, type Mend, missingBody } from "./habits.js";
import { spaceBeforeParameters } from "./macros.js";

/** A piece's tokens, and where it failed. */
interface Fault extends Mismatch {
  readonly tokens: readonly Token[];
  readonly rule: StartRule;
  /** The token that does not fit, unless the piece ended too soon. */
  readonly token: Token | undefined;
  readonly previous: Token | undefined;
  /** Whether this symbol would have fitted there. */
  fits(symbol: string): boolean;
  /** The shape around the fault, as habits.ts describes it. */
  readonly scene: string;
}

export const missingSemicolon = "expected ';'";

export function explainMismatch(tokens: readonly Token[], rule: StartRule, { failedAt }: Mismatch): SourceError {
  const scene = sceneAround(tokens, failedAt);
  const fits = whatFitsAfter(tokens.slice(0, failedAt), rule);
  const fault: Fault = { failedAt, tokens, rule, scene, fits, token: tokens[failedAt], previous: tokens[failedAt - 1] };
  return (
    foreignToken(fault.token, fault.previous) ??
    spaceBeforeParameters(fault.token) ??
    afterStraySemicolon(fault) ??
    knownHabit(fault) ??
    misspeltKeyword(fault) ??
    unfinishedLine(fault) ??
    unknownType(fault) ??
    misplaced(fault) ??
    expectation(fault)
  );
}

/**
 * Ohm's own list of what it expected leaves out whatever is optional, so each symbol is simply tried. One matcher
 * serves them all, and keeps what it knows about the tokens before.
 */
function whatFitsAfter(tokens: readonly Token[], rule: StartRule): (symbol: string) => boolean {
  const before = `${shapeOf(tokens)} `;
  const matcher = grammar.matcher();
  matcher.setInput(before);
  return (symbol) => {
    const result = matcher.replaceInputRange(before.length, matcher.getInput().length, symbol).match(rule);
    return !result.failed() || result.getRightmostFailurePosition() >= before.length + symbol.length;
  };
}

function sceneAround(tokens: readonly Token[], failedAt: number): string {
  const reach = 40;
  const symbol = (token: Token, before?: Token): string => {
    if (before?.text === "." && /^(length|size)$/.test(token.text)) return "length";
    return foreignWords.test(token.text) ? token.text : isName(token) ? "x" : symbolOf(token);
  };
  const show = (part: readonly Token[]): string => part.map((token, at) => `${symbol(token, part[at - 1])} `).join("");
  const before = show(tokens.slice(Math.max(0, failedAt - reach), failedAt));
  return `${failedAt > reach ? "… " : ""}${before}‸${show(tokens.slice(failedAt, failedAt + reach))}`;
}

/** The fix, if there is one, and otherwise the advice. */
function mending(blamed: Token, mend: Mend | undefined, advice?: string, reason?: string): Details {
  const proposal = mend && withCode(blamed, mend);
  return proposal ? offer(reason, proposal) : { hint: advice ?? reason };
}

function knownHabit({ tokens, scene, token, previous }: Fault): SourceError | undefined {
  const habit = habits.find(({ pattern }) => pattern.test(scene));
  const blamed = habit?.blames ? { previous, first: tokens[0] }[habit.blames] : token;
  if (!habit || !blamed) return undefined;
  const message = habit.message.replace("$0", () => blamed.text);
  return new SourceError(blamed, message, mending(blamed, habit.mend, habit.advice, habit.reason));
}

/** The braces of `while (b); { … }` are no second mistake. This repeats the first, and a repetition is not shown. */
function afterStraySemicolon({ token, failedAt }: Fault): SourceError | undefined {
  if (failedAt > 0 || token?.text !== "{") return undefined;
  return withCode(token, (code, at) => {
    if (!code.is(at - 1, ";")) return undefined;
    if (code.isSoleBody(at - 1)) return new SourceError(code.tokens[at - 1], emptyStatement);
    const name = code.is(at - 2, ")") ? code.partner(at - 2) - 1 : at;
    const isHeader = code.isDeclared(name) && !code.is(name - 2, "extern");
    return isHeader ? new SourceError(code.tokens[at - 1], missingBody) : undefined;
  });
}

/** `whlie (b) …`: the piece starts with a name that means nothing, and would be sound with a keyword that is near. */
function misspeltKeyword({ tokens, rule }: Fault): SourceError | undefined {
  const [name, ...rest] = tokens;
  const keyword = isName(name) && /^[({]$/.test(rest[0]?.text) ? nearest(name.text, keywords) : undefined;
  if (!keyword) return undefined;
  const shape = `${keyword === "else" ? "if ( x ) { } " : ""}${keyword} ${shapeOf(rest)}`;
  const isDeclared = withCode(name, (code) =>
    code.where(code.all, (at) => code.is(at, name.text) && code.isDeclared(at)),
  );
  if (isDeclared?.length || grammar.match(shape, rule).failed()) return undefined;
  return new SourceError(name, `'${name.text}' is not a keyword`, respell([name], keyword));
}

const startsStatement = /‸(x [=(]|(if|else|while|do|for|return|int|float|bool|void|export|extern)\b)/;

/** A `;` would fit, and what follows looks like the start of something new. */
function unfinishedLine({ fits, token, previous, scene }: Fault): SourceError | undefined {
  if (!previous || !fits(";")) return undefined;
  const startsAnew = !token || (token.kind === "word" && (token.gap === "line" || startsStatement.test(scene)));
  if (!startsAnew) return undefined;
  return new SourceError(spanAfter(previous), missingSemicolon, quietly(fix("add ';'", [insertAfter(previous, ";")])));
}

const adviceForWords: Readonly<Record<string, string>> = {
  public: "what other modules may use is marked 'export'",
  static: "only a global keeps its value between calls, and whatever is not exported is private",
};

/** Two names in a row: the first was meant as a type or a keyword. */
function unknownType({ tokens, failedAt, fits }: Fault): SourceError | undefined {
  // `double[3] a` goes well as an element of an array, up to its name.
  const isArray = tokens[failedAt - 1]?.text === "]" && foreignWords.test(tokens[0].text);
  const cast = tokens[failedAt - 2];
  if (tokens[failedAt - 1]?.text === ")" && tokens[failedAt - 3]?.text === "(" && foreignWords.test(cast.text)) {
    return foreignTypeError(cast);
  }
  const at = isArray ? 0 : fits("int") ? failedAt : failedAt - 1;
  const [word, next] = [tokens[at], tokens.at(at + 1)];
  if (!word || !isName(word) || fits("+")) return undefined;
  const nearKeyword = nearest(word.text, keywords);
  const leadsName = next?.gap === "space" && (next.kind === "word" || (next.kind === "number" && nearKeyword));
  if (!leadsName && !(next?.text === "[" && foreignWords.test(word.text))) return undefined;
  if (!foreignWords.test(word.text)) {
    if (at > 0 && /^(int|float|bool|void|\])$/.test(tokens[at - 1].text)) return undefined;
    return new SourceError(word, `'${word.text}' is not a type or a keyword`, respell([word], nearKeyword));
  }
  return foreignTypeError(word);
}

function foreignTypeError(word: Token): SourceError {
  const advice = adviceForWords[word.text] ?? "its types are bool, int and float, and arrays of those";
  return new SourceError(word, `CiviC has no '${word.text}'`, mending(word, foreignType, advice));
}

/** Something that is fine in itself, but not in this place. */
function misplaced({ tokens, fits, token, previous, scene, rule }: Fault): SourceError | undefined {
  if (!token) return undefined;
  if (token.text === ";" && (!previous || fits("if"))) {
    return new SourceError(token, emptyStatement, mending(token, statements.emptyStatement));
  }
  if (token.text === "=" && fits("==")) {
    const details = mending(token, statements.assignmentAsTest, "it is a statement of its own, and '==' compares");
    return new SourceError(token, "an assignment cannot be part of an expression", details);
  }
  if (rule === "Declaration" && /^‸(x [=([]|(if|while|do|for|return)\b)/.test(scene)) {
    return new SourceError(token, "a statement must be inside a function");
  }
  if (fits("if") && previous && /‸(int|float|bool) [x[]/.test(scene)) {
    return new SourceError(token, "a declaration cannot be the body of a loop or an 'if'", {
      hint: "declare every variable at the top of its function, and assign to it here",
    });
  }
  if (keywords.has(token.text) && /(int|float|bool|void|\]) ‸\w+ [;=(,)]/.test(scene) && fits("x")) {
    return new SourceError(token, `'${token.text}' is a keyword, so it cannot be a name`);
  }
  if (rule === "Member" && /^x \([^{]*\) ‸\{/.test(scene)) {
    const [name] = tokens;
    return new SourceError(name, `the function '${name.text}' needs a return type`, mending(name, returnType));
  }
  if (rule === "Member" && !fits(",") && /^(‸[-!(0]|x (\[.*\] |\(.*\) )?‸([-+*/%<>;]|&&|\|\||!=))/.test(scene)) {
    return new SourceError(tokens[0], "an expression is not a statement: only an assignment or a call is");
  }
  return undefined;
}

/** Of the many things that could come next, the one to ask for: the first whose sign is among them. */
const wishes: readonly (readonly [sign: string, wish: string])[] = [
  ["extern", "a declaration"],
  ["if", "a statement"],
  ["0", "an expression"],
  ["int", "a type"],
  ["x", "a name"],
  ["while", "'while'"],
  [")", "')'"],
  ["]", "']'"],
  [";", "';'"],
  ["=", "'='"],
  [",", "','"],
  ["(", "'('"],
  ["{", "'{'"],
];

function expectation({ tokens, fits, token, previous, scene }: Fault): SourceError {
  let wish = wishes.find(([sign]) => fits(sign))?.[1] ?? "something else";
  if (/else ‸/.test(scene)) wish = "a statement";
  if (/for \( ‸/.test(scene)) wish = "'int'";
  if (fits(",") && /^'[)\]]'$/.test(wish) && /‸[x0]/.test(scene) && token?.gap !== "line") wish = `',' or ${wish}`;
  if (!token) return new SourceError(spanAfter(tokens[tokens.length - 1]), `expected ${wish}`);
  // What a line lacks is shown at its end, not at the start of the next.
  const span = previous && token.gap === "line" && wish.startsWith("'") ? spanAfter(previous) : token;
  return new SourceError(span, `expected ${wish} before '${token.text}'`);
}
