/** Cuts the statements of a file into functions and the text between them. */

import { targetOf } from "../../mips/cfg.js";
import { runtimeHeading } from "../../mips/runtime/index.js";
import { type Statement, sectionOf } from "../../mips/syntax.js";

export interface Segment {
  /** The label that starts a function. Code at the very start of a file may have none. */
  label?: Statement & { kind: "label" };
  /** The function's labels, instructions and directives, up to the last label or instruction. */
  readonly code: Statement[];
  /** What interrupts the code for another section, as a jump table does. */
  readonly data: Statement[];
  /** What follows, up to the next function. */
  readonly rest: Statement[];
}

/** Outside `.ent` and `.end`, a function starts at a label that is exported or called. */
function entryLabels(statements: readonly Statement[]): Set<string | undefined> {
  const names = new Set<string | undefined>();
  for (const statement of statements) {
    if (statement.kind === "instruction" && statement.instruction.op === "jal")
      names.add(targetOf(statement.instruction));
    if (statement.kind === "directive" && /^\.globa?l$/.test(statement.name)) names.add(statement.argument);
  }
  return names;
}

/** If `waysIn` are given, each of those labels starts a function, and `.ent` means nothing. */
export function cutSegments(statements: readonly Statement[], waysIn?: ReadonlySet<string | undefined>): Segment[] {
  const entries = waysIn ?? entryLabels(statements);
  const segments: Segment[] = [];
  const start = (label?: Segment["label"]): Segment => {
    segments.push({ label, code: [], data: [], rest: [] });
    return segments[segments.length - 1];
  };
  let segment = start();
  let isOpen = false;
  let entered: string | undefined;
  let section = ".text";
  let inRuntime = false;
  const inOtherSection = new Set<Statement>();

  for (const statement of statements) {
    inRuntime ||= statement.comment === runtimeHeading.trim();
    const wasText = section === ".text";
    if (statement.kind === "directive") {
      section = statement.name === ".section" ? statement.argument : (sectionOf(statement.name) ?? section);
      if (statement.name === ".ent" && !waysIn) [entered] = statement.argument.split(/[\s,]/, 1);
      if (statement.name === ".end") [entered, isOpen] = [undefined, false];
    }
    if (!wasText || section !== ".text") inOtherSection.add(statement);
    const isCode =
      section === ".text" && !inRuntime && (statement.kind === "label" || statement.kind === "instruction");
    if (!isCode) {
      segment.rest.push(statement);
      continue;
    }
    const label = statement.kind === "label" ? statement : undefined;
    const isEntry = label && (entered === undefined ? entries.has(label.name) : label.name === entered);
    if (isEntry || !isOpen) {
      segment = start(label);
      isOpen = true;
      if (label) continue;
    }
    for (const between of segment.rest.splice(0))
      (inOtherSection.has(between) ? segment.data : segment.code).push(between);
    segment.code.push(statement);
  }
  return segments;
}
