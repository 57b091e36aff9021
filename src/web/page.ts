/**
 * The report and the playground are one page, which carries the compiler with it. They differ only in the data that
 * the command puts in.
 */

import type { CodeOptions } from "../compile.js";

export interface SourceText {
  readonly name: string;
  readonly text: string;
  /** The same for every path that leads to one file. */
  readonly identity?: string;
}

export interface Project {
  readonly title: string;
  /** The files to compile and link. */
  readonly modules: readonly SourceText[];
  readonly includes: readonly SourceText[];
  /** The standard input to start with. */
  readonly input: string;
}

/** A page cannot run a user's own pass, so it carries what the pass made of the program. */
export interface RecordedPass {
  readonly path: string;
  readonly input: string;
  readonly output: string;
}

export interface PageOptions extends Omit<CodeOptions, "readFile" | "identifyFile"> {
  readonly recordedPasses?: readonly RecordedPass[];
}

export interface PageData {
  readonly editable: boolean;
  /** The files that the command was given. */
  readonly given?: Project;
  readonly examples: readonly Project[];
  readonly options: PageOptions;
  /** Differs from one call of the command to the next. What a new call asks for goes before what was open last. */
  readonly call: string;
  /** Something that the command has to tell whoever opens the page. */
  readonly notice?: string;
}

/** With every `<` escaped, no source text can end the element or open a comment in it. */
export function jsonElement(id: string, value: unknown): string {
  return `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`;
}

export function fillPage(template: string, data: PageData): string {
  return template.replace("<!-- data -->", () => jsonElement("data", data));
}
