/** Tells each token of an expansion which use of a macro it belongs to, so that messages and fixes can mind macros. */

import { type Definition, joinSpans, type MacroUse, type Span } from "../../source/file.js";
import type { Token } from "../../source/tokens.js";

export class Uses {
  /** The outermost ones, in source order. */
  private readonly found: { start: number; end: number; use: MacroUse }[] = [];

  add({ start, end }: Span, definition: Definition, written: Iterable<readonly Token[]>): void {
    const last = this.found.at(-1);
    if (last && start < last.end) {
      // A macro that expands to the name of another takes in that one's arguments.
      last.end = Math.max(last.end, end);
      return;
    }
    const args = [...written]
      .filter((list) => list.length > 0)
      .map((list) => joinSpans(list[0], list[list.length - 1]));
    this.found.push({ start, end, use: { definition, args } });
  }

  mark(tokens: readonly Token[]): readonly Token[] {
    if (this.found.length === 0) return tokens;
    let next = 0;
    return tokens.map((token, at) => {
      while (next < this.found.length && this.found[next].end <= token.start) next++;
      const around = this.found.at(next);
      if (!around || token.start < around.start) return token;
      const { file, start, end, kind, text, gap, origin } = token;
      const isFirst = start === around.start && (at === 0 || tokens[at - 1].end <= start);
      const isLast = end === around.end && (at === tokens.length - 1 || tokens[at + 1].start >= end);
      const place = { use: around.use, isFirst, isLast, origin };
      return { file, start, end, kind, text, gap, origin, opening: place, closing: place };
    });
  }
}
