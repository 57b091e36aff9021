/** Follows a name from file to file: through the headers that they share, and from `extern` to `export`. */

import { dirname } from "node:path";
import { library } from "../ast/library.js";
import type { Span } from "../source/file.js";
import { type Cursor, mentionsAt, type Project, touches } from "./project.js";
import type { Entity } from "./scope.js";
import type { Mention, Unit } from "./unit.js";

export interface Reference extends Mention {
  readonly unit: Unit;
}

/** Where the name or the `#include` at the cursor is declared in its own unit. */
export function declarations(project: Project, cursor: Cursor): Span[] {
  const { mentions, reading } = cursor.unit;
  const entities = new Set(mentionsAt(cursor).map(({ entity }) => entity));
  const include = entities.size === 0 && reading.includes.find(({ span }) => touchesLine(cursor, span));
  if (include) return [{ file: project.source(include.path), start: 0, end: 0 }];
  return [...entities].flatMap((entity) => declarationOf(entity, mentions) ?? []);
}

/** The same, but an `extern` leads on to the module that exports it. */
export function definitions(project: Project, cursor: Cursor): Span[] {
  const { unit } = cursor;
  const imported = mentionsAt(cursor).find(({ entity }) => entity.linkage === "extern" && !isLibrary(entity));
  if (!imported) return declarations(project, cursor);
  const { text } = imported.token;
  const exporters = exportersOf({ ...imported, unit }, namesakes(text, project.unitsWith(text, unit)));
  return exporters.length > 0 ? exporters.map(({ token }) => token) : declarations(project, cursor);
}

/**
 * Every mention of what the cursor is on. Two entities count as one where `joins` accepts a word that mentions both,
 * as a declaration in a header does for each file that includes it.
 */
export function references(project: Project, cursor: Cursor, joins: (mention: Mention) => boolean): Reference[] {
  const start = mentionsAt(cursor);
  if (start.length === 0) return [];
  const { text } = start[0].token;
  const search = (units: Unit[]): Reference[] => {
    const all = namesakes(text, units);
    const found = connected(start, linksAmong(project, all, joins));
    return all.filter(({ entity }) => found.has(entity));
  };
  const near = search([cursor.unit]);
  // Other files may use a header's macro on their own locals.
  const isLocal = ({ entity, token, isInMacro }: Mention): boolean =>
    entity.kind === "macro parameter" || (entity.scope?.owner !== undefined && !(isInMacro && token.file.includedFrom));
  return near.every(isLocal) ? near : search([cursor.unit, ...project.unitsWith(text, cursor.unit)]);
}

export function isLibrary({ kind, linkage, name }: Entity): boolean {
  return kind === "function" && linkage === "extern" && library.has(name.text);
}

function touchesLine(cursor: Cursor, span: Span): boolean {
  return touches(cursor, { ...span, start: span.file.text.lastIndexOf("\n", span.start) + 1 });
}

function declarationOf(entity: Entity, mentions: readonly Mention[]): Span | undefined {
  return mentions.find((mention) => mention.entity === entity && mention.isDeclaration)?.token;
}

function namesakes(name: string, units: readonly Unit[]): Reference[] {
  return units.flatMap((unit) =>
    unit.mentions.filter(({ token }) => token.text === name).map((mention) => ({ ...mention, unit })),
  );
}

/** A workspace may hold many programs, so of the modules that export a name only those in the nearest folder count. */
function exportersOf(imported: Reference, all: readonly Reference[]): Reference[] {
  const exporters = all.filter(
    ({ entity, isDeclaration }) => isDeclaration && entity.linkage === "export" && entity.kind === imported.entity.kind,
  );
  const distances = exporters.map(({ unit }) => distance(imported.unit.name, unit.name));
  const least = Math.min(...distances);
  return exporters.filter((_, index) => distances[index] === least);
}

/** How many folders lie between two files. */
function distance(one: string, other: string): number {
  const [from, to] = [one, other].map((path) => dirname(path).split(/[/\\]/));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return from.length + to.length - 2 * shared;
}

/** Groups of entities that are one and the same. */
function linksAmong(project: Project, all: readonly Reference[], joins: (mention: Mention) => boolean): Entity[][] {
  const byPlace = new Map<string, Entity[]>();
  const links: Entity[][] = [];
  for (const reference of all) {
    const { token, entity, isDeclaration, unit } = reference;
    if (isDeclaration && entity.kind === "macro") links.push(unit.macros.get(token.text) ?? []);
    if (isDeclaration && entity.linkage === "extern")
      links.push([entity, ...exportersOf(reference, all).map((exporter) => exporter.entity)]);
    if (!joins(reference)) continue;
    const place = `${token.start} ${project.files.uriOf(token.file.name)}`;
    byPlace.set(place, [...(byPlace.get(place) ?? []), entity]);
  }
  return [...links, ...byPlace.values()].filter((group) => group.length > 1);
}

function connected(start: readonly Mention[], groups: readonly Entity[][]): Set<Entity> {
  const found = new Set(start.map(({ entity }) => entity));
  for (let before = 0; found.size > before; ) {
    before = found.size;
    for (const group of groups)
      if (group.some((entity) => found.has(entity))) for (const entity of group) found.add(entity);
  }
  return found;
}
