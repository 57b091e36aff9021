/** A program as each phase left it. It passes from the worker to the page, so it is plain data, and compact. */

import type { Diagnostic } from "../source/diagnostics.js";
import type { Listing } from "../source/listing.js";
import type { Analysis } from "../views/analyses.js";
import type { Language } from "../views/dump.js";
import { rootLine } from "../views/lines.js";
import type { PageOptions, Project } from "./page.js";

/** What to compile. */
export interface Subject {
  readonly project: Project;
  readonly options: PageOptions;
  /** Which of the project's modules is shown, and which of its functions, if not all. */
  readonly moduleIndex: number;
  readonly functionName: string | undefined;
}

export interface Line {
  readonly text: string;
  /** The line of the module's source that it came from. */
  readonly source: number | undefined;
}

/** As an object for each line, a hundred listings would hold up typing while they arrive. */
export interface PackedListing {
  readonly language: Language;
  readonly text: string;
  /** The source line of each line, or 0. */
  readonly sources: Int32Array;
}

/** A row of the phase table. */
export interface Step {
  readonly name: string;
  /** The pass that it runs again, if it is a repeat. */
  readonly repeats: string | undefined;
  readonly summary: string;
  readonly level: number;
  readonly ran: boolean;
  /** Whether it is one of those that `--passes` orders. */
  readonly isMovable: boolean;
  /** Whether it changed nothing but notes. */
  readonly isIdle: boolean;
  /** What `--show` can add after it. */
  readonly facts: readonly Analysis[];
  readonly listing: PackedListing;
}

export interface Trace {
  readonly source: PackedListing;
  /** Fewer than the phases if there are errors. */
  readonly steps: readonly Step[];
  readonly functions: readonly string[];
  readonly remarks: readonly (Line & { readonly phase: string; readonly quoted: string })[];
  readonly diagnostics: readonly Diagnostic[];
}

export function pack(listing: Listing, language: Language): PackedListing {
  const sources = new Int32Array(listing.length);
  for (const [index, { span }] of listing.entries()) sources[index] = rootLine(span) ?? 0;
  return { language, text: listing.length > 0 ? `${listing.map(({ text }) => text).join("\n")}\n` : "", sources };
}

/** All of them, or those that came from one source line. */
export function linesOf({ text, sources }: PackedListing, only?: number): Line[] {
  const lines: Line[] = [];
  let start = 0;
  for (const source of sources) {
    const end = text.indexOf("\n", start);
    if (only === undefined || source === only)
      lines.push({ text: text.slice(start, end), source: source || undefined });
    start = end + 1;
  }
  return lines;
}

export function listingBefore({ source, steps }: Pick<Trace, "source" | "steps">, step: Step): PackedListing {
  return steps[steps.indexOf(step) - 1]?.listing ?? source;
}
