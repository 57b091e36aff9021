/** A module's data, as directives. It comes before the code, because xgcc's assembler misreads later symbols. */

import { type DataItem, isStartupSymbol } from "../source/linkage.js";
import { linkName, type Target } from "./targets.js";

const WORDS_PER_LINE = 12;
/** Only the first word of an empty table is read, but a common symbol of this size stays out of small data. */
const EMPTY_TABLE_BYTES = 12;

export class DataSection {
  private readonly small = new Set<DataItem>();
  private readonly literals = new Map<number, DataItem>();
  private readonly strings = new Map<string, string>();
  /** Start-up words and tables that are equal are stored once, under all their names. */
  private readonly aliases = new Map<DataItem, string[]>();
  private readonly defined: readonly DataItem[];
  private smallBytesLeft: number;

  /** All modules share the small data. A program has one `main`, so that module can take a larger part. */
  constructor(
    private readonly items: readonly DataItem[],
    private readonly target: Target,
    hasMain: boolean,
  ) {
    this.smallBytesLeft = target.smallDataShares[hasMain ? "main" : "other"];
    const originals = new Map<string, DataItem>();
    for (const item of items.filter(isStartupItem)) {
      const original = originals.get(`${item.words}`) ?? item;
      originals.set(`${item.words}`, original);
      if (original === item) this.aliases.set(item, []);
      else this.aliases.get(original)?.push(item.symbol);
    }
    this.defined = items.filter((item) => isDefinedHere(item) && (!isStartupItem(item) || this.aliases.has(item)));
    if (target.limits.smallDataBytes === 0) return;
    for (const item of this.defined.filter(isImportedAsSmall)) this.makeSmall(item);
    const reserveForLiterals = this.smallBytesLeft / 8;
    for (const item of this.defined.toSorted((a, b) => a.length - b.length)) {
      const fits = this.smallBytesLeft - Math.max(item.length, 1) * 4 > reserveForLiterals;
      if (fits && !isStartupItem(item) && !this.small.has(item)) this.makeSmall(item);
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
    const defined = [...this.defined, ...this.literals.values()];
    const itemLines = (item: DataItem): string[] => linesOf(item, this.aliases.get(item) ?? [], this.target);
    const large = defined.filter((item) => !this.small.has(item));
    // Other modules may refer to a word as they would to small data, so a shared one never goes in the zero section.
    const isBlank = (item: DataItem): boolean => item.words.length === 0 && item.length > 2;
    const commonBytes = (symbol: string): number =>
      symbol.endsWith(".uses") && this.target.limits.smallDataBytes > 0 ? EMPTY_TABLE_BYTES : 4;
    const section = (directive: string, lines: string[]): string[] =>
      lines.length > 0 ? [directive, "\t.align\t2", ...lines] : [];
    return [
      ...this.commons().map((symbol) => `\t.comm\t${symbol},${commonBytes(symbol)}`),
      ...section("\t.sdata", [...this.small].flatMap(itemLines)),
      ...section("\t.data", [
        ...large.filter((item) => !isBlank(item)).flatMap(itemLines),
        ...[...this.strings].flatMap(([text, label]) => [`${label}:`, ...stringLines(text)]),
      ]),
      ...section(this.target.zeroSection, large.filter(isBlank).flatMap(itemLines)),
    ];
  }

  /** The weak items, and the start-up words and tables of other modules that this one's tables point at. */
  private commons(): string[] {
    const weak = this.items.filter(({ linkage }) => linkage === "weak").map(({ symbol }) => symbol);
    const mentioned = this.items.flatMap(({ words }) => words.filter((word) => typeof word === "string"));
    return [...new Set([...weak, ...mentioned.filter(isStartupSymbol)])];
  }

  private makeSmall(item: DataItem): void {
    this.small.add(item);
    this.smallBytesLeft -= Math.max(item.length, 1) * 4;
  }
}

export function isDefinedHere({ linkage }: DataItem): boolean {
  return linkage === "private" || linkage === "export";
}

function isStartupItem({ linkage, symbol }: DataItem): boolean {
  return linkage === "export" && isStartupSymbol(symbol);
}

/** Importers declare these words with `.comm`, so their assembler reaches it through `$28` wherever it lies. */
function isImportedAsSmall({ linkage, symbol }: DataItem): boolean {
  return linkage === "export" && /\.(init|entry)$/.test(symbol);
}

function linesOf({ symbol, linkage, length, words }: DataItem, aliases: readonly string[], target: Target): string[] {
  const lines = [symbol, ...aliases].flatMap((name) =>
    linkage === "export" ? [`\t.globl\t${name}`, `${name}:`] : `${name}:`,
  );
  for (let start = 0; start < words.length; start += WORDS_PER_LINE) {
    const row = words.slice(start, start + WORDS_PER_LINE);
    lines.push(`\t.word\t${row.map((word) => (typeof word === "string" ? linkName(word, target) : word)).join(", ")}`);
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
