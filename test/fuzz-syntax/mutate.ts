/** Damages a sample program, as a slip of the hand or a broken file would. One seed always gives the same bytes. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../fuzz/generator/random.js";

const folder = join(import.meta.dirname, "../programs");

const samples = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".cvc"))
  .sort()
  .map((path) => join(folder, path));

const words = `( ) [ ] { } , ; = == < <= ! - + * / % && || & | ++ += ? : # ## ... \\ " ' /* */ // . int float bool void
  if else while do for return extern export true false break switch double a n main 0 1 1.5 09 0x 1e 2147483648 _x
  defined __LINE__ __VA_ARGS__ M F “ é \0 \ufeff \ud83d`.split(/[ \n]+/);

const lines = [
  ...["#if 0", "#if M", "#ifdef M", "#elif", "#else", "#endif", "#undef M", "#", "#error", "#pragma once"],
  ...["#define M M + 1", "#define M {", "#define F(a, ...) a ## __VA_ARGS__ #a", "#define F(", "#define int float"],
  ...['#include "civic.h"', "#include <", "#include M", "#include __FILE__", "F(", "F(M, F(a))"],
];

function split(text: string): string[] {
  return text.match(/\w+|\s+|[^\w\s]/g) ?? [""];
}

function mutateOnce(tokens: string[], random: Random): void {
  const at = random.between(0, tokens.length);
  const stretch = (from: readonly string[], start: number) => from.slice(start, start + random.between(1, 30));
  const others = () => split(readFileSync(random.pick(samples), "utf8"));
  // Swapping a name for a name keeps the syntax, and so reaches the phases behind the parser.
  const alike = () => random.pick(tokens.filter((token) => /\w/.test(token) === /\w/.test(tokens[at] ?? ""))) ?? "";
  random.choose<unknown>(
    [4, () => tokens.splice(at, 1)],
    [4, () => tokens.splice(at, random.between(0, 1), random.pick(words))],
    [6, () => tokens.splice(at, 1, alike())],
    [3, () => tokens.splice(at, 0, `\n${random.pick(lines)}\n`)],
    [2, () => tokens.splice(at, random.between(2, 30))],
    [2, () => tokens.splice(at, 0, ...stretch(tokens, random.between(0, tokens.length)))],
    [1, () => tokens.splice(at, 0, ...stretch(others(), random.between(0, 100)))],
    [
      1,
      () =>
        tokens.splice(
          at,
          0,
          stretch(tokens, at)
            .join("")
            .repeat(random.pick([2, 10, 300])),
        ),
    ],
    [1, () => tokens.splice(at)],
  );
}

/** The path is the sample's, so that its includes are found. */
export function mutant(seed: number): { path: string; content: Buffer } {
  const random = new Random(seed);
  const path = random.pick(samples);
  const tokens = split(readFileSync(path, "utf8"));
  random.repeat(1, random.pick([1, 1, 2, 8]), () => mutateOnce(tokens, random));
  const content = Buffer.from(tokens.join(""), random.chance(0.03) ? "utf16le" : "utf8");
  if (random.chance(0.05)) content[random.between(0, content.length)] = random.between(0, 255);
  return { path, content };
}
