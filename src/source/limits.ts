/** How much civicc takes on. Past these it refuses with a message, rather than run out of stack, memory or time. */

export const limits = {
  fileBytes: 16 * 1024 * 1024,
  /** In a program with its includes, before and after macros are expanded. */
  tokens: 3_000_000,
  /** In one statement or declaration, not counting what its braces hold. */
  statementTokens: 150_000,
  /** Characters in one number. The exact value of a float never takes 200. */
  numberLength: 10_000,
  includeDepth: 64,
  includes: 10_000,
  /** Macro calls in the arguments of macro calls. */
  macroDepth: 200,
  /** Tokens copied while expanding macros, in all. */
  macroGrowth: 3_000_000,
  /** Parentheses and brackets inside each other. */
  expressionDepth: 256,
  /** Operators, calls and indexings inside each other: a good four for each level of parentheses. */
  operatorDepth: 1050,
  /** Functions, loops and `if`s inside each other. */
  statementDepth: 256,
  /** Arms of the `else if` ladders that lead to a statement. */
  ladderArms: 1000,
  /** Errors reported in one run, and likewise warnings. */
  messages: 500,
} as const;

/** 3000000 as `3,000,000`. `toLocaleString` would do, but takes longer to load than a small program to compile. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** JavaScript has no type for it, and Firefox words it differently. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|too much recursion/i.test(error.message);
}
