/** SPIM loads one file and has no linker, so a program of several modules is joined as text. */

import { runtimeSymbol } from "../source/linkage.js";
import { listingText } from "../source/listing.js";
import { bodyOfImage, type Excess, layOutImage } from "./image.js";
import { runtimeText } from "./runtime/index.js";
import { inSpimDialect, renameSymbols } from "./spim.js";
import { targets } from "./targets.js";

/** The modules must link. Private names get their module's number, and the runtime appears once. */
export function joinForSpim(modules: readonly string[]): { assembly: string; excess: Excess | undefined } {
  const bodies = modules.map(bodyOfImage);
  const namesIn = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, name]) => name);
  const exportsOf = (text: string): string[] => namesIn(text, /^\s*\.globl\s+([\w.$]+)/gm);
  const exported = new Set(bodies.flatMap(exportsOf));
  const commons = new Map<string, string>();

  const lines = bodies.flatMap((body, index) => {
    const hidden = new Set(namesIn(body, /^([\w.$]+):/gm));
    for (const name of exportsOf(body)) hidden.delete(name);
    return body.split("\n").flatMap((line) => {
      // A common symbol stands in for a definition that no module has.
      const [, common, size] = /^\s*\.(?:comm|extern)\s+([\w.$]+),(\d+)/.exec(line) ?? [];
      if (common && !exported.has(common)) commons.set(common, size);
      return common ? [] : renameSymbols(line, (name) => (hidden.has(name) ? `${name}.m${index + 1}` : name));
    });
  });
  if (commons.size > 0) lines.push("\t.data", "\t.align\t2");
  for (const [name, size] of commons) lines.push(`${name}:`, `\t.space\t${size}`);

  const called = bodies.flatMap((body) => namesIn(body, new RegExp(`(${runtimeSymbol("")}\\w+)`, "g")));
  const runtime = inSpimDialect(runtimeText(called, targets.spim).map((text) => ({ text })));
  const body = lines.map((text) => ({ text }));
  const { listing, excess } = layOutImage(body, runtime);
  return { assembly: listingText(listing), excess };
}
