/** Says why a piece does not match the grammar: by its cause if that is known, otherwise by what was expected. */

import grammar from "../../../../grammar/civic.ohm-bundle.js";
import { SourceError } from "../../../source/diagnostics.js";
import { type Span, spanAfter } from "../../../source/file.js";
import { suggest } from "../../../source/spelling.js";
import type { Token } from "../../../source/tokens.js";
import { type Mismatch, type StartRule, shapeOf, symbolOf } from "../shapes.js";
import { isName, keywords } from "../words.js";
import { foreignWords, habits } from "./habits.js";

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
    foreignToken(fault) ??
    knownHabit(fault) ??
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
  const show = (part: readonly Token[]): string =>
    part
      .map((token) => `${foreignWords.test(token.text) ? token.text : isName(token) ? "x" : symbolOf(token)} `)
      .join("");
  const before = show(tokens.slice(Math.max(0, failedAt - reach), failedAt));
  return `${failedAt > reach ? "… " : ""}${before}‸${show(tokens.slice(failedAt, failedAt + reach))}`;
}

function foreignToken({ token, previous }: Fault): SourceError | undefined {
  if (token?.kind === "quoted") {
    const hint = "its only types are bool, int and float, and it prints only numbers and white space";
    return new SourceError(token, `CiviC has no ${token.text[0] === '"' ? "strings" : "characters"}`, { hint });
  }
  if (token?.text[0] === "_")
    return new SourceError(token, `'${token.text}' is not a name: it must start with a letter`);
  if (token?.text === "#")
    return new SourceError(token, "a directive must start its line", { hint: "a comment starts with '//'" });
  if (token?.kind !== "stray") return undefined;

  const [character] = token.text;
  const named = `'${character}' (${codePoint(character)})`;
  if (/[‘’‚“”„«»]/.test(character)) {
    return new SourceError(token, `${named} is a curly quote`, {
      hint: "CiviC has no strings, not with straight quotes either",
    });
  }
  const lookalike = lookalikes.get(character);
  if (lookalike) {
    return new SourceError(token, `${named} only looks like '${lookalike}'`, {
      hint: "it may come from a PDF: type it again",
    });
  }
  const inName = /\p{L}/u.test(character) || (previous?.kind === "word" && token.gap === "none");
  const hint = inName ? "a name is made of ASCII letters, digits and '_'" : undefined;
  return new SourceError(token, `unexpected character ${/\p{C}/u.test(character) ? codePoint(character) : named}`, {
    hint,
  });
}

const lookalikes = new Map(
  Object.entries({
    "‐": "-",
    "–": "-",
    "—": "-",
    "−": "-",
    "×": "*",
    "∗": "*",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    ﬁ: "fi",
    ﬂ: "fl",
    "\u037e": ";",
    "；": ";",
  }),
);

function codePoint(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Text pasted from a PDF can have one on every line, so they make one error together. */
export function explainFalseSpaces([first, ...others]: readonly Span[]): SourceError {
  const character = first.file.text[first.start];
  const what = character === "\xa0" ? "a no-break space" : "an invisible character";
  return new SourceError(first, `this is ${what} (${codePoint(character)}), not an ordinary space`, {
    hint: "it may come from a PDF or a web page: replace it with a space",
    notes: others.slice(0, 1).map((span) => ({ span, message: "there are more, and the next is here" })),
  });
}

function knownHabit({ tokens, scene, token, previous }: Fault): SourceError | undefined {
  const habit = habits.find(({ pattern }) => pattern.test(scene));
  const blamed = habit?.blames ? { previous, first: tokens[0] }[habit.blames] : token;
  if (!habit || !blamed) return undefined;
  const fill = (text: string): string =>
    text.replace(/\$[01]/g, (mark) => (mark === "$0" ? token : previous)?.text ?? "");
  return new SourceError(blamed, fill(habit.message), { hint: habit.hint && fill(habit.hint) });
}

const startsStatement = /‸(x [=(]|(if|else|while|do|for|return|int|float|bool|void|export|extern)\b)/;

/** A `;` would fit, and what follows looks like the start of something new. */
function unfinishedLine({ fits, token, previous, scene }: Fault): SourceError | undefined {
  if (!previous || !fits(";")) return undefined;
  const startsAnew = !token || (token.kind === "word" && (token.gap === "line" || startsStatement.test(scene)));
  return startsAnew ? new SourceError(spanAfter(previous), missingSemicolon) : undefined;
}

const nearestTypes: Readonly<Record<string, string>> = {
  double: "write 'float'",
  const: "leave it out, or use '#define' for a constant",
  static: "leave it out: whatever is not exported is private",
};

/** Two names in a row: the first was meant as a type or a keyword. */
function unknownType({ tokens, failedAt, fits }: Fault): SourceError | undefined {
  // `double[3] a` goes well as an element of an array, up to its name.
  const isArray = tokens[failedAt - 1]?.text === "]" && Object.hasOwn(nearestTypes, tokens[0].text);
  const at = isArray ? 0 : fits("int") ? failedAt : failedAt - 1;
  const [word, next] = [tokens[at], tokens.at(at + 1)];
  if (!word || !isName(word) || fits("+")) return undefined;
  const nearKeyword = suggest(word.text, keywords);
  const leadsName = next?.gap === "space" && (next.kind === "word" || (next.kind === "number" && nearKeyword));
  if (!leadsName && !(next?.text === "[" && Object.hasOwn(nearestTypes, word.text))) return undefined;
  if (!foreignWords.test(word.text)) {
    if (at > 0 && /^(int|float|bool|void|\])$/.test(tokens[at - 1].text)) return undefined;
    return new SourceError(word, `'${word.text}' is not a type or a keyword`, { hint: nearKeyword });
  }
  const hint = nearestTypes[word.text] ?? "its types are bool, int and float, and arrays of those";
  return new SourceError(word, `CiviC has no '${word.text}'`, { hint });
}

export const declarationsComeFirst = "declare every variable at the top of its function, and assign to it here";

/** Something that is fine in itself, but not in this place. */
function misplaced({ tokens, fits, token, previous, scene, rule }: Fault): SourceError | undefined {
  if (!token) return undefined;
  if (token.text === ";" && (!previous || fits("if"))) {
    return new SourceError(token, "CiviC has no empty statement", { hint: "remove this ';'" });
  }
  if (token.text === "=" && fits("==")) {
    return new SourceError(token, "an assignment cannot be part of an expression", { hint: "write '==' to compare" });
  }
  if (rule === "Declaration" && /^‸(x [=([]|(if|while|do|for|return)\b)/.test(scene)) {
    return new SourceError(token, "a statement must be inside a function");
  }
  if (fits("if") && previous && /‸(int|float|bool) [x[]/.test(scene)) {
    return new SourceError(token, "a declaration cannot be the body of a loop or an 'if'", {
      hint: declarationsComeFirst,
    });
  }
  if (keywords.has(token.text) && /(int|float|bool|void|\]) ‸\w+ [;=(,)]/.test(scene) && fits("x")) {
    return new SourceError(token, `'${token.text}' is a keyword, so it cannot be a name`);
  }
  if (rule === "Member" && /^x \([^{]*\) ‸\{/.test(scene)) {
    const [name] = tokens;
    const hint = suggest(name.text, keywords);
    const message = hint ? `'${name.text}' is not a keyword` : `the function '${name.text}' needs a return type`;
    return new SourceError(name, message, { hint });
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
