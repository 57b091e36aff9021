/** What the generator knows at a point of the program: the names in sight, and what it may do with them. */

import type { ScalarType } from "../../../src/ast/nodes.js";
import type { Random } from "./random.js";

/** An int expression whose value lies within these bounds, both included. */
export interface Bounded {
  readonly text: string;
  readonly low: number;
  readonly high: number;
}

export interface Variable {
  readonly name: string;
  readonly type: ScalarType;
  /** Empty for a scalar. Each is an expression that stays the same, and is at most the real dimension. */
  readonly dimensions: readonly Bounded[];
  /** Other code relies on its value, so it is neither assigned nor shadowed. */
  readonly isFixed?: boolean;
  /** A parameter or one of a crowd, which is not worth a line of its own to print. */
  readonly isMinor?: boolean;
  readonly bounds?: Bounded;
  /** A counter that stays at least `margin` away from the last index of this dimension. */
  readonly walks?: { readonly dimension: string; readonly margin: number };
}

export interface Signature {
  readonly name: string;
  readonly result: ScalarType | "void";
  readonly parameters: readonly { readonly type: ScalarType; readonly rank: number }[];
  /** It takes a small int as an extra first argument: a number of trips, or a depth at which recursion stops. */
  readonly takesCount: boolean;
  /** About how many statements a call runs. */
  readonly cost: number;
  /** Set where a call would be recursive: the variable that holds the caller's own depth. */
  readonly callerDepth?: string;
}

/** Each program leans its own way, which reaches further than one mix of everything (Groce et al., swarm testing). */
export interface Style {
  readonly types: readonly ScalarType[];
  /** The least length of an array of rank 1. */
  readonly length: number;
  /** The least side of a matrix. */
  readonly side: number;
  /** Weights and probabilities. */
  readonly edgeValues: number;
  readonly division: number;
  readonly calls: number;
  readonly branches: number;
  readonly kernels: number;
  readonly idioms: number;
  readonly printing: number;
  readonly nesting: number;
  readonly recursion: number;
  readonly pressure: number;
  /** How often an index or a divisor is allowed to be wrong, for `--checks` to catch. */
  readonly mistakes: number;
}

/** What belongs to the whole program. */
export class Plan {
  private names = 0;

  constructor(
    readonly random: Random,
    readonly style: Style,
  ) {}

  freshName(prefix: string): string {
    return `${prefix}${this.names++}`;
  }
}

/** What belongs to the function being written. */
export class Body {
  readonly declarations: string[] = [];
  cost = 1;
  recursiveCalls = 0;

  constructor(
    readonly result: ScalarType | "void",
    readonly isMain = false,
  ) {}
}

export class Scope {
  variables: readonly Variable[] = [];
  functions: readonly Signature[] = [];
  /** Earlier expressions without calls, to be repeated so that the optimiser has redundancy to find. */
  earlier: readonly { readonly type: ScalarType; readonly text: string }[] = [];
  /** About how often this point runs in one call of the function. */
  frequency = 1;
  /** How many loops and branches lie around this point. */
  nesting = 0;
  /** No calls and no short circuits, so that a loop's body stays one basic block. */
  isStraight = false;

  constructor(
    readonly plan: Plan,
    readonly body: Body,
  ) {}

  get random(): Random {
    return this.plan.random;
  }

  get style(): Style {
    return this.plan.style;
  }

  /** At the start of a loop's body, its counter. */
  get counter(): Variable {
    return this.variables[this.variables.length - 1];
  }

  copy(): Scope {
    return Object.assign(new Scope(this.plan, this.body), this);
  }

  /** The scope of a block that runs about `trips` times. */
  inner(trips = 1): Scope {
    const scope = this.copy();
    scope.frequency *= trips;
    scope.nesting++;
    return scope;
  }

  straight(): Scope {
    return Object.assign(this.inner(), { isStraight: true });
  }

  forFunction(body: Body): Scope {
    return Object.assign(new Scope(this.plan, body), { variables: this.variables, functions: this.functions });
  }

  declare(variable: Variable): Variable {
    const others = this.variables.filter(({ name }) => name !== variable.name);
    if (others.length < this.variables.length) this.earlier = [];
    this.variables = [...others, variable];
    return variable;
  }

  declareBounded(bounds: Bounded, walks?: Variable["walks"]): Bounded {
    this.declare({ name: bounds.text, type: "int", dimensions: [], isFixed: true, bounds, walks });
    return bounds;
  }

  /** A new local that no other statement knows of. */
  hidden(type: ScalarType): string {
    const name = this.plan.freshName("w");
    this.body.declarations.push(`${type} ${name};`);
    return name;
  }

  scalars(type: ScalarType): Variable[] {
    return this.variables.filter((variable) => variable.type === type && variable.dimensions.length === 0);
  }

  assignable(type: ScalarType): Variable[] {
    return this.scalars(type).filter(({ isFixed }) => !isFixed);
  }

  arrays(type?: ScalarType, rank?: number): Variable[] {
    const arrays = this.variables.filter(({ dimensions }) => dimensions.length > 0);
    return arrays.filter(
      (array) => array.type === (type ?? array.type) && array.dimensions.length === (rank ?? array.dimensions.length),
    );
  }

  /** The variables whose values are known to lie within these bounds. */
  boundedWithin(low: number, high: number): Bounded[] {
    return this.variables.flatMap(({ bounds }) => (bounds && bounds.low >= low && bounds.high <= high ? [bounds] : []));
  }

  /** The least that each dimension of an array of this rank is, so that any such array can be an argument. */
  leastDimension(rank: number): number {
    return [this.style.length, this.style.side, 2][rank - 1];
  }

  anyType(): ScalarType {
    return this.random.pick(this.style.types);
  }
}

/** Writes the body of a loop. */
export type Filler = (scope: Scope) => string[];

export function exactly(value: number): Bounded {
  return { text: String(value), low: value, high: value };
}

/** `int`, or `int[n, m]` */
export function typeText(type: ScalarType, dimensions: readonly string[]): string {
  return dimensions.length > 0 ? `${type}[${dimensions.join(", ")}]` : type;
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function braced(opening: string, lines: readonly string[], closing = "}"): string[] {
  return [`${opening} {`, ...indented(lines), closing];
}

export function ifElse(condition: string, whenTrue: readonly string[], whenFalse: readonly string[]): string[] {
  const rest = whenFalse.length > 0 ? ["} else {", ...indented(whenFalse)] : [];
  return [`if (${condition}) {`, ...indented(whenTrue), ...rest, "}"];
}
