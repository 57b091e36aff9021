/** The standard library, over strings. */

import { float, int, type Scalar } from "./values.js";

export class Library {
  output = "";
  /** The latest scan met something other than a number, or more than one. */
  hasMisread = false;

  constructor(private unread: string) {}

  call(name: string, argument: number): Scalar | undefined {
    if (name === "scanInt") return int(this.scan(/^[-+]?\d+/));
    if (name === "scanFloat") return float(this.scan(/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i));
    this.output += printed(name, argument);
    return undefined;
  }

  private scan(pattern: RegExp): number {
    this.unread = this.unread.trimStart();
    const text = pattern.exec(this.unread)?.[0] ?? "";
    this.unread = this.unread.slice(text.length);
    this.hasMisread = text === "" ? this.unread !== "" : /^[^\s+-]/.test(this.unread);
    return Number(text);
  }
}

function printed(routine: string, argument: number): string {
  if (routine === "printInt") return String(argument);
  if (routine === "printFloat") return formatFloat(argument);
  if (routine === "printSpaces") return " ".repeat(Math.max(0, argument));
  if (routine === "printNewlines") return "\n".repeat(Math.max(0, argument));
  throw new Error(`no module exports ${routine}`);
}

function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "nan";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (!Number.isFinite(value)) return `${sign}inf`;
  // Exact: a single has 24 bits and a million has 20, where a double has 53.
  const millionths = Math.abs(value) * 1e6;
  const below = Math.floor(millionths);
  const roundsUp = millionths - below > 0.5 || (millionths - below === 0.5 && below % 2 === 1);
  const digits = String(BigInt(below) + BigInt(roundsUp)).padStart(7, "0");
  return `${sign}${digits.slice(0, -6)}.${digits.slice(-6)}`;
}
