/** Colours and indentation in the editor, for each kind of text that it takes. */

import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { Kind } from "./kinds.js";
import { keywords } from "./listing.js";

const civic = StreamLanguage.define({
  startState: () => ({ inComment: false, depth: 0 }),
  token(stream, state) {
    if (state.inComment || stream.match("/*")) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^(?:\/\/|# ).*/)) return "comment";
    if (stream.match(/^#\w+/)) return "keyword";
    if (stream.match(/^\.?\d[\w.]*/)) return "number";
    if (stream.match(/^\w+/)) return keywords.test(stream.current()) ? "keyword" : null;
    const character = stream.next();
    state.depth += Number(character === "{") - Number(character === "}");
    return null;
  },
  indent: ({ depth }, text, { unit }) => Math.max(0, depth - Number(text.startsWith("}"))) * unit,
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
});

/** SSA text and assembly have an instruction on each line. */
function instructions(commentSign: string): Extension {
  return StreamLanguage.define({
    token(stream) {
      const before = stream.string.slice(0, stream.pos);
      if (stream.match(/^[#;].*/)) return "comment";
      if (stream.match(/^"(?:[^"\\]|\\.)*"|^'\\?.'|^\d[\w.]*/)) return "number";
      if (!stream.match(/^[\w.$%]+/)) stream.next();
      else if (/^\s*(?:[\w.$]+(?::| =)\s*)?$/.test(before) && !stream.match(/^(?::| =)/, false)) return "keyword";
      return null;
    },
    languageData: { commentTokens: { line: commentSign } },
  });
}

const colors = syntaxHighlighting(
  tagHighlighter([
    { tag: tags.keyword, class: "keyword" },
    { tag: tags.number, class: "number" },
    { tag: tags.comment, class: "comment" },
  ]),
);

export const languages: Readonly<Record<Kind, Extension>> = {
  civic: [civic, colors],
  ssa: [instructions(";"), colors],
  assembly: [instructions("#"), colors],
};
