/**
 * The abstract syntax tree. It is immutable: a phase returns a new tree that shares what it left alone.
 *
 * A use is linked to its declaration by name. That is enough because `context` renames every variable that shadows
 * another, so from then on a name means the same thing wherever it is visible.
 */

import type { Span } from "../source/file.js";

export type ScalarType = "bool" | "int" | "float";

/** An expression is `unknown` until it is type checked, and stays so if it is at fault. */
export type Type = ScalarType | "void" | "unknown";

export type Linkage = "private" | "export" | "extern";

export interface Program {
  readonly declarations: readonly Declaration[];
  readonly skippedNames?: SkippedNames;
}

/** Set on a scope where a syntax error made the parser skip text: the names that this text may have declared. */
export type SkippedNames = ReadonlySet<string>;

export type Declaration = VariableDeclaration | FunctionDeclaration;

/** A global, a local or a parameter. */
export interface VariableDeclaration {
  readonly kind: "variable";
  /** The span of the name. */
  readonly span: Span;
  readonly name: string;
  readonly type: ScalarType;
  readonly linkage: Linkage;
  /** 0 for a scalar. */
  readonly rank: number;
  /** One for each rank, until `dimreduce` removes them. On a parameter or an `extern` they are names, which they bind. */
  readonly dimensions: readonly Expression[];
  readonly initializer?: Initializer;
  /** Set by `desugar`: the variable has one assignment, which comes before every read. */
  readonly assignedOnce?: boolean;
  /** Set by `desugar`: it made the variable up, so `constprop` may drop it. */
  readonly isTemporary?: boolean;
  /** Set by `desugar`: a loop counter, which never wraps around. */
  readonly isCounter?: boolean;
  /** Set by `desugar` on the dimensions of a shared array, which link under the array's name. */
  readonly dimensionOf?: { readonly array: string; readonly index: number };
  /** Set by `slots`: where a parameter or local is in its function's frame on the VM. */
  readonly slot?: number;
  /** Set by `staticdata`: the global's size in elements, and the values it starts with where they are not zero. */
  readonly data?: { readonly length: number; readonly values: readonly number[] };
}

export interface FunctionDeclaration {
  readonly kind: "function";
  /** The span of the name. */
  readonly span: Span;
  readonly name: string;
  readonly returnType: ScalarType | "void";
  readonly linkage: Linkage;
  readonly parameters: readonly VariableDeclaration[];
  /** These three are empty for an `extern`. */
  readonly variables: readonly VariableDeclaration[];
  readonly functions: readonly FunctionDeclaration[];
  readonly body: Block;
  readonly skippedNames?: SkippedNames;
}

export type Initializer = Expression | ArrayLiteral;

export interface ArrayLiteral {
  readonly kind: "arrayLiteral";
  readonly span: Span;
  readonly elements: readonly Initializer[];
}

export type Block = readonly Statement[];

export type Statement = Assign | CallStatement | If | While | DoWhile | For | Return | Allocate;

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Assign extends Node<"assign"> {
  readonly target: Name | Element;
  readonly value: Expression;
}

export interface CallStatement extends Node<"callStatement"> {
  readonly call: Call;
}

export interface If extends Node<"if"> {
  readonly condition: Expression;
  readonly whenTrue: Block;
  readonly whenFalse: Block;
}

export interface While extends Node<"while"> {
  readonly condition: Expression;
  readonly body: Block;
}

export interface DoWhile extends Node<"doWhile"> {
  readonly body: Block;
  readonly condition: Expression;
}

export interface For extends Node<"for"> {
  readonly counter: Name;
  readonly start: Expression;
  readonly stop: Expression;
  readonly step?: Expression;
  readonly body: Block;
}

export interface Return extends Node<"return"> {
  readonly value?: Expression;
}

/** Made by `desugar`: gives an array its memory. It faults if a size is below its entry in `minimums`. */
export interface Allocate extends Node<"allocate"> {
  readonly array: string;
  readonly sizes: readonly Expression[];
  readonly minimums: readonly number[];
}

export type Expression = Literal | Name | Element | Call | Unary | Binary | Cast | Conditional | CheckedIndex;

interface Typed<Kind extends string> extends Node<Kind> {
  readonly type: Type;
}

/** A bool is 0 or 1, and a float is already rounded to single precision. */
export interface Literal extends Typed<"literal"> {
  readonly value: number;
}

/** A scalar, or a whole array as an argument, which has the type of its elements. */
export interface Name extends Typed<"name"> {
  readonly name: string;
}

export interface Element extends Typed<"element"> {
  readonly name: string;
  readonly indices: readonly Expression[];
}

export interface Call extends Typed<"call"> {
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface Unary extends Typed<"unary"> {
  readonly operator: "-" | "!";
  readonly operand: Expression;
}

export type BinaryOperator = "||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/" | "%";

export interface Binary extends Typed<"binary"> {
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** Converts to its own `type`, which the parser fills in. */
export interface Cast extends Typed<"cast"> {
  readonly operand: Expression;
}

/** `condition ? whenTrue : whenFalse`. CiviC has no such syntax: only phases make it. */
export interface Conditional extends Typed<"conditional"> {
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

/** Made by `dimreduce` under `--checks`: the index, if it lies within the bound. */
export interface CheckedIndex extends Typed<"checkedIndex"> {
  readonly index: Expression;
  readonly bound: Expression;
}

/** How tightly each operator binds. All associate to the left. */
export const precedence: Readonly<Record<BinaryOperator, number>> = {
  "||": 1,
  "&&": 2,
  "==": 3,
  "!=": 3,
  "<": 4,
  "<=": 4,
  ">": 4,
  ">=": 4,
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  "%": 6,
};
