/** A module's data, as directives. It comes before the code, because xgcc's assembler misreads later symbols. */

import type { DataItem } from "../source/linkage.js";
import type { Target } from "./targets.js";

const WORDS_PER_LINE = 12;

export class DataSection {
  private readonly small = new Set<DataItem>();
  private readonly literals = new Map<number, DataItem>();
  private readonly strings = new Map<string, string>();
  private smallBytesLeft: number;

  /** All modules share 64 KiB of small data. A program has one `main`, so that module can take a larger part. */
  constructor(
    private readonly items: readonly DataItem[],
    private readonly target: Target,
    hasMain: boolean,
  ) {
    this.smallBytesLeft = target.smallDataBytes * (hasMain ? 6 : 0.25);
    const reserveForLiterals = this.smallBytesLeft / 8;
    for (const item of items.filter(isDefinedHere).toSorted((a, b) => a.length - b.length)) {
      const fits = this.smallBytesLeft - item.length * 4 > reserveForLiterals;
      if (fits || (target.smallDataBytes > 0 && isImportedAsSmall(item))) this.makeSmall(item);
    }
  }

  /** Whether one instruction reaches it, through `$28`. */
  isSmall(item: DataItem): boolean {
    return this.small.has(item);
  }

  /** The word that holds a float constant. */
  literal(bits: number): DataItem {
    let item = this.literals.get(bits);
    if (!item) {
      item = { symbol: `$LC${this.literals.size}`, linkage: "private", length: 1, words: [bits] };
      this.literals.set(bits, item);
      if (this.smallBytesLeft >= 4) this.makeSmall(item);
    }
    return item;
  }

  /** The label of a string. */
  string(text: string): string {
    const label = this.strings.get(text) ?? `$LS${this.strings.size}`;
    this.strings.set(text, label);
    return label;
  }

  lines(): string[] {
    const defined = [...this.items.filter(isDefinedHere), ...this.literals.values()];
    const large = defined.filter((item) => !this.small.has(item));
    // Other modules may refer to a word as they would to small data, so a shared one never goes in the zero section.
    const isBlank = (item: DataItem): boolean => item.words.length === 0 && item.length > 2;
    const section = (directive: string, lines: string[]): string[] =>
      lines.length > 0 ? [directive, "\t.align\t2", ...lines] : [];
    return [
      ...this.items.filter((item) => item.linkage === "weak").map((item) => `\t.comm\t${item.symbol},4`),
      ...section("\t.sdata", [...this.small].flatMap(itemLines)),
      ...section("\t.data", [
        ...large.filter((item) => !isBlank(item)).flatMap(itemLines),
        ...[...this.strings].flatMap(([text, label]) => [`${label}:`, ...stringLines(text)]),
      ]),
      ...section(this.target.zeroSection, large.filter(isBlank).flatMap(itemLines)),
    ];
  }

  private makeSmall(item: DataItem): void {
    this.small.add(item);
    this.smallBytesLeft -= item.length * 4;
  }
}

export function isDefinedHere({ linkage }: DataItem): boolean {
  return linkage === "private" || linkage === "export";
}

/** Importers declare an `.init` word with `.comm`, so their assembler reaches it through `$28` wherever it lies. */
function isImportedAsSmall({ linkage, symbol }: DataItem): boolean {
  return linkage === "export" && symbol.endsWith(".init");
}

function itemLines({ symbol, linkage, length, words }: DataItem): string[] {
  const lines = linkage === "export" ? [`\t.globl\t${symbol}`, `${symbol}:`] : [`${symbol}:`];
  for (let start = 0; start < words.length; start += WORDS_PER_LINE) {
    lines.push(`\t.word\t${words.slice(start, start + WORDS_PER_LINE).join(", ")}`);
  }
  const zeros = Math.max(length, 1) - words.length;
  return zeros > 0 ? [...lines, `\t.space\t${zeros * 4}`] : lines;
}

/** Assemblers differ on escapes, so anything but plain characters is written as numbers. */
function stringLines(text: string): string[] {
  const parts = text.match(/[\w %.,:/-]+|[^\w %.,:/-]+/g) ?? [];
  const bytes = (part: string): string => `\t.byte\t${new TextEncoder().encode(part).join(", ")}`;
  return [...parts.map((part) => (/^[\w %.,:/-]/.test(part) ? `\t.ascii\t"${part}"` : bytes(part))), "\t.byte\t10, 0"];
}
