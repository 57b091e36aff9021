/**
 * Brings declarations to the top of their function, without changing what the function does.
 *
 *     f();                    int sum = 0; int n;
 *     int sum = 0;       →    f();
 *     int n = g();            n = g();
 *
 * What gives the same result at the top moves there. Any other scalar leaves an assignment behind. An array cannot, but
 * the assignments before it may become initialisers: `int n; n = scanInt(); int[n] a;` has `int n = scanInt();`.
 */

import type { Change, Proposal } from "../../source/diagnostics.js";
import { type Changes, fix, indentationBefore, insertBefore, remove, textOf } from "../../source/fixes.js";
import type { Code, FunctionPlace, Range } from "./code.js";

interface Variable extends Range {
  readonly name: number;
  readonly isArray: boolean;
  readonly hasValue: boolean;
}

/** The sound declaration of a variable that starts at `first`. */
function variableAt(code: Code, first: number): Variable | undefined {
  const isArray = code.is(first + 1, "[");
  const name = isArray ? code.partner(first + 1) + 1 : first + 1;
  const hasValue = code.is(name + 1, "=");
  const end = !hasValue ? name : code.is(name + 2, "[") ? code.partner(name + 2) : code.expression(name + 2).last;
  const isSound = code.isType(first) && code.isName(name) && code.is(end + 1, ";");
  return isSound ? { first, last: end + 1, name, isArray, hasValue } : undefined;
}

function isFunctionAt(code: Code, first: number): boolean {
  return code.isDeclared(first + 1) && code.is(first + 2, "(");
}

/** `names` are the positions of the declared names. */
export function hoist(code: Code, names: readonly number[]): Proposal | undefined {
  const owner = code.functionAround(names[0]);
  return owner && new Hoister(code, owner).hoist(names);
}

class Hoister {
  /** The declarations that are in their place, and the position behind them. */
  private readonly leading: Variable[] = [];
  private top: number;
  private readonly changes: (Change | undefined)[] = [];
  private readonly moved = new Set<number>();
  private readonly lines: (string | undefined)[] = [];

  constructor(
    private readonly code: Code,
    private readonly owner: FunctionPlace,
  ) {
    this.top = owner.open + 1;
    for (let next = variableAt(code, this.top); next; next = variableAt(code, this.top)) {
      this.leading.push(next);
      this.top = next.last + 1;
    }
  }

  hoist(names: readonly number[]): Proposal | undefined {
    const { code } = this;
    const functions = names.filter((name) => code.is(name + 1, "("));
    const variables = names.filter((name) => !functions.includes(name));
    for (const name of variables) {
      const variable = variableAt(code, code.typeBefore(name));
      if (!variable) return undefined;
      if (!this.move(variable) && !this.split(variable)) return this.initializeInstead(variable);
    }
    for (const name of functions) {
      // In a block it may use the counter of a loop.
      if (code.opener(name) !== this.owner.open) return undefined;
      this.take(code.statement(name - 1));
    }
    const crossed = textOf(code.span(this.top - 1, names[names.length - 1]));
    if (crossed === undefined || this.lines.includes(undefined)) return undefined;
    const quoted = names.map((name) => `'${code.text(name)}'`).join(", ");
    return fix(`declare ${quoted} at the top of the function`, [this.insertLines(), ...this.changes]);
  }

  private take(range: Range): void {
    this.lines.push(this.code.source(range));
    this.changes.push(remove(this.code.span(range.first, range.last)));
  }

  /** They go behind the comment of the line before, if there is one, and above that of the next. */
  private insertLines(): Change | undefined {
    const [previous, next] = [this.code.tokens[this.top - 1], this.code.tokens[this.top]];
    const indent = indentationBefore(next);
    const rest = /^[ \t]*(\/\/.*)?(?=\n)/.exec(previous.file.text.slice(previous.end, next.start))?.[0];
    if (indent === undefined || rest === undefined) return insertBefore(next, `${this.lines.join(" ")} `);
    const end = previous.end + rest.length;
    return insertBefore(
      { file: previous.file, start: end, end },
      this.lines.map((line) => `\n${indent}${line}`).join(""),
    );
  }

