/**
 * The peephole rules for the VM: a name, a run of instructions, and what replaces it. A letter stands for any operand,
 * the same one wherever it appears, `#1` for the constant 1, and `x:` for a label. `T` is each of a rule's prefixes.
 */

export interface Rule {
  readonly name: string;
  /** The words of each instruction. */
  readonly before: readonly (readonly string[])[];
  readonly after: readonly (readonly string[])[];
}

function rule(name: string, before: string, after: string, prefixes = "T"): Rule[] {
  const read = (text: string, prefix: string): string[][] =>
    text
      .replaceAll("T", prefix)
      .replace(/(\w+):/g, "label $1")
      .split("; ")
      .filter(Boolean)
      .map((instruction) => instruction.split(" "));
  return [...prefixes].map((prefix) => ({ name, before: read(before, prefix), after: read(after, prefix) }));
}

export const rewrites: readonly Rule[] = [
  rule("count up", "iload x; iloadc c; iadd; istore x", "iinc x c"),
  rule("count up", "iloadc c; iload x; iadd; istore x", "iinc x c"),
  rule("count down", "iload x; iloadc c; isub; istore x", "idec x c"),
  rule("copy to itself", "Tload x; Tstore x", "", "ifb"),
  rule("return what was stored", "Tstore x; Tload x; Treturn", "Treturn", "ifb"),
  rule("reserve nothing", "esr 0", ""),
  rule("branch on the opposite", "bnot; branch_t x", "branch_f x"),
  rule("branch on the opposite", "bnot; branch_f x", "branch_t x"),
  rule("jump to the next line", "jump x; x:", "x:"),
  rule("branch over a jump", "branch_t x; jump y; x:", "branch_f y; x:"),
  rule("branch over a jump", "branch_f x; jump y; x:", "branch_t y; x:"),
].flat();

/** These come last, so that the other rules need to know only the long forms. */
export const shortForms: readonly Rule[] = [
  ...[0, 1, 2, 3].map((slot) => rule("short load", `Tload ${slot}`, `Tload_${slot}`, "ifba")),
  rule("short constant", "iloadc #0", "iloadc_0"),
  rule("short constant", "iloadc #1", "iloadc_1"),
  rule("short constant", "iloadc #-1", "iloadc_m1"),
  rule("short constant", "floadc #0.0", "floadc_0"),
  rule("short constant", "floadc #1.0", "floadc_1"),
  rule("short constant", "bloadc #true", "bloadc_t"),
  rule("short constant", "bloadc #false", "bloadc_f"),
  rule("count by one", "iinc x #1", "iinc_1 x"),
  rule("count by one", "idec x #1", "idec_1 x"),
  rule("count by one", "iinc x #-1", "idec_1 x"),
].flat();
