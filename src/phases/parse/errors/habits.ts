/**
 * The causes of common syntax errors, most of them habits from C. The first that fits is reported.
 *
 * A pattern is tried on the shape of the faulty statement, in which `‸` stands before the token that does not fit:
 * `int a[10];` is seen as `int x ‸[ 0 ] ;`.
 */

export interface Habit {
  readonly pattern: RegExp;
  /** `$0` is the token that does not fit, and `$1` the one before it. */
  readonly message: string;
  readonly hint?: string;
  /** The token to underline, if not the one that does not fit. */
  readonly blames?: "previous" | "first";
}

/** Ordinary names in CiviC, but kept apart from `x` in the shape, because they give a habit away. */
export const foreignWords =
  /^(and|or|not|break|continue|goto|switch|elif|struct|union|enum|typedef|const|static|char|string|double|long|short|signed|unsigned)$/;

export const habits: readonly Habit[] = [
  // Statements
  {
    pattern: /for \( ‸(float|bool) /,
    message: "a loop counter must be an int",
  },
  {
    pattern: /for \( ‸x = [^;]*,/,
    message: "a 'for' loop declares its own counter",
    hint: "write 'for (int $0 = start, stop)'",
  },
  {
    pattern: /for \( (‸[x;]|int x (= [^;]*)?‸;)/,
    message: "a 'for' loop is not written as in C",
    hint: "write 'for (int i = 0, n)' to count from 0 to n - 1, or 'for (int i = start, stop, step)'",
  },
  {
    pattern: /(break|continue) ‸;|goto ‸x/,
    message: "CiviC has no '$1'",
    hint: "test a bool in a 'while' condition, or 'return' from the function",
    blames: "previous",
  },
  { pattern: /switch \(.*\) ‸\{/, message: "CiviC has no 'switch'", hint: "use 'if' and 'else if'", blames: "first" },
  { pattern: /elif \(.*\) ‸/, message: "CiviC has no 'elif'", hint: "write 'else if'", blames: "first" },
  {
    pattern: /(^|[;}] )‸else/,
    message: "this 'else' has no 'if'",
    hint: "an 'if' with more than one statement needs braces",
  },
  { pattern: /^‸\{/, message: "braces belong to a function, a loop or an 'if': CiviC has no bare block" },

  // Operators
  { pattern: /‸\+\+/, message: "CiviC has no '++'", hint: "write 'i = i + 1'" },
  { pattern: /‸- - [;)]|- - ‸[;),\]]|^‸- - x/, message: "CiviC has no '--'", hint: "write 'i = i - 1'" },
  { pattern: /‸[-+*/%]=/, message: "CiviC has no '$0'", hint: "write it out, as in 'a = a + b'" },
  { pattern: /‸\?/, message: "CiviC has no '?:' operator", hint: "use 'if' and 'else'" },
  {
    pattern: /(int|float|bool|void) ‸[*&]|[(,] ‸& x/,
    message: "CiviC has no pointers",
    hint: "an array is passed by reference",
  },
  { pattern: /‸(& |and )/, message: "CiviC has no '$0' operator", hint: "write '&&' for 'and'" },
  { pattern: /‸(\| |or )/, message: "CiviC has no '$0' operator", hint: "write '||' for 'or'" },
  { pattern: /not ‸/, message: "CiviC has no 'not' operator", hint: "write '!'", blames: "previous" },
  { pattern: /‸(<<|>>|\^|~)/, message: "CiviC has no '$0', nor any other operator on bits" },
  { pattern: /[=(,[] ‸\+ /, message: "CiviC has no prefix '+'", hint: "leave it out" },
  { pattern: /‸= [<>] |‸= ! x/, message: "a comparison has its '=' last", hint: "write '<=', '>=' or '!='" },
  { pattern: /^x (\[.*\] )?‸==/, message: "'==' compares, which is no statement", hint: "write '=' to assign" },
  { pattern: /(int|float|bool|\]) x ‸==/, message: "'==' compares", hint: "write '=' to give '$1' its first value" },
  {
    pattern: /^x = x ‸=/,
    message: "assignments do not chain",
    hint: "write one statement for each, or '==' to compare",
  },

  // Arrays
  {
    pattern: /[(,] (int|float|bool) (x ‸\[|\[ ‸[\]0])/,
    message: "an array parameter names its dimensions, after the type",
    hint: "write 'int[n] a', or 'int[rows, columns] a'",
  },
  {
    pattern: /(int|float|bool) x ‸\[/,
    message: "the dimensions of an array come before its name",
    hint: "write them after the type, as in 'int[10] $1' or 'int[3, 4] $1'",
  },
  {
    pattern: /(int|float|bool) \[ ‸\]/,
    message: "an array needs its dimensions",
    hint: "write them out, as in 'int[10] a'",
  },
  { pattern: /\] ‸\[/, message: "all the indices go in one pair of brackets", hint: "write 'a[i, j]', not 'a[i][j]'" },
  { pattern: /= ‸\{/, message: "an array literal is written in square brackets", hint: "write '[1, 2, 3]'" },
  { pattern: /[=[,] \[ ‸\]/, message: "an array literal needs at least one element" },
  {
    pattern: /([-+*/(=]|return) ‸\[ (?![^\]]*\] x)/,
    message: "an array literal can only initialise an array in its declaration",
  },

  // Declarations
  {
    pattern: /‸(export|extern) (export|extern)|(export|extern) ‸(export|extern)/,
    message: "a declaration is 'export' or 'extern', not both",
  },
  { pattern: /^‸(export|extern)/, message: "'$0' cannot be used inside a function" },
  {
    pattern: /^extern .*‸[{=]/,
    message: "an 'extern' is defined in another module",
    hint: "write 'export' to define it here",
  },
  { pattern: /\( ‸void \)/, message: "a function without parameters has empty parentheses", hint: "remove the 'void'" },
  {
    pattern: /^(export )?(int|float|bool|void) x \([^()]*\) ‸;/,
    message: "a function needs its body here",
    hint: "CiviC needs no prototypes, since a function is visible in its whole scope; write 'extern' to import one",
  },
  { pattern: /void x ‸[;=]|[(,] ‸void x/, message: "only a function can be void" },
  {
    pattern: /^(export )?(int|float|bool) [^()]*‸,/,
    message: "each variable needs a declaration of its own",
    hint: "write 'int a; int b;'",
  },
  {
    pattern: /^(export )?(int|float|bool) \[[^\]]*\] x ‸\(/,
    message: "a function cannot return an array",
    hint: "pass the array as an argument, and fill it in",
  },
  { pattern: /^(export )?(int|float|bool|void) x \( ([^()]*, )?‸x [,)]/, message: "the parameter '$0' needs a type" },
  {
    pattern: /^(export )?‸x \([^()]*\) \{/,
    message: "the function '$0' needs a return type",
    hint: "write 'void' if it returns nothing",
  },
];
