/**
 * The causes of common syntax errors, most of them habits from C. The first that fits is reported.
 *
 * A pattern is tried on the shape of the faulty statement, in which `‸` stands before the token that does not fit:
 * `int a[10];` is seen as `int x ‸[ 0 ] ;`.
 */

import type { Proposal } from "../../../source/diagnostics.js";
import type { Code } from "../../fixes/code.js";
import * as declarations from "../../fixes/declarations.js";
import { lengthField, lengthIsDimension } from "../../fixes/lengths.js";
import { countingLoop } from "../../fixes/loops.js";
import * as operators from "../../fixes/operators.js";
import * as statements from "../../fixes/statements.js";

/** Gives the fix for the error that blames the token at `at`, if there is one that is surely right. */
export type Mend = (code: Code, at: number) => Proposal | undefined;

export interface Habit {
  readonly pattern: RegExp;
  /** `$0` is the token that it blames. */
  readonly message: string;
  readonly mend?: Mend;
  /** Leads up to the fix in the hint. */
  readonly reason?: string;
  /** The hint where there is no fix. */
  readonly advice?: string;
  /** The token to underline, if not the one that does not fit. */
  readonly blames?: "previous" | "first";
}

/** Ordinary names in CiviC, but kept apart from `x` in the shape, because they give a habit away. */
export const foreignWords =
  /^(and|or|not|break|continue|goto|switch|el(?:if|s(?:if|e_?[iI]f))|new|final|private|public|[bB]oolean|Double|Integer|String|struct|union|enum|typedef|const|static|char|string|double|long|short|signed|unsigned)$/;

function bitOperator(pattern: RegExp, instead: string, mend?: Mend): Habit {
  const reason = "there are no bit operators";
  return { pattern, message: "CiviC has no '$0' operator", mend, reason, advice: `${reason}, but ${instead}` };
}

export const emptyStatement = "CiviC has no empty statement";

export const missingBody = "a function needs its body here";

