/**
 * A CiviC variable starts at zero, but on the VM it is a fault to read a slot before storing to it. So a local gets
 * its zero if some path may read it first: the check that Java calls definite assignment.
 *
 *     int a;  int b;                        int a;  int b;
 *     if (c) a = 1;  b = a;        →        a = 0;  if (c) a = 1;  b = a;
 */

import { assign, literal, nameOf } from "../../ast/build.js";
import type { Block, FunctionDeclaration, Program, Statement } from "../../ast/nodes.js";
import { mapFunctions, mentionsOf, nestedMentions } from "./mentions.js";

export function zeros(program: Program): Program {
  return mapFunctions(program, (fn) => {
    const early = readBeforeWritten(fn);
    const stores = fn.variables
      .filter(({ name, rank }) => rank === 0 && early.has(name))
      .map((variable) => assign(nameOf(variable), literal(0, variable.span, variable.type)));
    return { ...fn, body: [...stores, ...fn.body] };
  });
}

function readBeforeWritten(fn: FunctionDeclaration): Set<string> {
  const early = new Set<string>();
  const nested = new Set(fn.functions.map(({ name }) => name));
  const readByNested = nestedMentions(fn, "reads");

  /** `unset` holds the variables that may have no value yet, and is kept up to date. */
  const evaluate = (node: Statement, unset: Set<string>): void => {
    const { reads, writes, calls } = mentionsOf(node);
    if (calls.some((callee) => nested.has(callee))) for (const name of readByNested) reads.push(name);
    for (const name of reads) if (unset.has(name)) early.add(name);
    for (const name of writes) unset.delete(name);
  };
  const follow = (block: Block, unset: Set<string>): Set<string> => {
    for (const node of block) {
      if (node.kind === "doWhile") follow(node.body, unset);
      evaluate(node, unset);
      if (node.kind === "return") unset.clear();
      if (node.kind === "while") follow(node.body, new Set(unset));
      if (node.kind !== "if") continue;
      const afterTrue = follow(node.whenTrue, new Set(unset));
      follow(node.whenFalse, unset);
      for (const name of afterTrue) unset.add(name);
    }
    return unset;
  };
  follow(fn.body, new Set(fn.variables.map(({ name }) => name)));
  return early;
}
