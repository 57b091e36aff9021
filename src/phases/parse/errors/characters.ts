/** Explains the tokens that fit nowhere in CiviC: strings, and characters that came along with pasted text. */

import { SourceError } from "../../../source/diagnostics.js";
import type { Span } from "../../../source/file.js";
import { fix, offer, replace, writeInstead } from "../../../source/fixes.js";
import type { Token } from "../../../source/tokens.js";
import { asComment } from "../../fixes/directives.js";
import { keywords } from "../words.js";

export function foreignToken(token: Token | undefined, previous: Token | undefined): SourceError | undefined {
  if (token?.kind === "quoted") {
    const hint = "its only types are bool, int and float, and it prints only numbers and white space";
    return new SourceError(token, `CiviC has no ${token.text[0] === '"' ? "strings" : "characters"}`, { hint });
  }
  if (token?.text[0] === "_")
    return new SourceError(token, `'${token.text}' is not a name: it must start with a letter`);
  if (token?.text === "#") return new SourceError(token, "a directive must start its line", asComment(token));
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
    return new SourceError(
      token,
      `${named} only looks like '${lookalike}'`,
      offer("it may come from a PDF", writeInstead({ ...token, end: token.start + character.length }, lookalike)),
    );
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

const longestKeyword = 6;

/** What has no width goes, so that the text is what it looked like, unless it is all that ends a keyword. */
function visibleSpace({ file, start, end }: Span): string {
  const spaces = file.text
    .slice(start, end)
    .replace(/[\xad\u200b\u2060\ufeff]/g, "")
    .replace(/./gs, " ");
  const word = /\w*$/.exec(file.text.slice(Math.max(0, start - longestKeyword - 1), start))?.[0] ?? "";
  return spaces || (keywords.has(word) && /\w/.test(file.text.charAt(end)) ? " " : "");
}

/** Text pasted from a PDF can have one on every line, so they make one error together. */
export function explainFalseSpaces([first, ...others]: readonly Span[]): SourceError {
  const character = first.file.text[first.start];
  const changes = [first, ...others]
    .filter(({ file }) => file === first.file)
    .map((span) => replace(span, visibleSpace(span)));
  const what = character === "\xa0" ? "a no-break space" : "an invisible character";
  return new SourceError(first, `this is ${what} (${codePoint(character)}), not an ordinary space`, {
    ...offer("it may come from a PDF or a web page", fix("keep only ordinary spaces", changes)),
    notes: others.slice(0, 1).map((span) => ({ span, message: "there are more, and the next is here" })),
  });
}