  private mentionsOf({ name }: Variable): number[] {
    return this.code.mentions(this.code.text(name), { first: this.owner.header, last: this.owner.close });
  }

  /** Whether the name at `at` means this variable. In the function's own braces, local functions see it too. */
  private reaches({ name, first, last }: Variable, at: number): boolean {
    const { code, owner } = this;
    const open = code.opener(first);
    if (at === name || (at > last && at < code.partner(open))) return true;
    return open === owner.open && at > open && at < first && code.functionAround(at)?.open !== owner.open;
  }

  private move(variable: Variable): boolean {
    const { code, top } = this;
    const { first, name, last, isArray, hasValue } = variable;
    if (!this.mentionsOf(variable).every((at) => this.reaches(variable, at))) return false;
    const isInBlock = code.opener(first) !== this.owner.open;
    if (isInBlock && hasValue) return false;
    const before = { first: top, last: first - 1 };
    const names = code.where({ first, last }, (at) => at !== name && code.isName(at));
    const divides = code.where({ first, last }, (at) => code.is(at, "/", "%") && !(Number(code.text(at + 1)) > 0));
    // A test on the way may be there to keep a size or a divisor in range.
    const isGuarded = isInBlock || code.where(before, (at) => code.is(at, "return")).length > 0;
    const isSteady = (at: number): boolean =>
      (code.declarationOf(at) < top || this.moved.has(code.declarationOf(at))) &&
      !code.is(at + 1, "[") &&
      code.isSteady({ first: at, last: at }, before);
    const onlyFunctionsBefore = this.skipFunctions(top) === first;
    const canMove = names.length + divides.length === 0 || (isArray && !isGuarded && names.every(isSteady));
    if (!canMove && !onlyFunctionsBefore) return false;
    this.take(variable);
    this.moved.add(name);
    return true;
  }

  private skipFunctions(from: number): number {
    let at = from;
    while (isFunctionAt(this.code, at)) at = this.code.statement(at).last + 1;
    return at;
  }

  /** Several blocks may each declare the name. They can share one variable if none of them lies in another. */
  private split(variable: Variable): boolean {
    const { code } = this;
    const mentions = this.mentionsOf(variable);
    const declared = mentions.filter((at) => code.isDeclared(at));
    const alike = declared.flatMap((at) => {
      const other = variableAt(code, code.typeBefore(at));
      const isAlike = other && !other.isArray && code.is(other.first, code.text(variable.first));
      return isAlike && at > this.top && code.functionAround(at)?.open === this.owner.open ? [other] : [];
    });
    if (alike.length < declared.length) return false;
    if (!mentions.every((at) => alike.filter((other) => this.reaches(other, at)).length === 1)) return false;
    const head = code.source({ first: variable.first, last: variable.name });
    this.lines.push(head && `${head};`);
    for (const { first, last, hasValue } of alike) this.changes.push(remove(code.span(first, hasValue ? first : last)));
    return true;
  }

  /** Possible if each statement before the array gives a variable its first real value. */
  private initializeInstead(array: Variable): Proposal | undefined {
    const { code } = this;
    const changes: Changes[] = [];
    const written: string[] = [];
    const known = [...this.leading];
    for (let at = this.top; at < array.first; ) {
      const { last } = code.statement(at);
      const late = variableAt(code, at);
      if (late) known.push(late);
      else {
        const declared = known.find(({ name }) => code.text(name) === code.text(at));
        if (!declared || declared.isArray || !code.is(at + 1, "=")) return undefined;
        const isPlain = !declared.hasValue || (declared.last === declared.name + 3 && !code.isName(declared.name + 2));
        if (!isPlain || code.mentions(code.text(at), { first: declared.last, last }).length > 1) return undefined;
        const type = `${code.text(declared.first)} `;
        changes.push([remove(code.span(declared.first, declared.last)), insertBefore(code.span(at), type)]);
        written.push(type + code.source({ first: at, last }));
      }
      at = last + 1;
    }
    return fix(`write '${written.join(" ").replace(/\s+/g, " ")}'`, changes.flat());
  }
}
