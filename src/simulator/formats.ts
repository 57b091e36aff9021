/** The formats of `printf` and `scanf`. */

import type { Memory } from "./memory.js";
import { END_OF_INPUT, type Input } from "./streams.js";

/** The arguments of a variadic call, which lie one after the other in memory. */
export class Arguments {
  constructor(
    readonly memory: Memory,
    private address: number,
  ) {}

  word(): number {
    this.address += 4;
    return this.memory.word(this.address - 4);
  }

  double(): number {
    this.address = ((this.address + 7) & ~7) + 8;
    return this.memory.view.getFloat64(this.memory.indexOf(this.address - 8, 8), true);
  }

  string(): string {
    return this.memory.string(this.word());
  }
}

/** JavaScript rounds a tie up, and C to even. */
function fixed(value: number, decimals: number): string {
  if (value >= 1e21) return `${BigInt(value)}${(0).toFixed(decimals).slice(1)}`;
  const tie = /^(.*[02468])\.?50{29}$/.exec(value.toFixed(decimals + 30));
  return tie ? tie[1] : value.toFixed(decimals);
}

export function formatFloat(value: number, conversion: string, precision: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : "inf";
  if (conversion === "f") return fixed(value, precision);
  if (conversion === "e") return value.toExponential(precision).replace(/e([+-])(\d)$/, "e$10$2");
  const decimals = Math.max(precision, 1) - 1;
  const exponent = Number(value.toExponential(decimals).split("e")[1]);
  const plain = exponent >= -4 && exponent <= decimals;
  const text = plain ? fixed(value, decimals - exponent) : formatFloat(value, "e", decimals);
  return text.replace(/(?:(\.\d*[1-9])|\.)0*(?=e|$)/, "$1");
}

const radixes: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, p: 16 };

/** Gives the text without its sign, and whether it is negative. */
function convert(conversion: string, precision: number | undefined, values: Arguments): [string, boolean] {
  if (conversion === "c") return [String.fromCharCode(values.word() & 0xff), false];
  if (conversion === "s") return [values.string().slice(0, precision), false];
  if (conversion in radixes) {
    const value = "di".includes(conversion) ? values.word() : values.word() >>> 0;
    return [
      Math.abs(value)
        .toString(radixes[conversion])
        .padStart(precision ?? 0, "0"),
      value < 0,
    ];
  }
  const value = values.double();
  return [formatFloat(Math.abs(value), conversion, Math.min(precision ?? 6, 60)), value < 0 || Object.is(value, -0)];
}

export function formatted(values: Arguments): string {
  const specification = /%([-+ 0#]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]*([diuoxXpcsfeEgG%])/g;
  const amount = (text: string): number => Math.min(text === "*" ? values.word() : Number(text), 1 << 20);
  return values.string().replace(specification, (_, flags: string, widthText, precisionText, conversion: string) => {
    if (conversion === "%") return "%";
    const width = amount(widthText);
    const precision = precisionText === undefined ? undefined : Math.max(amount(precisionText), 0);
    const [lower, negative] = convert(conversion.toLowerCase(), precision, values);
    const body = "XEG".includes(conversion) ? lower.toUpperCase() : lower;
    const sign = negative
      ? "-"
      : "difeEgG".includes(conversion)
        ? (/\+/.exec(flags) ?? / /.exec(flags) ?? [""])[0]
        : "";
    if (flags.includes("-") || width < 0) return (sign + body).padEnd(Math.abs(width));
    return flags.includes("0") ? sign + body.padStart(width - sign.length, "0") : (sign + body).padStart(width);
  });
}

/** Reads for as long as the text so far matches. */
function readWhile(input: Input, pattern: RegExp, most = Infinity): string {
  let text = "";
  while (text.length < most) {
    const byte = input.get();
    if (byte === END_OF_INPUT || !pattern.test(text + String.fromCharCode(byte))) {
      input.unget(byte);
      break;
    }
    text += String.fromCharCode(byte);
  }
  return text;
}

function prefixPattern(conversion: string): RegExp {
  if (conversion === "c") return /./s;
  if (conversion === "s") return /\S$/;
  if (conversion === "x") return /^[+-]?(0x)?[\da-f]*$/i;
  return "feg".includes(conversion) ? /^[+-]?\d*\.?\d*((?<=\d\.?)e[+-]?\d*)?$/i : /^[+-]?\d*$/;
}

/** Gives the number of values stored, or -1 if the input ended before the first. */
export function scan(input: Input, values: Arguments): number {
  const { memory } = values;
  let stored = 0;
  for (const [piece, skip, width, size, conversion] of values
    .string()
    .matchAll(/%(\*?)(\d*)([hl]?)([diuxcsfeg])|./gs)) {
    if (/\s/.test(piece) || (conversion && conversion !== "c")) readWhile(input, /\s$/);
    if (/\s/.test(piece)) continue;
    const next = input.get();
    if (next === END_OF_INPUT) return stored || END_OF_INPUT;
    if (!conversion && next === piece.charCodeAt(0)) continue;
    input.unget(next);
    if (!conversion) break;

    const text = readWhile(input, prefixPattern(conversion), Number(width) || (conversion === "c" ? 1 : Infinity));
    const float = "feg".includes(conversion);
    const number = float ? Number.parseFloat(text) : Number.parseInt(text, conversion === "x" ? 16 : 10);
    if (!"cs".includes(conversion) && Number.isNaN(number)) break;
    if (skip) continue;
    const address = values.word();
    if (conversion === "s") memory.setString(address, text);
    else if (conversion === "c") memory.range(address, text.length).set(Array.from(text, (each) => each.charCodeAt(0)));
    else if (float && size === "l") memory.view.setFloat64(memory.indexOf(address, 8), number, true);
    else if (float) memory.view.setFloat32(memory.indexOf(address, 4), number, true);
    else if (size === "h") memory.view.setInt16(memory.indexOf(address, 2), number, true);
    else memory.setWord(address, number);
    stored++;
  }
  return stored;
}
