/**
 * The grammar's `Body` and `Block` say what may stand between braces, and in which order. The parser matches those
 * members one at a time, and so reports here what is out of place, in better words than a failed match could.
 */

import type { Declaration } from "../../../ast/nodes.js";
import type { Reporter } from "../../../source/diagnostics.js";
import type { Member } from "../build.js";
import { declarationsComeFirst } from "./explain.js";

export function isDeclaration(member: Member): member is Declaration {
  return member.kind === "variable" || member.kind === "function";
}

/** Variables come first, then functions, then statements. Several late declarations in a row are one mistake. */
export function checkBody(members: readonly Member[], reporter: Reporter): void {
  let statement: Member | undefined;
  let localFunction: Member | undefined;
  let previousIsLate = false;
  for (const member of members) {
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
    reporter.error(member.span, `the declaration of '${member.name}' comes after a ${what}`, {
      hint: "a function has its variables first, then its local functions, then its statements",
      notes: [{ span: obstacle.span, message: `move it above this ${what}` }],
    });
  }
}

export function declaredInBlock({ kind, name, span }: Declaration, reporter: Reporter): void {
  const hint = kind === "variable" ? declarationsComeFirst : "a local function comes before the statements";
  reporter.error(span, `the declaration of '${name}' is inside a loop or an 'if'`, { hint });
}
