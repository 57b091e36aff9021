/** The program's variables as its watches have reported them. An array's elements stay in the machine. */

import type { WatchedFunction, WatchedVariable } from "../../ast/sites.js";
import { constantText } from "../../vm/numbers.js";
import type { Value } from "../vm/values.js";
import type { MachineValue, SteppedMachine } from "./machine.js";

/** An active call of a watched function. */
export interface Activation {
  readonly fn: WatchedFunction;
  /** How many of the machine's calls are around it. */
  readonly depth: number;
  /** By the variables' keys: what each holds now, and what each parameter held at first. */
  readonly values: (MachineValue | undefined)[];
  readonly received: (MachineValue | undefined)[];
  /** The function's previous call that is still active. */
  readonly earlier: Activation | undefined;
}

/** A local array, and which of its elements have been stored to. */
export interface LocalArray {
  readonly declaration: WatchedVariable;
  readonly isSet: Uint8Array;
}

export class Variables {
  readonly activations: Activation[] = [];
  readonly localArrays = new Map<MachineValue | undefined, LocalArray>();
  /** Functions are no values in CiviC, so a nested function always sees the latest call of the one around it. */
  private readonly latest = new Map<WatchedFunction, Activation | undefined>();
  private readonly globals = new Map<WatchedVariable | string, MachineValue | undefined>();

  constructor(private readonly machine: SteppedMachine) {}

  enter(fn: WatchedFunction, depth: number): void {
    // Left to grow by themselves, these would take several times the room.
    const [values, received] = [new Array(fn.variables.length), new Array(fn.variables.length)];
    const activation = { fn, depth, values, received, earlier: this.latest.get(fn) };
    this.activations.push(activation);
    this.latest.set(fn, activation);
  }

  /** Ends the call at this depth, if it is a watched one. */
  leave(depth: number): void {
    const activation = this.activations.at(-1);
    if (activation?.depth !== depth) return;
    const { fn, values, earlier } = activation;
    for (const variable of fn.variables) {
      const array = variable.dimensions.length > 0 ? values[Number(variable.key)] : undefined;
      if (array !== undefined && !fn.parameters.includes(variable) && this.lengthOf(variable) > 0)
        this.localArrays.delete(array);
    }
    this.activations.pop();
    this.latest.set(fn, earlier);
  }

  /** `values` are those of the call to look in, if that is not the latest. */
  get(variable: WatchedVariable, values?: Activation["values"]): MachineValue | undefined {
    const { owner, key } = variable;
    if (!owner) return this.globals.get(typeof key === "string" ? key : variable);
    return (values ?? this.latest.get(owner)?.values)?.[Number(key)];
  }

  set(variable: WatchedVariable, value: MachineValue | undefined, isReceived = false): void {
    const { owner, key } = variable;
    const activation = owner && this.latest.get(owner);
    if (!activation) this.globals.set(typeof key === "string" ? key : variable, value);
    else activation.values[Number(key)] = value;
    if (activation && isReceived) activation.received[Number(key)] = value;
  }

  shapeOf({ dimensions }: WatchedVariable, values?: Activation["values"]): number[] {
    return dimensions.map((dimension) => Number(this.get(dimension, values) ?? 0));
  }

  lengthOf(array: WatchedVariable, values?: Activation["values"]): number {
    return this.shapeOf(array, values).reduce((product, size) => product * size);
  }

  /** The first elements, row after row, with `?` for one that was never set. */
  elementsOf(variable: WatchedVariable, most: number, values?: Activation["values"]): string[] {
    const array = this.get(variable, values);
    if (array === undefined) return [];
    const { isSet } = this.localArrays.get(array) ?? {};
    return Array.from({ length: Math.min(most, this.lengthOf(variable, values)) }, (_, index) =>
      isSet?.[index] === 0 ? "?" : valueText(variable, this.machine.element(array, index, variable.type)),
    );
  }

  /** `7`, `[1, 2, ?]`, or for an array that is long or has rows its type: `int[3, 4]`. */
  summary(variable: WatchedVariable, values?: Activation["values"]): string {
    const value = this.get(variable, values);
    if (variable.dimensions.length === 0) return valueText(variable, typeof value === "object" ? 0 : (value ?? 0));
    const shape = this.shapeOf(variable, values);
    if (value === undefined) return "?";
    if (shape.length > 1 || shape[0] > LONGEST_SUMMARY) return `${variable.type}[${shape.join(", ")}]`;
    return `[${this.elementsOf(variable, LONGEST_SUMMARY, values).join(", ")}]`;
  }
}

/** In elements. */
const LONGEST_SUMMARY = 8;

function valueText({ type }: WatchedVariable, value: Value): string {
  return typeof value === "number" ? constantText(type, value) : `${value}`;
}
