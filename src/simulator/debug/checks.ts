/** The checks of `--debug`. They hear from the program at each of its sites, and say what went wrong in its own terms. */

import type { IndexSite, Site, Suspect, WatchedVariable } from "../../ast/sites.js";
import { type Details, plural, SourceError } from "../../source/diagnostics.js";
import type { Span } from "../../source/file.js";
import { withCommas } from "../../source/limits.js";
import { constantText } from "../../vm/numbers.js";
import { Fault } from "../memory.js";
import { InputCopy } from "./input.js";
import type { MachineValue } from "./machine.js";
import type { Variables } from "./variables.js";

const MOST_VALUES_SHOWN = 4;

/** xgcc's stack holds ten million small calls, which would take too long to follow and too much room to remember. */
const MOST_CALLS = 1 << 20;

export class Checks {
  readonly input = new InputCopy();
  /** Where the program first read past its input. That gives 0 and is no fault, but it may explain one. */
  endOfInput: Span | undefined;
  /** Dividends that wait for their divisor, and indices that wait for the next one. */
  private readonly pending: MachineValue[] = [];

  /** Unless it is `complete`, the program has modules that change arrays and globals, or read input, without a word. */
  constructor(
    private readonly variables: Variables,
    private readonly isComplete: boolean,
  ) {}

  /** Throws a `SourceError` or a `Fault` if the program is at fault. */
  hear(site: Site, value: MachineValue, depth: number): void {
    const { variables } = this;
    switch (site.kind) {
      case "line":
        break;
      case "enter":
        if (variables.activations.length === MOST_CALLS)
          throw new Fault(`stack overflow: ${withCommas(MOST_CALLS)} calls are active; does a recursion never end?`);
        variables.enter(site.fn, depth);
        break;
      case "receive":
      case "assign":
        variables.set(site.variable, value, site.kind === "receive");
        break;
      case "forget":
        variables.set(site.variable, undefined);
        break;
      case "allocate":
        this.checkShape(site.variable, site.minimums);
        break;
      case "allocated":
        this.noteArray(site.variable, value);
        break;
      case "index":
        this.checkIndex(site, value);
        break;
      case "dividend":
        this.pending.push(value);
        break;
      case "divisor": {
        const dividend = this.pending.pop();
        if (value !== 0) break;
        const message = `division by zero: ${dividend} ${site.operator} 0`;
        throw new SourceError(site.division, message, { hint: this.valuesIn(site) });
      }
      case "scan": {
        if (!this.isComplete) break;
        const reading = this.input.judge(site.type, value);
        if (reading.kind === "wrong") throw new SourceError(site.span, reading.message, { hint: reading.hint });
        if (reading.kind === "end") this.endOfInput ??= site.span;
      }
    }
  }

  private checkShape(array: WatchedVariable, minimums: readonly number[]): void {
    for (const [dimension, size] of this.variables.shapeOf(array).entries()) {
      if (size >= minimums[dimension]) continue;
      const what = array.dimensions.length > 1 ? `dimension ${dimension + 1}` : "the size";
      const fault =
        size < 0 ? "it cannot be negative" : `its initialiser has ${plural(minimums[dimension], "element")}`;
      throw new SourceError(array.span, `${what} of '${array.name}' is ${size}, but ${fault}`);
    }
  }

  /** A global array starts at zero, and an empty one has the address of the next. */
  private noteArray(declaration: WatchedVariable, array: MachineValue): void {
    this.variables.set(declaration, array);
    const length = this.variables.lengthOf(declaration);
    if (declaration.owner && length > 0 && this.isComplete)
      this.variables.localArrays.set(array, { declaration, isSet: new Uint8Array(length) });
  }

  private checkIndex(site: IndexSite, value: MachineValue): void {
    const { variables } = this;
    const { array: variable, dimension } = site;
    const array = variables.get(variable);
    if (array === undefined) {
      if (!this.isComplete && typeof variable.key === "string") return;
      const message = `'${variable.name}' is used before its declaration has run`;
      throw new SourceError(site.element, message, { notes: [declaredAt(variable)] });
    }
    const [index, size] = [Number(value), Number(variables.get(variable.dimensions[dimension]))];
    if (index < 0 || index >= size) throw this.outOfRange(site, value, size);
    const offset = dimension === 0 ? index : Number(this.pending.pop()) * size + index;
    if (dimension < variable.dimensions.length - 1) {
      this.pending.push(offset);
      return;
    }
    const local = variables.localArrays.get(array);
    if (!local || local.isSet[offset] === 1) return;
    if (site.isRead) throw this.neverSet(site, offset, local.declaration);
    local.isSet[offset] = 1;
  }

  private outOfRange(site: IndexSite, index: MachineValue, size: number): SourceError {
    const { array, dimension } = site;
    const shape = this.variables.shapeOf(array);
    const what =
      shape.length === 1
        ? `'${array.name}', which has ${plural(size, "element")}`
        : `dimension ${dimension + 1} of '${array.name}', which is ${shape.join(" by ")}`;
    const range = size > 0 ? `this index goes from 0 to ${size - 1}` : "a size is fixed when the declaration runs";
    const hint = [range, this.valuesIn(site)].filter(Boolean).join("; ");
    return new SourceError(site.span, `index ${index} is out of range for ${what}`, {
      hint,
      notes: size > 0 ? [] : [declaredAt(array)],
    });
  }

  private neverSet({ array, element }: IndexSite, offset: number, declaration: WatchedVariable): SourceError {
    const indices: number[] = [];
    let rest = offset;
    for (const size of this.variables.shapeOf(array).toReversed()) {
      indices.unshift(rest % size);
      rest = Math.floor(rest / size);
    }
    const { span, type, name } = declaration;
    const initializer = ` = ${constantText(type, 0)}`;
    const isWrittenOut = span.file.text.slice(span.start, span.end + 1) === `${name};`;
    const fix = {
      title: `Add '${initializer.trim()}'`,
      changes: [{ span: { ...span, start: span.end }, text: initializer }],
    };
    const details: Details = {
      hint: `a local array does not start at zero; set the element first, or add '${initializer.trim()}' to the declaration`,
      notes: [declaredAt(declaration)],
      fixes: isWrittenOut ? [fix] : [],
    };
    return new SourceError(element, `'${array.name}[${indices.join(", ")}]' is read, but was never set`, details);
  }

  private valuesIn({ mentions }: Suspect): string | undefined {
    const named = mentions.filter(({ name }) => name !== undefined).slice(0, MOST_VALUES_SHOWN);
    const values = named.map((variable) => `${variable.name} = ${this.variables.summary(variable)}`);
    return values.length > 0 ? `here ${values.join(", ")}` : undefined;
  }
}

function declaredAt({ span, name }: WatchedVariable): { span: Span; message: string } {
  return { span, message: `'${name}' is declared here` };
}
