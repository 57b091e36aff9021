/**
 * Follows the reads and assignments of variables in source order, to warn of one that is never read, or read before
 * any assignment. It would rather miss a case than give a false alarm.
 */

import { writtenName } from "../../ast/names.js";
import type { Element, Name, Statement, VariableDeclaration } from "../../ast/nodes.js";
import type { Reporter } from "../../source/diagnostics.js";
import type { Span } from "../../source/file.js";
import { declaredHere } from "./expressions.js";

interface History {
  readonly declaration: VariableDeclaration;
  /** How many functions enclose the declaration: 0 for a global. */
  readonly level: number;
  read: boolean;
  assigned: boolean;
  earlyRead?: EarlyRead;
}

interface EarlyRead {
  readonly span: Span;
  /** The outermost loop around it, by number. */
  readonly loop: number | undefined;
  /** Whether the first round of that loop may skip the read, so that a later assignment can come first after all. */
  conditional: boolean;
}

export class Usage {
  /** No variable hides another, so one table does for all scopes. */
  private readonly histories = new Map<string, History>();
  private level = 0;
  private loops = 0;
  private loop: number | undefined;
  /** Branches and further loops, inside the outermost loop. */
  private nesting = 0;
  private lastEarlyRead: EarlyRead | undefined;

  constructor(private readonly reporter: Reporter) {}

  enterScope(variables: readonly VariableDeclaration[], isFunction: boolean): void {
    if (isFunction) this.level++;
    for (const declaration of variables) {
      this.histories.set(declaration.name, { declaration, level: this.level, read: false, assigned: false });
    }
  }

  leaveScope(variables: readonly VariableDeclaration[]): void {
    for (const { name } of variables) {
      const history = this.histories.get(name);
      if (history) this.judge(history);
      this.histories.delete(name);
    }
    this.level--;
  }

  declarationOf(name: string): VariableDeclaration | undefined {
    return this.histories.get(name)?.declaration;
  }

  inside(kind: "loop" | "branch", walk: () => void): void {
    const { loop, nesting } = this;
    if (loop !== undefined) this.nesting++;
    else if (kind === "loop") this.loop = ++this.loops;
    walk();
    this.loop = loop;
    this.nesting = nesting;
  }

  read({ kind, name, span }: Name | Element): void {
    const history = this.histories.get(name);
    if (!history) return;
    history.read = true;
    // A function that is handed a whole array may fill it.
    if (kind === "name" && history.declaration.rank > 0) this.assign(name);
    const isOwnLocal = history.level === this.level && this.level > 0;
    if (!isOwnLocal || history.assigned || history.earlyRead || history.declaration.initializer) return;
    history.earlyRead = { span, loop: this.loop, conditional: this.nesting > 0 };
    this.lastEarlyRead = history.earlyRead;
  }

  /** Tells that the reads just made in this span are on the right of `&&` or `||`. */
  mayBeSkipped(span: Span): void {
    if (this.lastEarlyRead && contains(span, this.lastEarlyRead.span)) this.lastEarlyRead.conditional = true;
  }

  assign(name: string, statement?: Statement): void {
    const history = this.histories.get(name);
    if (!history) return;
    history.assigned = true;
    const { earlyRead } = history;
    if (!earlyRead?.conditional || this.loop === undefined || earlyRead.loop !== this.loop) return;
    // `sum = sum + 1` cannot be the assignment that comes before its own read.
    if (!statement || !contains(statement.span, earlyRead.span)) history.earlyRead = undefined;
  }

  private judge({ declaration, level, read, assigned, earlyRead }: History): void {
    const { span, linkage, rank } = declaration;
    // A header's globals serve many files, and not each needs them all.
    const isShared = linkage !== "private" || (level === 0 && span.file.includedFrom !== undefined);
    if (!read && !isShared) {
      const problem = assigned ? "is assigned, but its value is never used" : "is never used";
      this.reporter.warning(span, `variable '${writtenName(declaration)}' ${problem}`);
    }
    if (!earlyRead) return;
    this.reporter.warning(earlyRead.span, `'${writtenName(declaration)}' is read before any assignment`, {
      hint:
        rank > 0
          ? "a local array without an initialiser holds unspecified values"
          : "it is zero here, but not with civcc: give it an initial value",
      notes: declaredHere(declaration),
    });
  }
}

function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}
