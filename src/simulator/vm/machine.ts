/**
 * The stack machine. `step` runs one instruction, and between steps all of the state can be read.
 *
 * There is one stack. A call's part of it is the mark that `isr` left, then the arguments and the slots that `esr`
 * added, then the operands. Each place on it has a type, and every use checks that type.
 */

import { plural } from "../../source/diagnostics.js";
import type { Kind } from "../../vm/instructions.js";
import type { Streams } from "../streams.js";
import type { Step, VmProgram } from "./linker.js";
import { type Value, VmArray, VmFault } from "./values.js";

/** An active call. */
export interface Frame {
  /** Where on the stack its slot 0 is. */
  readonly base: number;
  /** The call of the function that it is declared in. */
  readonly enclosing: Frame | undefined;
  readonly caller: Frame | undefined;
  /** The index of the step that made the call. */
  readonly calledAt: number;
  readonly depth: number;
}

export type CellType = Kind | "unset" | "call";

/** The mark of a call holds the callee's enclosing frame. */
export type Cell = Value | VmArray | Frame | undefined;

/** `civvm` goes on until memory runs out. These allow recursion a million deep, and stop well before that. */
const MOST_CALLS = 2 ** 21;
const MOST_CELLS = 2 ** 24;

const descriptions: Readonly<Record<CellType, string>> = {
  int: "an int",
  float: "a float",
  bool: "a bool",
  array: "an array",
  unset: "a slot that was never stored to",
  call: "the start of a call",
};

export class Machine {
  /** The stack, of which the first `height` places are in use. */
  readonly types: CellType[] = [];
  readonly cells: Cell[] = [];
  height = 0;
  frame: Frame;
  /** The index of the next step. */
  pc = 0;
  executed = 0;
  /** Set once `main` has returned. */
  exitStatus: number | undefined;
  private readonly entriesLeft: number[];

  constructor(
    readonly program: VmProgram,
    private readonly streams: Streams,
  ) {
    this.entriesLeft = [...program.entries];
    this.frame = this.startNextEntry();
  }

  /** Throws a `VmFault` if the instruction fails, and then leaves `pc` at it. */
  step(): void {
    const step = this.program.steps[this.pc];
    this.expect(step.takes, step);
    this.pc = this.execute(step) ?? this.pc + 1;
    this.executed++;
  }

  /** Gives the index of the next step, unless that is the one that follows. */
  private execute(step: Step): number | undefined {
    switch (step.action) {
      case "load":
        return this.push(step.type, this.cells[this.filledSlot(step)]);
      case "compute": {
        const right = this.pop();
        return this.push(step.type, step.operation(step.takes.length === 2 ? this.pop() : right, right));
      }
      case "constant":
        return this.push(step.type, step.value);
      case "branch":
        return this.pop() === step.value ? step.target : undefined;
      case "store": {
        const cell = this.cells[--this.height];
        const at = this.slot(step);
        this.types[at] = step.type;
        this.cells[at] = cell;
        return;
      }
      case "loadElement": {
        const array = this.popArray(step);
        return this.push(step.type, array.get(this.popIndex(array)));
      }
      case "storeElement": {
        const array = this.popArray(step);
        return void array.set(this.popIndex(array), this.pop());
      }
      case "increase":
      case "decrease": {
        const at = this.filledSlot(step);
        this.cells[at] = step.operation(this.cells[at] as Value, step.value);
        return;
      }
      case "jump":
        return step.target;
      case "loadGlobal":
        if (step.global.value === undefined) throw new VmFault("this global array has not been created yet");
        return this.push(step.type, step.global.value);
      case "storeGlobal":
        return this.storeGlobal(step);
      case "prepareCall":
        return this.push("call", this.enclosingFrame(step));
      case "call":
      case "callImport":
        return this.call(step);
      case "reserve":
        for (let count = 0; count < step.count; count++) this.push("unset", undefined);
        return;
      case "return":
        return this.return(step);
      case "newArray":
        return this.push("array", new VmArray(step.type, Number(this.pop())));
      case "pop":
        return void this.pop();
      case "fault":
        throw new VmFault(step.fault);
    }
  }

  private push(type: CellType, cell: Cell): undefined {
    if (this.height === MOST_CELLS)
      throw new VmFault("the stack overflows; is there a recursion or a loop that fills it?");
    this.types[this.height] = type;
    this.cells[this.height++] = cell;
  }

  /** `expect` has checked the type. */
  private pop(): Value {
    return this.cells[--this.height] as Value;
  }

