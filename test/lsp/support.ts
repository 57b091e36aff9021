/** Texts for the server's tests carry marks: `‸` is the cursor, and `«…»` is what the answer should point at. */

import { pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";

export function unmark(marked: string) {
  const without = (text) => text.replace(/[‸«»]/g, "");
  const positionAt = (index) => {
    const lines = without(marked.slice(0, index)).split(/\r\n|\r|\n/);
    return { line: lines.length - 1, character: lines.at(-1).length };
  };
  return {
    text: without(marked),
    cursor: marked.includes("‸") ? positionAt(marked.indexOf("‸")) : undefined,
    ranges: Array.from(marked.matchAll(/«[^»]*»/g), ({ index, 0: { length } }) => ({
      start: positionAt(index),
      end: positionAt(index + length),
    })),
  };
}

export const uriOf = (path) => pathToFileURL(path).href;

export const applyEdits = (text, edits = []) => TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);