export const habits: readonly Habit[] = [
  // Statements
  {
    pattern: /for \( ‸(float|bool) /,
    message: "a loop counter must be an int",
  },
  {
    pattern: /for ‸x |for \( (‸x x |int x ‸:)/,
    message: "a 'for' loop only counts",
    advice: "its counter can be an index, as in 'for (int i = 0, n)' for 0 to n - 1",
  },
  {
    pattern: /for \( ‸x = [^;]*,/,
    message: "a 'for' loop declares its own counter",
    mend: countingLoop,
    advice: "the counter is a new variable that lives only in the loop, as in 'for (int i = start, stop)'",
  },
  {
    pattern:
      /for \( (‸[x;]|int x (= ([^;()]|\([^;()]*\))*)?‸;|int x = [^;)]*, (x )?‸(\+\+|[-+]?=)|int x = [^;)]*, x - - ‸)/,
    message: "a 'for' loop is not written as in C",
    mend: countingLoop,
    advice: "it counts up to a fixed bound, as in 'for (int i = 0, n)' for 0 to n - 1; any other loop is a 'while'",
  },
  {
    pattern: /(break|continue) ‸;|goto ‸x/,
    message: "CiviC has no '$0'",
    advice: "test a bool in a 'while' condition, or 'return' from the function",
    blames: "previous",
  },
  { pattern: /switch \(.*\) ‸\{/, message: "CiviC has no 'switch'", advice: "use 'if' and 'else if'", blames: "first" },
  { pattern: /^el\w*[iI]f (\(.*\) )?‸/, message: "CiviC has no '$0'", mend: statements.elseIf, blames: "first" },
  { pattern: /else ‸\(.*\) [^-+*/%;]/, message: "an 'else' takes no condition", mend: statements.elseWithTest },
  { pattern: /(if|while) ‸[x0!]/, message: "expected '(' before '$0'", mend: statements.bareCondition },
  {
    pattern: /(^|[;}] )‸else/,
    message: "this 'else' has no 'if'",
    advice: "an 'if' with more than one statement needs braces",
  },
  { pattern: /^‸\{/, message: "braces belong to a function, a loop or an 'if': CiviC has no bare block" },

  // Operators
  {
    pattern: /‸\+\+/,
    message: "CiviC has no '++'",
    mend: statements.step,
    advice: "a step is a statement of its own, as in 'i = i + 1;'",
  },
  {
    pattern: /‸- - [;)]|- - ‸[;),\]]|^‸- - x|^x (\[.*\] )?‸- - /,
    message: "CiviC has no '--'",
    mend: statements.step,
    advice: "a step is a statement of its own, as in 'i = i - 1;'",
  },
  {
    pattern: /‸[-+*/%]=/,
    message: "CiviC has no '$0'",
    mend: statements.compoundAssignment,
    advice: "the target stands on both sides, as in 'a = a + b;'",
  },
  { pattern: /‸\?/, message: "CiviC has no '?:' operator", mend: statements.choice, advice: "use 'if' and 'else'" },
  {
    pattern: /(int|float|bool|void) ‸[*&]|[(,] ‸& x/,
    message: "CiviC has no pointers or references",
    advice: "an array is passed by reference, but a scalar by value: a function returns the new one",
  },
  {
    pattern: /([-+*/%=<>!,([]|&&|\|\||return) ‸(int|float|bool) \(/,
    message: "a cast is not written like a call",
    mend: operators.castAsCall,
    advice: "its type stands in parentheses, as in '(float) n'",
  },
  { pattern: /‸(and|or) /, message: "CiviC has no '$0' operator", mend: operators.otherSpelling },
  { pattern: /not ‸/, message: "CiviC has no 'not' operator", mend: operators.negation, blames: "previous" },
  bitOperator(/‸& /, "the last bit of an int is set if 'x % 2 != 0', and '&&' joins bools", operators.bitwiseAnd),
  bitOperator(/‸\| /, "'+' joins ints that share no bit, and '||' joins bools", operators.betweenBools),
  bitOperator(/‸\^/, "'!=' tells whether bools differ, and a power takes a product or a loop", operators.betweenBools),
  bitOperator(/‸<</, "each shift by one is 'x * 2'", operators.shiftLeft),
  bitOperator(/‸>>/, "each shift by one is 'x / 2', if x is not negative"),
  bitOperator(/‸~/, "'-x - 1' flips all the bits of an int, and '!' negates a bool"),
  { pattern: /[x0)\]] \* ‸\*/, message: "CiviC has no '**' operator", advice: "a power takes a product or a loop" },
  { pattern: /[=(,[] ‸\+ /, message: "CiviC has no prefix '+'", mend: statements.prefixPlus },
  { pattern: /[=!]= ‸= /, message: "CiviC has no '$0='", mend: operators.otherSpelling, blames: "previous" },
  { pattern: /< ‸> /, message: "CiviC has no '<>'", mend: operators.otherSpelling, blames: "previous" },
  {
    pattern: /(&&|\|\|) ‸([<>]=?|[=!]=) /,
    message: "'$0' has nothing on its left",
    advice: "each comparison names both its sides, as in 'x > 0 && x < 10'",
  },
  { pattern: /‸= [<>] |‸= ! [x0]/, message: "a comparison has its '=' last", mend: operators.otherSpelling },
  { pattern: /^x (\[.*\] )?‸==/, message: "'==' compares, which is no statement", mend: statements.testAsAssignment },
  { pattern: /(int|float|bool|\]) x ‸==/, message: "'==' compares", mend: statements.testAsAssignment },
  {
    pattern: /^x = x ‸=/,
    message: "assignments do not chain",
    mend: statements.chainedAssignment,
    advice: "each takes a statement of its own",
  },

  {
    pattern: /^x (\[.*\] )?‸, x .*= /,
    message: "an assignment has only one target",
    advice: "each takes a statement of its own, so keep an old value that a later one needs in a variable",
  },

  // Arrays
  {
    pattern: /‸\. length /,
    message: "an array has no '.length'",
    mend: lengthField,
    reason: lengthIsDimension,
  },
  {
    pattern: /[x\]] ‸\. x/,
    message: "CiviC has no '.', since it has no objects and no structs",
    advice: "a function stands alone, as in 'printInt(n)'",
  },
  {
    pattern: /[(,] (int|float|bool) (x ‸\[|\[ ‸[\]0]|\[ x \] ‸\[)|^extern \w+ (x ‸\[|\[ ‸[\]0])/,
    message: "an array parameter names its dimensions, after the type",
    mend: declarations.arrayParameter,
    advice: "as in 'int[n] a' or 'int[rows, columns] a'",
  },
  {
    pattern: /(int|float|bool) x ‸\[/,
    message: "the dimensions of an array come before its name",
    mend: declarations.variables,
    advice: "as in 'int[10] a' or 'int[3, 4] a'",
  },
  {
    pattern: /(int|float|bool) \[ ‸\]/,
    message: "an array needs its dimensions",
    mend: declarations.variables,
    advice: "they stand in its declaration, as in 'int[10] a'",
  },
  {
    pattern: /= new ‸(int|float|bool)/,
    message: "CiviC has no 'new'",
    mend: declarations.variables,
    advice: "an array gets its memory from its declaration, as in 'int[10] a'",
    blames: "previous",
  },
  { pattern: /\] ‸\[/, message: "all the indices go in one pair of brackets", mend: operators.joinIndices },
  {
    pattern: /(int|float|bool|\]) x = ‸\{/,
    message: "an array literal is written in square brackets",
    mend: declarations.variables,
    advice: "as in 'int[3] a = [1, 2, 3];'",
  },
  { pattern: /[=[,] \[ ‸\]/, message: "an array literal needs at least one element" },
  {
    pattern: /([-+*/(=]|return) ‸\[ (?![^\]]*\] x)|= ‸\{/,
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
    mend: declarations.exportInstead,
  },
  { pattern: /\( ‸void \)/, message: "a function without parameters has empty parentheses", mend: operators.leaveOut },
  {
    pattern: /^(export )?(int|float|bool|void) x \([^()]*\) ‸;/,
    message: missingBody,
    mend: declarations.prototype,
    reason: "CiviC needs no prototypes, since a function is visible in its whole scope",
  },
  {
    pattern: /(int|float|bool|void) x \( [^()]*x ‸= /,
    message: "a parameter cannot have a default value",
    advice: "every call passes all the arguments",
  },
  { pattern: /void x ‸[;=]|[(,] ‸void x/, message: "only a function can be void" },
  {
    pattern: /^(export )?(int|float|bool) ([^()]|\([^()]*\))*(?<![[,] )‸,/,
    message: "each variable needs a declaration of its own",
    mend: declarations.variables,
    advice: "as in 'int a; int b;'",
  },
  {
    pattern: /^(export )?(int|float|bool) \[[^\]]*\] x ‸\(/,
    message: "a function cannot return an array",
    advice: "pass the array as an argument, and fill it in",
  },
  { pattern: /^(export )?(int|float|bool|void) x \( ([^()]*, )?‸x [,)]/, message: "the parameter '$0' needs a type" },
  {
    pattern: /^(export )?‸x \([^()]*\) \{/,
    message: "the function '$0' needs a return type",
    mend: declarations.returnType,
    advice: "the type of its result comes before its name",
  },
];
