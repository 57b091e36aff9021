/** Fixes for the lines of the preprocessor. */

import type { Details } from "../../source/diagnostics.js";
import { joinSpans } from "../../source/file.js";
import { fix, offer, remove, replace, rewrite } from "../../source/fixes.js";
import { nearest, respell } from "../../source/spelling.js";
import type { Token } from "../../source/tokens.js";

const commonDirectives = ["include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "error"];

/** With a space behind the `#`, it is a comment of Python's sooner than a misspelt directive. */
export function explainUnknown(hash: Token, directive: Token): Details {
  const meant = directive.gap === "none" ? nearest(directive.text, commonDirectives) : undefined;
  return meant ? respell([directive], meant) : asComment(hash);
}

/** There is a fix if the rest of the line reads like prose, rather than like a damaged directive. */
export function asComment(hash: Token): Details {
  const { line, column } = hash.file.locate(hash.start);
  const isProse = /^(#*\s+\p{L}[^"<\s]*(\s+[^"<\s]|\s*$)|(?!include|define|undef|if)[A-Za-z]+ [a-z]{2})/u.test(
    hash.file.lineText(line).slice(column),
  );
  const proposal = isProse ? fix("write '//'", [replace(hash, "//")]) : undefined;
  return proposal ? offer("a '#' starts no comment in CiviC", proposal) : { hint: "a comment starts with '//'" };
}

/** `extra` is the end of `operands`, for which the directive has no use. */
export function explainExtra(directive: Token, operands: readonly Token[], extra: readonly Token[]): Details {
  const [first] = extra;
  if (directive.text === "else" && /^if(n?def)?$/.test(first.text)) {
    const merged = fix(`write '#el${first.text}'`, [replace(joinSpans(directive, first), `el${first.text}`)]);
    return offer("'#else' takes no condition", merged);
  }
  if (first.text === ";" && extra.length === 1) {
    return offer("a directive ends with its line and needs no ';'", fix("remove it", [remove(first)]));
  }
  if (!/ifn?def$/.test(directive.text)) return {};
  // `#ifndef A || B` could deny the first name, each name, or the whole.
  const isList = /^x( (&&|\|\|) x)+$/.test(operands.map(({ kind, text }) => (kind === "word" ? "x" : text)).join(" "));
  if (!isList || directive.text.endsWith("ndef")) return { hint: "it tests one name, and '#if' a whole condition" };
  const tests = operands.filter(({ kind }) => kind === "word").map((name) => replace(name, `defined(${name.text})`));
  const line = { ...joinSpans(directive, operands[operands.length - 1]), start: directive.start - 1 };
  return offer("it tests one name", rewrite(line, [replace(directive, directive.text.replace("def", "")), ...tests]));
}
