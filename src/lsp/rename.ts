/** Renames, unless that could change what any name means. A refusal says why. */

import { basename } from "node:path";
import { LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { library } from "../ast/library.js";
import { keywords } from "../phases/parse/words.js";
import type { Span } from "../source/file.js";
import { isEditable } from "./files.js";
import type { Cursor, Project } from "./project.js";
import { isLibrary, type Reference, references } from "./references.js";
import type { Entity } from "./scope.js";
import { isPartOf, type Unit } from "./unit.js";

/** All that has to change along with the name at the cursor. One word in a macro's body can tie two variables. */
export function renamed(project: Project, cursor: Cursor): Reference[] {
  const found = references(project, cursor, () => true);
  if (found.length === 0) refuse("there is no declared name here");
  const pasted = [...unitsOf(found)].flatMap(({ mentions }) => mentions.filter(({ isPasted }) => isPasted));
  for (const { entity, token, isPasted } of found) {
    const name = `'${token.text}'`;
    if (isLibrary(entity)) refuse(`${name} belongs to the standard library`);
    if (!isEditable(token.file.name)) refuse(`${name} is declared in ${token.file.name}, which is not a file`);
    if (entity.kind === "function" && entity.linkage === "export" && token.text === "main")
      refuse("'main' is where the program starts");
    if (isPasted || pasted.some((whole) => isPartOf(token, whole.token)))
      refuse(`the macro at ${where(token)} joins ${isPasted ? `${name} from parts` : `${name} into another name`}`);
  }
  return found;
}

export function checkNewName(project: Project, found: readonly Reference[], name: string): void {
  const [{ entity: first, unit: own }] = found;
  if (keywords.has(name)) refuse(`'${name}' is a keyword`);
  if (library.has(name)) refuse(`'${name}' is a function of the standard library`);
  const isReserved = !first.scope && /^(defined|__(LINE|FILE|VA_ARGS)__)$/.test(name);
  if (isReserved) refuse(`'${name}' is the preprocessor's own`);
  if (!(first.scope ? /^[A-Za-z]\w*$/ : /^[A-Za-z_]\w*$/).test(name))
    refuse(`'${name}' is not a name: a name is an ASCII letter, then letters, digits and '_'`);

  for (const unit of unitsOf(found)) {
    const here = found.filter((reference) => reference.unit === unit);
    checkMacros(unit, here, name);
    const others = entitiesNamed(name, unit);
    for (const entity of new Set(here.map((reference) => reference.entity)))
      for (const other of others) checkScopes(entity, other);
  }
  if (found.some(({ entity }) => entity.linkage !== "private")) checkLinking(project, own, found, name);
}

/** The preprocessor knows no scopes. */
function checkMacros(unit: Unit, found: readonly Reference[], name: string): void {
  const [macro] = unit.macros.get(name) ?? [];
  if (macro) refuse(`'${name}' is a macro, defined at ${where(macro.name)}`);
  const tokens = new Set(found.map(({ token }) => token));
  const [{ kind }] = found.map(({ entity }) => entity);
  for (const passage of unit.reading.passages) {
    const { written } = passage;
    const mentionsIt = passage.macro !== undefined && written.some((token) => tokens.has(token));
    if (mentionsIt && passage.macro?.parameters?.includes(name))
      refuse(`'${name}' is a parameter of the macro at ${where(written[0])}`);
    if (kind !== "macro" && !(kind === "macro parameter" && mentionsIt)) continue;
    const word = written.slice(passage.kind === "directive" ? 2 : 0).find(({ text }) => text === name);
    if (word) refuse(`the ${kind} would replace the '${name}' at ${where(word)}`);
  }
}

/** If neither name can hide the other, no use can pass from one to the other. */
function checkScopes(entity: Entity, other: Entity): void {
  if (!entity.scope || !other.scope || (entity.kind === "function") !== (other.kind === "function")) return;
  const it = `the ${other.kind} '${other.name.text}' at ${where(other.name)}`;
  if (entity.scope === other.scope) refuse(`${it} is in the same scope`);
  // Nothing can use the parameters of an `extern` function.
  if ([entity, other].some(({ scope }) => scope?.owner?.linkage === "extern")) return;
  if (entity.scope.outwards().includes(other.scope)) refuse(`'${entity.name.text}' would hide ${it}`);
  if (other.scope.outwards().includes(entity.scope)) refuse(`'${entity.name.text}' would be hidden by ${it}`);
}

/** A shared name means one thing in all the modules of a program. Those that import from each other are of one program. */
function checkLinking(project: Project, own: Unit, found: readonly Reference[], name: string): void {
  const shared = (unit: Unit, linkage: Entity["linkage"]): string[] =>
    unit.mentions.filter(({ entity }) => entity.linkage === linkage).map(({ token }) => token.text);
  const importsFrom = (importer: Unit, exporter: Unit): boolean => {
    const exported = new Set(shared(exporter, "export"));
    return shared(importer, "extern").some((text) => exported.has(text));
  };
  const changed = [...unitsOf(found)];
  for (const unit of project.unitsWith(name, own)) {
    const other = entitiesNamed(name, unit).find(
      ({ kind, linkage }) => linkage !== "private" && kind === found[0].entity.kind,
    );
    if (other && changed.some((module) => importsFrom(module, unit) || importsFrom(unit, module)))
      refuse(`'${name}' is already ${other.linkage === "export" ? "exported" : "imported"} at ${where(other.name)}`);
  }
}

function entitiesNamed(name: string, { mentions }: Unit): Entity[] {
  return mentions
    .filter(({ token, isDeclaration }) => isDeclaration && token.text === name)
    .map(({ entity }) => entity);
}

function unitsOf(found: readonly Reference[]): Set<Unit> {
  return new Set(found.map(({ unit }) => unit));
}

function where({ file, start }: Span): string {
  return `${basename(file.name)}:${file.locate(start).line}`;
}

function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, `cannot rename: ${reason}`);
}
