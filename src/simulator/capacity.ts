/** Whether a program fits the machine that it was written for. */

import { type Excess, excessOf } from "../mips/image.js";
import { isInRuntime, isSmallSection, type ObjectFile, type Section } from "./assembler.js";

/** xgcc's linker starts the section of each module at a multiple of this. */
const SECTION_ALIGNMENT = 16;

function sum<T>(items: Iterable<T>, measure: (item: T) => number): number {
  return [...items].reduce((total, item) => total + measure(item), 0);
}

export function smallDataBytes(objects: readonly ObjectFile[], isDefined: (name: string) => boolean): number {
  const commons = objects.flatMap(({ commons, small }) =>
    [...commons].filter(([name]) => small.has(name) && !isDefined(name)),
  );
  const sections = objects.flatMap(({ sections }) => [...sections].filter(([name]) => isSmallSection(name)));
  const padded = sum(sections, ([, { size }]) => Math.ceil(size / SECTION_ALIGNMENT) * SECTION_ALIGNMENT);
  return padded + sum(new Map(commons).values(), (bytes) => bytes);
}

/** The options that SPIM would need, if any. */
export function excessOnSpim(objects: readonly ObjectFile[]): Excess | undefined {
  const sections = objects.flatMap((object) => [...object.sections.values()]);
  const loadedBytes = ({ contents }: Section): number => contents.at(-1)?.offset ?? 0;
  // Joining the modules leaves one copy of the runtime.
  const code = objects.flatMap(({ code }, index) => code.filter(({ origin }) => index === 0 || !isInRuntime(origin)));
  return excessOf({
    codeBytes: 4 * code.length,
    loadedDataBytes: sum(sections, loadedBytes),
    dataBytes: sum(sections, ({ size }) => size),
  });
}
