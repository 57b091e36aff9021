/** Applies fixes as an editor would, going only by their lines and columns. */

import { diagnose } from "../front/support.js";

export function applyFix(text, { edits }) {
  const lines = text.split("\n");
  const offset = (line, column) => lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
  let result = "";
  let at = 0;
  for (const edit of edits) {
    const [start, end] = [offset(edit.line, edit.column), offset(edit.endLine, edit.endColumn)];
    if (start < at || end < start || end > text.length) throw new Error(`bad edits: ${JSON.stringify(edits)}`);
    result += text.slice(at, start) + edit.text;
    at = end;
  }
  return result + text.slice(at);
}

/** Takes the first fix on offer until there is none. `choice` picks another one the first time. */
export function mend(source, choice = 0) {
  let text = source;
  for (let round = 0; round < 10; round++) {
    const found = diagnose(text).find(({ fixes }) => fixes);
    if (!found) return text;
    text = applyFix(text, found.fixes[round === 0 ? choice : 0]);
  }
  throw new Error(`the fixes do not come to an end:\n${text}`);
}

/** `show` prints an int and a space. `next` gives 1, 2, 3 and so on, which tells how often it was called. */
export function program(statements, declarations = "") {
  return `#include "civic.h"
int calls = 0;
int next() { calls = calls + 1; return calls; }
void show(int value) { printInt(value); printSpaces(1); }
${declarations}
export int main() {
${statements}
    return 0;
}
`;
}
