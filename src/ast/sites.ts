/**
 * What a program tells the debugger. The `watch` phase puts calls `__watch(7, x)` into the tree, where 7 is the number
 * of a site. Such a call gives `x`, and compiles to an instruction that does nothing, with the comment `@ watch 7`.
 */

import type { Span } from "../source/file.js";
import type { ScalarType } from "./nodes.js";

export const WATCH = "__watch";

export interface WatchedFunction {
  readonly name: string;
  readonly parameters: WatchedVariable[];
  /** These include the parameters. */
  readonly variables: WatchedVariable[];
}

export interface WatchedVariable {
  /** As the user wrote it. One that the compiler made up has none. */
  readonly name: string | undefined;
  readonly span: Span;
  readonly type: ScalarType;
  /** The variables that hold an array's shape. */
  readonly dimensions: readonly WatchedVariable[];
  /** A global has none. */
  readonly owner: WatchedFunction | undefined;
  /** Its place among its owner's variables, or for a shared global the name that it links under. */
  readonly key: number | string;
  /** It exists only while its loop runs. */
  readonly isCounter: boolean;
}

/** An expression whose value may be at fault, and the variables in it. */
export interface Suspect {
  readonly span: Span;
  readonly mentions: readonly WatchedVariable[];
}

export type Site =
  | { readonly kind: "enter"; readonly fn: WatchedFunction }
  /** A source line is about to run. */
  | { readonly kind: "line" }
  /** The value is the variable's from now on. That of an array is its address. */
  | { readonly kind: "receive" | "assign" | "allocated"; readonly variable: WatchedVariable }
  | { readonly kind: "forget"; readonly variable: WatchedVariable }
  /** An array is about to be made, and its initialiser needs dimensions of at least `minimums`. */
  | { readonly kind: "allocate"; readonly variable: WatchedVariable; readonly minimums: readonly number[] }
  | IndexSite
  | { readonly kind: "dividend" }
  | ({ readonly kind: "divisor"; readonly operator: string; readonly division: Span } & Suspect)
  /** The value has just been read from the input. */
  | { readonly kind: "scan"; readonly type: ScalarType; readonly span: Span };

export interface IndexSite extends Suspect {
  readonly kind: "index";
  readonly array: WatchedVariable;
  readonly dimension: number;
  readonly element: Span;
  readonly isRead: boolean;
}

/** What the `watch` phase leaves behind of one module. */
export interface Watches {
  readonly sites: Site[];
  readonly globals: WatchedVariable[];
}

/** Without a number, it marks an instruction that is there only to fetch a watched value. */
export function watchComment(site?: number): string {
  return site === undefined ? "@ watch" : `@ watch ${site}`;
}

/** Takes a line of assembly for either machine. */
export function readWatchComment(line: string): { site: number | undefined } | undefined {
  const match = /^\s+\w.*(?:#|; )@ watch(?: (\d+))?$/.exec(line);
  return match ? { site: match[1] === undefined ? undefined : Number(match[1]) } : undefined;
}