  private expect(wanted: readonly Kind[], { instruction }: Step): void {
    for (let depth = 1; depth <= wanted.length; depth++) {
      const at = this.height - depth;
      const type = wanted[wanted.length - depth];
      if (this.types[at] === type) continue;
      const place = depth === 1 ? "on top of the stack" : `${plural(depth - 1, "place")} below the top of the stack`;
      const isEmpty = at < this.frame.base || this.types[at] === "unset";
      const found = isEmpty
        ? `the stack ${depth === 1 ? "is empty" : "ends there"}`
        : `finds ${descriptions[this.types[at]]}`;
      throw new VmFault(`'${instruction.op}' needs ${descriptions[type]} ${place}, but ${found}`);
    }
  }

  private popArray({ type, instruction }: Step): VmArray {
    const array = this.cells[--this.height] as VmArray;
    if (array.type !== type) throw new VmFault(`'${instruction.op}' needs an array of ${type}s, not of ${array.type}s`);
    return array;
  }

  private popIndex({ length }: VmArray): number {
    const index = this.pop();
    if (typeof index === "number" && index >= 0 && index < length) return index;
    throw new VmFault(`index ${index} is out of bounds for an array of ${plural(length, "element")}`);
  }

  private storeGlobal({ global }: Step): undefined {
    const value = this.cells[--this.height] as Value | VmArray;
    if (value instanceof VmArray && !global.type.startsWith(value.type))
      throw new VmFault(`an array of ${value.type}s cannot be stored in a global of the type ${global.type}`);
    global.value = value;
  }

  private outerFrame(depth: number): Frame {
    let frame = this.frame;
    for (let level = 0; level < depth; level++) {
      if (!frame.enclosing)
        throw new VmFault(
          `this call has ${plural(level, "function")} around it, not ${depth}; was the right 'isr' used?`,
        );
      frame = frame.enclosing;
    }
    return frame;
  }

  private enclosingFrame({ instruction: { op }, depth }: Step): Frame | undefined {
    if (op === "isrg") return undefined;
    return op === "isrl" ? this.frame : this.outerFrame(depth).enclosing;
  }

  /** Where on the stack a step's slot is. */
  private slot({ depth, slot }: Step): number {
    const at = this.outerFrame(depth).base + slot;
    if (at < this.height && this.types[at] !== "call") return at;
    throw new VmFault(`there is no slot ${slot}; does 'esr' reserve enough?`);
  }

  private filledSlot(step: Step): number {
    const at = this.slot(step);
    const found = this.types[at];
    if (found === step.type) return at;
    if (found === "unset") throw new VmFault(`slot ${step.slot} is read before anything is stored in it`);
    throw new VmFault(`slot ${step.slot} holds ${descriptions[found]}, not ${descriptions[step.type]}`);
  }

  private call(step: Step): number | undefined {
    const { count, builtin } = step;
    const base = this.height - count;
    if (base <= this.frame.base || this.types[base - 1] !== "call") {
      const given = this.height - 1 - this.types.lastIndexOf("call", this.height - 1);
      if (this.height - given <= this.frame.base) throw new VmFault("no 'isr' has started this call");
      throw new VmFault(`this call takes ${plural(count, "argument")}, but has ${given} since its 'isr'`);
    }
    if (builtin) {
      this.expect(builtin.parameters, step);
      const result = builtin.run(this.streams, count > 0 ? this.pop() : 0);
      this.height--;
      return builtin.result && this.push(builtin.result, result);
    }
    const depth = this.frame.depth + 1;
    if (depth > MOST_CALLS) throw new VmFault("the stack overflows; is there a recursion without an end?");
    const enclosing = this.cells[base - 1] as Frame | undefined;
    this.frame = { base, enclosing, caller: this.frame, calledAt: this.pc, depth };
    return step.target;
  }

  private return({ takes: [type] }: Step): number {
    const { base, caller, calledAt } = this.frame;
    const result = this.cells[this.height - 1];
    if (caller) {
      this.height = base - 1;
      this.frame = caller;
      if (type) this.push(type, result);
      return calledAt + 1;
    }
    if (this.entriesLeft.length > 0) this.frame = this.startNextEntry();
    else if (type === "int") this.exitStatus = Number(BigInt.asUintN(8, BigInt(this.pop())));
    else throw new VmFault("'main' must return an int");
    return this.pc;
  }

  private startNextEntry(): Frame {
    this.pc = this.entriesLeft.shift() ?? 0;
    this.height = 0;
    this.push("call", undefined);
    return { base: this.height, enclosing: undefined, caller: undefined, calledAt: this.pc, depth: 0 };
  }
}
