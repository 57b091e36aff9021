/** Tells keywords from names. The keywords are read from the grammar, which has the only list of them. */

import grammar from "../../../grammar/civic.ohm-bundle.js";
import type { Token } from "../../source/tokens.js";

const quotedWords = /(?<=")\w+(?=")/g;

export const keywords: ReadonlySet<string> = new Set(grammar.rules.keyword.body.toString().match(quotedWords));

/** Whether the token is meant as a name. It may still be a faulty one, such as `_x`. */
export function isName({ kind, text }: Token): boolean {
  return kind === "word" && !keywords.has(text);
}
