/** Fixes for the declarations of other languages. Each takes the position of the token that the error blames. */

import type { Change, Proposal } from "../../source/diagnostics.js";
import { fix, insertAfter, insertBefore, remove, replace, rewrite, writeInstead } from "../../source/fixes.js";
import { type Code, NONE, type Range } from "./code.js";

/** The brackets that follow the token at `at`: what stands between their commas, and where they end. */
export function dimensionsAfter(code: Code, at: number): { sizes: Range[]; last: number } {
  const sizes: Range[] = [];
  let last = at;
  for (; code.is(last + 1, "["); last = code.partner(last + 1)) {
    const items = itemsIn(code, last + 1);
    sizes.push(...(items.length > 0 ? items : [{ first: last + 2, last: last + 1 }]));
  }
  return { sizes, last };
}

/** What the commas part, in the brackets that open at `open`. */
function itemsIn(code: Code, open: number): Range[] {
  const items: Range[] = [];
  const close = code.partner(open);
  for (let first = open + 1, at = first; at <= close; at++) {
    if (code.is(at, "(", "[", "{")) at = code.partner(at);
    else if (code.is(at, ",") || at === close) {
      if (at > first) items.push({ first, last: at - 1 });
      first = at + 1;
    }
  }
  return items;
}

/** The length of the longest list that lies `depth` brackets inside the one that opens at `open`. */
function lengthOf(code: Code, open: number, depth: number): number {
  if (!code.is(open, "{", "[")) return 0;
  const items = itemsIn(code, open);
  if (depth === 0) return items.length;
  return items.reduce((most, { first }) => Math.max(most, lengthOf(code, first, depth - 1)), 0);
}

/** The type that starts the declaration or parameter in which `at` stands. */
function typeAround(code: Code, at: number): number {
  for (let next = at - 1; next >= 0 && !code.is(next, ";", "{", "}"); next--) {
    if (code.isType(next) && !code.is(next - 1, "new")) return next;
    if (code.is(next, ")", "]")) next = code.partner(next);
  }
  return NONE;
}

const zeros: Readonly<Record<string, string>> = { int: "0", float: "0.0", bool: "false" };

/**
 * A declaration of C or Java, all at once: mending `int a[3], b;` halfway would make `b` an array.
 *
 *     int a[] = {1, 2}, b;    →    int[2] a = [1, 2]; int b;
 */
export function variables(code: Code, at: number): Proposal | undefined {
  const type = typeAround(code, at);
  const first = code.is(type - 1, "export") ? type - 1 : type;
  if (!code.startsStatement(first)) return undefined;
  const shared = dimensionsAfter(code, type);
  const changes: (Change | undefined)[] = [];
  let last = shared.last;
  do {
    const name = last + 1 + Number(code.is(last + 1, ","));
    const isFirst = name === shared.last + 1;
    if (!code.isName(name) || (!isFirst && code.hasCall({ first, last: shared.last }))) return undefined;
    const own = dimensionsAfter(code, name);
    const value = code.is(own.last + 1, "=") ? own.last + 2 : NONE;
    const made = code.is(value, "new") ? dimensionsAfter(code, value + 1) : undefined;
    const sizes = (made?.sizes ?? [...own.sizes, ...shared.sizes]).map((size, depth) =>
      size.first <= size.last ? code.source(size) : lengthOf(code, value, depth) || undefined,
    );
    if (sizes.includes(undefined)) return undefined;
    const head = `${code.source({ first, last: type })}${sizes.length > 0 ? `[${sizes.join(", ")}]` : ""}`;
    const declarator = `${isFirst ? "" : "; "}${head} ${code.source({ first: name, last: name })}`;
    changes.push(replace(code.span(isFirst ? first : name - 1, own.last), declarator));

    const isList = code.is(value, "{", "[");
    last = made?.last ?? (isList ? code.partner(value) : value >= 0 ? code.expression(value).last : own.last);
    const isAllZero = code.is(value, "{") && (last === value + 1 || (last === value + 2 && code.is(value + 1, "0")));
    if (made || isAllZero) changes.push(replace(code.span(value, last), zeros[code.text(type)]));
    else if (isList && sizes.length === 0) return undefined;
    else if (isList) changes.push(...squareBrackets(code, { first: value, last }));
  } while (code.is(last + 1, ","));
  return code.endsStatement(last + 1) ? rewrite(code.span(first, last), changes) : undefined;
}

/** C allows a comma at the end of a list. */
function squareBrackets(code: Code, list: Range): (Change | undefined)[] {
  return code
    .where(list, (at) => code.is(at, "{", "}") || (code.is(at, ",") && code.is(at + 1, "}")))
    .map((at) => replace(code.span(at), code.is(at, ",") ? "" : code.is(at, "{") ? "[" : "]"));
}

/** A name for a dimension of the parameter at `array`, which its function does not use yet. */
function dimensionName(code: Code, array: number, index: number, rank: number): string {
  const role = rank === 1 ? "Length" : rank === 2 ? ["Rows", "Columns"][index] : `Size${index + 1}`;
  const open = code.opener(array);
  return code.freshName(`${code.text(array)}${role}`, open >= 0 ? code.statement(open) : code.all);
}

