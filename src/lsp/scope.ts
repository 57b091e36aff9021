/** What a name can stand for, and which names can be seen from a place in the text. */

import type { Linkage } from "../ast/nodes.js";
import type { Span } from "../source/file.js";
import type { Token } from "../source/tokens.js";

export type Kind = "function" | "variable" | "parameter" | "dimension" | "counter" | "macro" | "macro parameter";

/** Something that is declared. */
export interface Entity {
  readonly kind: Kind;
  readonly name: Token;
  /** The declaration, without a function's or loop's body. */
  readonly head: readonly Token[];
  readonly linkage: Linkage;
  /** Absent for a macro and its parameters. */
  readonly scope?: Scope;
  /** The index of the first token that can see it: an initialiser sees only the variables before its own. */
  readonly visibleFrom: number;
  /** It stands in a branch of an `#if` that is not taken. */
  readonly isSkipped: boolean;
  /** The last token of a function's body. */
  last?: Span;
}

/** The position of text that the compiler skips. It sees all of a scope, also what other such text declares. */
export const inSkippedText = Number.POSITIVE_INFINITY;

export class Scope {
  private readonly entities = new Map<string, Entity[]>();

  constructor(
    readonly parent?: Scope,
    /** The function that it is, or is a part of. */
    readonly owner: Entity | undefined = parent?.owner,
  ) {}

  declare(entity: Entity): void {
    const namesakes = this.entities.get(entity.name.text);
    if (namesakes) namesakes.push(entity);
    else this.entities.set(entity.name.text, [entity]);
  }

  /** Functions and variables have separate name spaces. */
  own(name: string, isFunction: boolean): Entity[] {
    return this.entities.get(name)?.filter(({ kind }) => (kind === "function") === isFunction) ?? [];
  }

  /** What the name means to the token with the index `at`. */
  find(name: string, isFunction: boolean, at: number): Entity | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      // A function's body sees the whole of the scopes around it.
      const isEnclosing = scope.owner !== this.owner;
      const found = scope
        .own(name, isFunction)
        .findLast(({ isSkipped, visibleFrom }) =>
          isSkipped ? at === inSkippedText : isEnclosing || visibleFrom <= at,
        );
      if (found) return found;
    }
    return undefined;
  }

  /** Nearest first. */
  visible(at: number): Entity[] {
    const names = new Set(this.outwards().flatMap(({ entities }) => [...entities.keys()]));
    return [...names].flatMap((name) => [false, true].flatMap((isFunction) => this.find(name, isFunction, at) ?? []));
  }

  /** This scope and those around it. */
  outwards(): Scope[] {
    return [this, ...(this.parent?.outwards() ?? [])];
  }
}
