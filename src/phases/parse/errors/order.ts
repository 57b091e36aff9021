/**
 * The grammar's `Body` and `Block` say what may stand between braces, and in which order. The parser matches those
 * members one at a time, and so reports here what is out of place, in better words than a failed match could.
 */

import type { Declaration } from "../../../ast/nodes.js";
import type { Details, Reporter } from "../../../source/diagnostics.js";
import { offer } from "../../../source/fixes.js";
import { NONE, withCode } from "../../fixes/code.js";
import { hoist } from "../../fixes/hoisting.js";
import type { Member } from "../build.js";

export function isDeclaration(member: Member): member is Declaration {
  return member.kind === "variable" || member.kind === "function";
}

/** Variables come first, then functions, then statements. Several late declarations in a row are one mistake. */
export function checkBody(members: readonly Member[], reporter: Reporter): void {
  let statement: Member | undefined;
  let localFunction: Member | undefined;
  let previousIsLate = false;
  for (const [index, member] of members.entries()) {
    if (!isDeclaration(member)) {
      statement ??= member;
      previousIsLate = false;
      continue;
    }
    const obstacle = member.kind === "variable" ? (localFunction ?? statement) : statement;
    if (member.kind === "function") localFunction ??= member;
    if (!obstacle || previousIsLate) continue;
    previousIsLate = true;
    const what = obstacle === statement ? "statement" : "local function";
    const end = members.findIndex((next, at) => at > index && !isDeclaration(next));
    const row = members.slice(index, end < 0 ? undefined : end).filter(isDeclaration);
    reporter.error(member.span, `the declaration of '${member.name}' comes after a ${what}`, {
      ...hoisting(row, "a function has its variables first, then its local functions, then its statements"),
      notes: [{ span: obstacle.span, message: `the ${what}s begin here` }],
    });
  }
}

export function declaredInBlock(declaration: Declaration, reporter: Reporter): void {
  const { kind, name, span } = declaration;
  const rule = `a ${kind === "variable" ? "variable is declared" : "local function comes"} before the statements`;
  reporter.error(span, `the declaration of '${name}' is inside a loop or an 'if'`, hoisting([declaration], rule));
}

const longestRow = 50;

function hoisting(row: readonly Declaration[], rule: string): Details {
  const names = row.slice(0, longestRow).map(({ span }) => withCode(span, (_, at) => at) ?? NONE);
  const proposal = withCode(row[0].span, (code) => hoist(code, names));
  const isSizedLate = row.some(
    (node) => node.kind === "variable" && node.dimensions.some(({ kind }) => kind !== "literal"),
  );
  if (proposal || row[0].kind === "function") return offer(rule, proposal);
  const advice = isSizedLate
    ? "a size can be read in a declaration, as in 'int n = scanInt();', or be passed to a function that declares the array"
    : "at the top it needs a name of its own, and is initialised only once";
  return { hint: `${rule}; ${advice}` };
}
