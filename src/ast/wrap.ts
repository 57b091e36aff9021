/** Breaks a long line of CiviC, where it can at the loosest operator outside the most brackets. */

import { precedence } from "./nodes.js";

/** In columns: what a terminal or a slide shows. */
const WIDTH = 80;
/** What a line may take however deep it is indented. */
const LEAST_ROOM = 40;
/** Twice a block's, so that the rest of a condition does not look like the body. */
const CONTINUATION = " ".repeat(8);

const tightness: Readonly<Record<string, number>> = { ",": -1, "?": 0, ":": 0, ...precedence, "=": 7 };
/** Above every tightness: any break outside a bracket is better than one inside. */
const BRACKET_COST = 10;

interface Break {
  /** The index of the space that becomes the end of a line. */
  readonly at: number;
  readonly cost: number;
}

export function wrap(text: string, indentation: string): string[] {
  if (indentation.length + text.length <= WIDTH) return [indentation + text];
  const lines: string[] = [];
  const breaks = breaksIn(text);
  let [start, next, margin] = [0, 0, indentation];
  while (next < breaks.length) {
    const room = Math.max(WIDTH - margin.length, LEAST_ROOM);
    if (text.length - start <= room) break;
    let best = next;
    for (let index = next + 1; index < breaks.length && breaks[index].at - start <= room; index++) {
      const leavesStub = breaks[best].at - start < room / 3;
      if (leavesStub || breaks[index].cost <= breaks[best].cost) best = index;
    }
    lines.push(margin + text.slice(start, breaks[best].at));
    [start, next, margin] = [breaks[best].at + 1, best + 1, indentation + CONTINUATION];
  }
  lines.push(margin + text.slice(start));
  return lines;
}

/** A line breaks after a comma or `=`, and before an operator. The printer puts spaces only around binary ones. */
function breaksIn(text: string): Break[] {
  const breaks: Break[] = [];
  let depth = 0;
  for (const { 0: match, 1: after, 2: before, index } of text.matchAll(/[()[\]]|(,|(?<= )=) | (?=([^\w\s]{1,2}) )/g)) {
    const cost = depth * BRACKET_COST + tightness[after ?? before];
    if (!match.endsWith(" ")) depth += "([".includes(match) ? 1 : -1;
    else if (before !== "=" && !Number.isNaN(cost)) breaks.push({ at: index + match.length - 1, cost });
  }
  return breaks;
}
