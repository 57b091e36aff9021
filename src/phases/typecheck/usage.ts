/**
 * Follows the reads and assignments of variables in source order, to warn of one that is never read, or read before
 * it is set. It would rather miss a case than give a false alarm.
 */

import { writtenName } from "../../ast/names.js";
import type { Block, Element, FunctionDeclaration, Name, Statement, VariableDeclaration } from "../../ast/nodes.js";
import type { Reporter } from "../../source/diagnostics.js";
import { contains, type Span } from "../../source/file.js";
import { declaredHere } from "./expressions.js";
import { UnsetReads } from "./paths.js";

interface History {
  readonly declaration: VariableDeclaration;
  /** How many functions enclose the declaration: 0 for a global. */
  readonly level: number;
  read: boolean;
  assigned: boolean;
  earlyRead?: EarlyRead;
  /** Whether every path to the statement at hand has set it, or a local function may have. */
  isSet: boolean;
  /** Whether it was read while that was not sure. */
  isInDoubt: boolean;
  firstAssignment?: Span;
}

interface EarlyRead {
  readonly span: Span;
  /** The outermost loop around it, by number. */
  readonly loop: number | undefined;
  /** Whether the first round of that loop may skip the read, so that a later assignment can come first after all. */
  conditional: boolean;
}

const giveValue = "it starts at zero, but not with civcc: give it an initial value";

export class Usage {
  /** No variable hides another, so one table does for all scopes. */
  private readonly histories = new Map<string, History>();
  private level = 0;
  private loops = 0;
  private outerLoop: number | undefined;
  /** Branches and further loops, inside the outermost loop. */
  private nesting = 0;
  private lastEarlyRead: EarlyRead | undefined;
  /** The variables that became set, in order, so that the end of a block can take that back. */
  private readonly newlySet: History[] = [];

  constructor(private readonly reporter: Reporter) {}

  enterScope(variables: readonly VariableDeclaration[], isFunction: boolean): void {
    if (isFunction) this.level++;
    for (const declaration of variables) {
      const isSet = !isFunction || declaration.rank > 0 || declaration.initializer !== undefined;
      this.histories.set(declaration.name, {
        declaration,
        level: this.level,
        read: false,
        assigned: false,
        isSet,
        isInDoubt: false,
      });
    }
  }

  leaveScope(variables: readonly VariableDeclaration[], owner: FunctionDeclaration | undefined): void {
    let search: UnsetReads | undefined;
    for (const { name } of variables) {
      const history = this.histories.get(name);
      if (history) this.judge(history);
      if (owner && history?.isInDoubt && !history.earlyRead) {
        search ??= new UnsetReads(owner);
        this.warnIfUnset(history, search.find(name));
      }
      this.histories.delete(name);
    }
    this.level--;
  }

  declarationOf(name: string): VariableDeclaration | undefined {
    return this.histories.get(name)?.declaration;
  }

  /** Exactly one of the blocks runs. What they all set stays set. One that ends in a `return` has no say. */
  branches(blocks: readonly Block[], walk: (block: Block, index: number) => void): void {
    const before = this.newlySet.length;
    let common: History[] | undefined;
    if (this.outerLoop !== undefined) this.nesting++;
    for (let index = 0; index < blocks.length; index++) {
      const block = blocks[index];
      walk(block, index);
      if (block.at(-1)?.kind !== "return") common = common?.filter(({ isSet }) => isSet) ?? this.newlySet.slice(before);
      this.takeBack(before);
    }
    if (this.outerLoop !== undefined) this.nesting--;
    for (const history of common ?? []) this.markSet(history);
  }

  loop(surelyRuns: boolean, walk: () => void): void {
    const { outerLoop, nesting } = this;
    const before = this.newlySet.length;
    if (outerLoop !== undefined) this.nesting++;
    else this.outerLoop = ++this.loops;
    walk();
    if (!surelyRuns) this.takeBack(before);
    this.outerLoop = outerLoop;
    this.nesting = nesting;
  }

  private takeBack(length: number): void {
    if (this.newlySet.length > length) for (const history of this.newlySet.splice(length)) history.isSet = false;
  }

  private markSet(history: History): void {
    history.isSet = true;
    if (history.level === this.level) this.newlySet.push(history);
  }

  read({ kind, name, span }: Name | Element): void {
    const history = this.histories.get(name);
    if (!history) return;
    history.read = true;
    // A function that is handed a whole array may fill it.
    if (kind === "name" && history.declaration.rank > 0) this.assign(name);
    const isOwnLocal = history.level === this.level && this.level > 0;
    if (isOwnLocal && !history.isSet) history.isInDoubt = true;
    if (!isOwnLocal || history.assigned || history.earlyRead || history.declaration.initializer) return;
    history.earlyRead = { span, loop: this.outerLoop, conditional: this.nesting > 0 };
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
    history.firstAssignment ??= statement?.span;
    if (!history.isSet) this.markSet(history);
    const { earlyRead } = history;
    if (!earlyRead?.conditional || this.outerLoop === undefined || earlyRead.loop !== this.outerLoop) return;
    // `sum = sum + 1` cannot be the assignment that comes before its own read.
    if (!statement || !contains(statement.span, earlyRead.span)) history.earlyRead = undefined;
  }

  private judge({ declaration, level, read, assigned, earlyRead }: History): void {
    const { span, linkage, rank } = declaration;
    // A header's globals serve many files, and not each needs them all.
    const isShared = linkage !== "private" || (level === 0 && span.file.includedFrom !== undefined);
    if (!read && !isShared) {
      const problem = assigned ? "is assigned, but its value is never used" : "is never used";
      // `context` renames only what hides another variable.
      const hides = writtenName(declaration) !== declaration.name;
      this.reporter.warning(span, `variable '${writtenName(declaration)}' ${problem}`, {
        hint: hides
          ? "it hides another of that name, which stays as it is; an assignment has no type in front"
          : undefined,
      });
    }
    if (!earlyRead) return;
    this.reporter.warning(earlyRead.span, `'${writtenName(declaration)}' is read before any assignment`, {
      hint: rank > 0 ? "a local array without an initialiser holds unspecified values" : giveValue,
      notes: declaredHere(declaration),
    });
  }

  private warnIfUnset({ declaration, firstAssignment }: History, read: Span | undefined): void {
    if (!read || !firstAssignment) return;
    this.reporter.warning(read, `'${writtenName(declaration)}' is set on some paths only, and may be unset here`, {
      hint: giveValue,
      notes: [{ span: firstAssignment, message: "this assignment does not always come first" }],
    });
  }
}
