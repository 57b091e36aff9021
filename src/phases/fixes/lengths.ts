/** Turns Java's `a.length` and Python's `len(a)` into the dimension that the array is declared with. */

import type { Proposal } from "../../source/diagnostics.js";
import { writeInstead } from "../../source/fixes.js";
import type { Code, Range } from "./code.js";
import { dimensionsAfter } from "./declarations.js";

export const lengthIsDimension = "an array's length is the dimension in its declaration";

/** `at` is the `.`. */
export function lengthField(code: Code, at: number): Proposal | undefined {
  const last = code.is(at + 2, "(") && code.is(at + 3, ")") ? at + 3 : at + 1;
  return asDimension(code, at - 1, { first: at - 1, last });
}

/** `at` is the name of the function. */
export function lengthCall(code: Code, at: number): Proposal | undefined {
  return code.is(at + 3, ")") ? asDimension(code, at + 2, { first: at, last: at + 3 }) : undefined;
}

/** The dimension's text must still mean what it did: its names are never assigned, nor hidden here. */
function asDimension(code: Code, array: number, written: Range): Proposal | undefined {
  const declaration = code.declarationOf(array);
  const [size] = dimensionsAfter(code, code.typeBefore(declaration)).sizes;
  const text = size && code.source(size);
  if (!text || code.hasCall(size)) return undefined;
  const owner = code.functionAround(declaration) ?? code.functionAround(array);
  const scope = owner && declaration > owner.header ? { first: owner.header, last: owner.close } : code.all;
  const isStale = (at: number): boolean =>
    code.is(at + 1, "[") ||
    code.isAssigned(code.text(at), code.isDeclared(at) || code.declarationOf(at) > scope.first ? scope : code.all) ||
    code.declarationOf(array, code.text(at)) > declaration;
  if (code.where(size, (at) => code.isName(at)).some(isStale)) return undefined;
  return writeInstead(code.span(written.first, written.last), size.first === size.last ? text : `(${text})`);
}
