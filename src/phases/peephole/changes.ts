/** Keeps account of what the rules do to a function, for `--stats` and `--annotate`. */

import { type Instruction, instructionsOf, type MachineFunction } from "../../mips/code.js";
import { instructionText } from "../../mips/writer.js";
import type { Compilation } from "../compilation.js";

export function sizeOf(instructions: readonly Instruction[]): number {
  return instructions.reduce((size, { op }) => size + (op === "directive" ? 0 : 1), 0);
}

function quote(instructions: readonly Instruction[]): string {
  return instructions.map((instruction) => instructionText(instruction).replace(/\s+/g, " ")).join("; ");
}

/**
 * Instructions come and go, so a comment is tied to a place in the order that the code had at the start. It ends up
 * above the first instruction that is left from there on.
 */
export class Changes {
  private readonly counts: { rule: string; removed: number }[] = [];
  private readonly places = new Map<Instruction, number>();
  private readonly comments: { place: number; text: string }[] = [];

  constructor(
    private readonly fn: MachineFunction,
    private readonly compilation: Compilation,
  ) {
    if (!compilation.annotate) return;
    for (const [place, instruction] of instructionsOf(fn).entries()) {
      this.places.set(instruction, place);
      for (const text of instruction.changes ?? []) this.comments.push({ place, text });
    }
  }

  /** Grows with every change. */
  get count(): number {
    return this.counts.length;
  }

  /** How many instructions fewer the changes have left. */
  get removed(): number {
    return this.counts.reduce((sum, { removed }) => sum + removed, 0);
  }

  /** Notes a change that is no plain replacement. */
  note(rule: string, removed: number, at: Instruction | undefined, detail: string): void {
    this.counts.push({ rule, removed });
    if (this.compilation.annotate)
      this.comments.push({ place: (at && this.places.get(at)) ?? 0, text: `${rule}: ${detail}` });
  }

  /** Gives `after`, which takes over the source position of `before`. */
  replace(rule: string, before: readonly Instruction[], after: Instruction[]): Instruction[] {
    const detail = this.compilation.annotate ? `${after.length > 0 ? "was" : "removed"} ${quote(before)}` : "";
    this.note(rule, sizeOf(before) - sizeOf(after), before[0], detail);
    return this.inherit(before[0], after);
  }

  inherit(from: Instruction, heirs: Instruction[]): Instruction[] {
    const place = this.places.get(from);
    for (const heir of heirs) {
      heir.span ??= from.span;
      // Any other comment spoke of the old instruction; a marker says where it came from.
      heir.comment = from.comment?.includes("@ ") ? from.comment : undefined;
      if (place !== undefined) this.places.set(heir, place);
    }
    return heirs;
  }

  /** Reports the counts, and puts the comments in the code. */
  commit(): void {
    for (const { rule, removed } of this.counts) this.compilation.countRule(rule, removed);
    if (!this.compilation.annotate) return;
    const placeOf = (instruction: Instruction): number => this.places.get(instruction) ?? -1;
    const left = instructionsOf(this.fn).sort((a, b) => placeOf(a) - placeOf(b));
    for (const instruction of left) instruction.changes = [];
    let index = 0;
    for (const { place, text } of this.comments.sort((a, b) => a.place - b.place)) {
      while (index < left.length - 1 && placeOf(left[index]) < place) index++;
      left[index]?.changes?.push(text);
    }
  }
}
