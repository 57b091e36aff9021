/**
 * Algebraic identities: a name, a pattern, and what takes its place. `patterns.ts` explains the notation, and
 * `simplify.ts` applies the first rule that matches. A test proves each one from this very text.
 *
 * Integers wrap, so they can be regrouped freely. Floats never are: a float rule gives the same bits for every input.
 */

export interface Rule {
  readonly name: string;
  readonly pattern: string;
  readonly result: string;
  /** A term over the pattern's constants. The rule applies only if it is not 0. */
  readonly when?: string;
}

function rule(name: string, pattern: string, result: string, condition?: { when: string }): Rule {
  return { name, pattern, result, when: condition?.when };
}

const isPowerOfTwo = "and (lt 0 c) (eq (and c (sub c 1)) 0)";
/** A power of two, or its negative, whose reciprocal is a normal float too. */
const hasExactReciprocal = "and (eq (fraction c) 0) (and (lt -126 (exponent c)) (lt (exponent c) 126))";

export const rules: readonly Rule[] = [
  rule("add zero", "add x 0", "x"),
  rule("gather added constants", "add (add x #c) #d", "add x (add c d)"),
  rule("add a negation", "add x (sub 0 y)", "sub x y"),
  rule("add back what was taken", "add (sub x y) y", "x"),

  rule("subtract from itself", "sub x x", "0"),
  rule("subtract a constant", "sub x #c", "add x (sub 0 c)"),
  rule("subtract a negation", "sub x (sub 0 y)", "add x y"),
  rule("take back what was added", "sub (add x y) y", "x"),
  rule("subtract a difference from its start", "sub x (sub x y)", "y"),
  rule("subtract a sum from its term", "sub x (add x y)", "sub 0 y"),
  rule("cancel a common term", "sub (add x y) (add x z)", "sub y z"),
  rule("subtract before shifting", "sub (shl x n) (shl y n)", "shl (sub x y) n"),

  rule("multiply by zero", "mul x 0", "0"),
  rule("multiply by one", "mul x 1", "x"),
  rule("multiply by minus one", "mul x -1", "sub 0 x"),
  rule("gather constant factors", "mul (mul x #c) #d", "mul x (mul c d)"),
  rule("multiply by a power of two", "mul x #c", "shl x (log2 c)", { when: isPowerOfTwo }),
  rule("multiply booleans", "mul ?p ?q", "and p q"),
  rule("upper half of a product with zero", "mulhiu x 0", "0"),
  rule("upper half of a product with one", "mulhiu x 1", "0"),

  rule("divide by one", "div x 1", "x"),
  rule("divide by minus one", "div x -1", "sub 0 x"),
  rule("remainder by one", "rem x 1", "0"),
  rule("remainder by minus one", "rem x -1", "0"),

  rule("keep no bits", "and x 0", "0"),
  rule("keep all bits", "and x -1", "x"),
  rule("and with itself", "and x x", "x"),
  rule("gather masks", "and (and x #c) #d", "and x (and c d)"),
  rule("keep the bit of a boolean", "and ?p 1", "p"),
  rule("set no bits", "or x 0", "x"),
  rule("set all bits", "or x -1", "-1"),
  rule("or with itself", "or x x", "x"),
  rule("flip no bits", "xor x 0", "x"),
  rule("xor with itself", "xor x x", "0"),
  rule("gather flipped bits", "xor (xor x #c) #d", "xor x (xor c d)"),

  rule("shift left by zero", "shl x 0", "x"),
  rule("shift a product", "shl (mul x #c) #d", "mul x (shl c d)"),
  rule("shift left twice", "shl (shl x #c) #d", "mul x (shl (shl 1 c) d)"),
  rule("shift right by zero", "shr x 0", "x"),
  rule("shift unsigned by zero", "shru x 0", "x"),

  rule("equal to itself", "eq x x", "1"),
  rule("difference is zero", "eq (sub x y) 0", "eq x y"),
  rule("no bit differs", "eq (xor x y) 0", "eq x y"),
  rule("not equal", "eq (eq x y) 0", "ne x y"),
  rule("not unequal", "eq (ne x y) 0", "eq x y"),
  rule("multiple of a power of two", "eq (rem x #c) 0", "eq (and x (sub c 1)) 0", { when: isPowerOfTwo }),
  rule("boolean is true", "eq ?p 1", "p"),
  rule("unequal to itself", "ne x x", "0"),
  rule("boolean is not false", "ne ?p 0", "p"),
  rule("difference is not zero", "ne (sub x y) 0", "ne x y"),
  rule("some bit differs", "ne (xor x y) 0", "ne x y"),
  rule("no multiple of a power of two", "ne (rem x #c) 0", "ne (and x (sub c 1)) 0", { when: isPowerOfTwo }),
  rule("less than itself", "lt x x", "0"),
  rule("less than the least int", "lt x -2147483648", "0"),
  rule("unsigned less than itself", "ltu x x", "0"),
  rule("unsigned less than zero", "ltu x 0", "0"),

  // Adding 0.0 is no identity, since it turns -0.0 into 0.0.
  rule("add a float minus zero", "fadd x -0.0", "x"),
  rule("add a negated float", "fadd x (fneg y)", "fsub x y"),
  rule("subtract a float zero", "fsub x 0.0", "x"),
  rule("subtract a negated float", "fsub x (fneg y)", "fadd x y"),
  rule("multiply a float by one", "fmul x 1.0", "x"),
  rule("double a float", "fmul x 2.0", "fadd x x"),
  rule("divide a float by a power of two", "fdiv x #c", "fmul x (fdiv 1.0 c)", { when: hasExactReciprocal }),
  rule("negate a float twice", "fneg (fneg x)", "x"),
];
