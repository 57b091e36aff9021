/** SPIM loads one file and has no linker, so a program of several modules is joined as text. */

import { runtimeSymbol } from "../source/linkage.js";
import { runtimeHeading, runtimeText } from "./runtime/index.js";
import { inSpimDialect, renameSymbols } from "./spim.js";
import { targets } from "./targets.js";

/** The modules must link. Private names get their module's number, and the runtime appears once. */
export function joinForSpim(modules: readonly string[]): string {
  const bodies = modules.map((text) => text.split(`\n${runtimeHeading}\n`, 1)[0]);
  const namesIn = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, name]) => name);
  const exportsOf = (text: string): string[] => namesIn(text, /^\s*\.globl\s+([\w.$]+)/gm);
  const placed = new Set(bodies.flatMap(exportsOf));

  const lines = bodies.flatMap((body, index) => {
    const hidden = new Set(namesIn(body, /^([\w.$]+):/gm));
    for (const name of exportsOf(body)) hidden.delete(name);
    return body.split("\n").flatMap((line) => {
      // A common symbol stands in for a definition that no module has.
      const [common] = namesIn(line, /^\s*\.comm\s+([\w.$]+)/g);
      if (placed.has(common)) return [];
      if (common) placed.add(common);
      return renameSymbols(line, (name) => (hidden.has(name) ? `${name}.m${index + 1}` : name));
    });
  });
  const called = bodies.flatMap((body) => namesIn(body, new RegExp(`(${runtimeSymbol("")}\\w+)`, "g")));
  return [...lines, ...runtimeText(called, targets.spim).flatMap(inSpimDialect), ""].join("\n");
}