/** `int a[]` and `int[10] a` as parameters. The callers pass the dimensions without saying so, and stay as they are. */
export function arrayParameter(code: Code, at: number): Proposal | undefined {
  const type = typeAround(code, at);
  const before = dimensionsAfter(code, type);
  const name = before.last + 1;
  const after = dimensionsAfter(code, name);
  if (!code.isName(name)) return undefined;
  const header = { first: code.opener(type), last: code.partner(code.opener(type)) };
  const names = [...after.sizes, ...before.sizes].map((size, index, { length }) => {
    const text = code.text(size.first);
    const isFree = code.isName(size.first) && code.source(size) === text && code.mentions(text, header).length === 1;
    const isGlobal = code.declarationOf(size.first) >= 0;
    return size.first === size.last && isFree && !isGlobal ? text : dimensionName(code, name, index, length);
  });
  return writeInstead(code.span(type, after.last), `${code.text(type)}[${names.join(", ")}] ${code.text(name)}`);
}

/** Renames a dimension of a parameter whose name is taken. The uses of that name keep the other meaning. */
export function renameDimension(code: Code, at: number): Proposal | undefined {
  const type = code.typeBefore(at);
  const { sizes, last } = dimensionsAfter(code, type);
  const index = sizes.findIndex(({ first }) => first === at);
  const name = dimensionName(code, last + 1, index, sizes.length);
  return rewrite(code.span(type, last + 1), [replace(code.span(at), name)]);
}

/** `at` is the `;`. If the function is defined here the prototype goes, and otherwise it is an import. */
export function prototype(code: Code, at: number): Proposal | undefined {
  const name = code.partner(at - 1) - 1;
  const isDefined = code
    .where(code.all, (next) => code.text(next) === code.text(name) && code.is(next + 1, "("))
    .some((next) => code.isDeclared(next) && code.is(code.partner(next + 1) + 1, "{"));
  if (isDefined) return removeDeclaration(code, name);
  if (code.is(at + 1, "{")) return fix("remove this ';'", [remove(code.span(at))]);
  if (code.is(name - 2, "export") || code.opener(name) >= 0) return undefined;
  return fix("write 'extern' to import it", [insertBefore(code.span(name - 1), "extern ")]);
}

/** Removes the header without a body whose name is at `name`. */
export function removeDeclaration(code: Code, name: number): Proposal | undefined {
  const first = code.is(name - 2, "extern", "export") ? name - 2 : name - 1;
  const last = code.partner(name + 1) + 1;
  return code.is(last, ";") ? fix("remove the prototype", [remove(code.span(first, last))]) : undefined;
}

const nearestTypes = new Map(
  Object.entries({ double: "float", Double: "float", boolean: "bool", Boolean: "bool", Integer: "int" }),
);

/** A type by another name, or a word that makes no difference. A `static` in a function does: it keeps a value between calls. */
export function foreignType(code: Code, at: number): Proposal | undefined {
  const isIdle = code.is(at, "const", "final", "private") || (code.is(at, "static") && !code.functionAround(at));
  if (isIdle) return fix("leave it out", [remove(code.span(at))]);
  const type = nearestTypes.get(code.text(at));
  return type ? writeInstead(code.span(at), type) : undefined;
}

export function exportInstead(code: Code, at: number): Proposal | undefined {
  const first = code.tokens.findLastIndex(({ text }, index) => index < at && text === "extern");
  return fix("write 'export' to define it here", [replace(code.span(first), "export")]);
}

function returnsIn(code: Code, open: number): number[] {
  const isOwn = (at: number): boolean => (code.functionAround(at)?.open ?? open) <= open;
  return code.where({ first: open, last: code.partner(open) }, (at) => code.is(at, "return") && isOwn(at));
}

/** A header with no type. Nothing says which type a result has, unless the function is `main`. */
export function returnType(code: Code, name: number): Proposal | undefined {
  const open = code.partner(name + 1) + 1;
  const isMain = code.is(name, "main");
  if (!isMain && returnsIn(code, open).some((at) => !code.is(at + 1, ";"))) return undefined;
  return rewrite(code.span(name, open - 1), [insertBefore(code.span(name), isMain ? "int " : "void ")]);
}

/** Gives `main` what it lacks of `export int main() { … return 0; }`. */
export function properMain(code: Code, name: number, canFinish: boolean): Proposal | undefined {
  const open = code.partner(name + 1) + 1;
  const close = code.partner(open);
  if (open !== name + 3 || !code.is(name - 1, "int", "void") || !(close >= 0)) return undefined;
  const changes = [
    ...(code.is(name - 2, "export") ? [] : [insertBefore(code.span(name - 1), "export ")]),
    ...(code.is(name - 1, "void") ? [replace(code.span(name - 1), "int")] : []),
  ];
  const title = changes.length > 0 ? "write 'export int main()'" : "end it with 'return 0;'";
  for (const at of returnsIn(code, open)) if (code.is(at + 1, ";")) changes.push(insertAfter(code.span(at), " 0"));
  const ending = code.tokens[close].gap === "line" ? "    return 0;\n" : "return 0; ";
  return fix(title, canFinish ? [...changes, insertBefore(code.span(close), ending)] : changes);
}
