/** What the optimisations say about the source, for `--explain` and the page. */

import type { Phase } from "../pipeline.js";
import { describePosition, type Span } from "../source/file.js";
import { locationOf } from "./lines.js";

export interface Remark {
  readonly phase: string;
  readonly span: Span | undefined;
  readonly message: string;
}

export class Remarks {
  /** Inlining and unrolling copy code, and the copies earn the same remarks, which are kept once. */
  private readonly found = new Map<string, Remark>();

  readonly add = (phase: Phase, span: Span | undefined, message: string): void => {
    const key = `${span && describePosition(span)} ${message}`;
    if (!this.found.has(key)) this.found.set(key, { phase: phase.name, span, message });
  };

  /** By file and line, and within a line in the order in which the phases ran. */
  sorted(): Remark[] {
    const placed = [...this.found.values()].map((remark) => ({
      remark,
      ...(remark.span ? locationOf(remark.span) : { file: "", line: 0 }),
    }));
    placed.sort(
      (first, second) =>
        Number(first.file > second.file) - Number(first.file < second.file) || first.line - second.line,
    );
    return placed.map(({ remark }) => remark);
  }
}
