/** Tells `--stats` of every use of a rule, and `--explain` of each rule once for a source line. */

import type { Span } from "../../source/file.js";
import type { Compilation } from "../compilation.js";

/** What earlier runs of the phase have said. Inlining and unrolling copy code, and the copies meet the same rules. */
const saidDuring = new WeakMap<Compilation, Set<string>>();

export class RuleReport {
  private readonly lines = new Map<string, { span: Span; names: string[] }>();

  constructor(private readonly compilation: Compilation) {}

  add(name: string, span: Span | undefined): void {
    const { compilation } = this;
    // There are no instructions yet, so none is removed.
    compilation.countRule(name, 0);
    if (!compilation.explains || !span) return;
    const said = saidDuring.get(compilation) ?? new Set();
    saidDuring.set(compilation, said);
    const place = `${span.file.name}:${span.file.locate(span.start).line}`;
    if (said.has(`${place} ${name}`)) return;
    said.add(`${place} ${name}`);
    const line = this.lines.get(place) ?? { span, names: [] };
    this.lines.set(place, line);
    line.names.push(name);
  }

  finish(): void {
    for (const { span, names } of this.lines.values()) {
      this.compilation.remark(span, `simplified: ${names.join(", ")}`);
    }
  }
}
