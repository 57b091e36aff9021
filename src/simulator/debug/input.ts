/** Reads along with `scanInt` and `scanFloat`, to see whether they met a number. They give 0 for anything else. */

import type { ScalarType } from "../../ast/nodes.js";
import type { MachineValue } from "./machine.js";

const LONGEST_QUOTE = 40;

const integer = /^[+-]?\d+/;
const float = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i;
/** Only the VM reads these. */
const specialFloat = /^[+-]?(inf|nan)/i;

export type Reading =
  { readonly kind: "number" | "end" } | { readonly kind: "wrong"; readonly message: string; readonly hint?: string };

export class InputCopy {
  private unread = "";
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  /** Is told of all the bytes that the program gets, and passes them on. */
  add(bytes: Uint8Array): Uint8Array {
    this.unread += this.decoder.decode(bytes, { stream: bytes.length > 0 });
    return bytes;
  }

  /** Takes what a scan has just taken. The scan has seen the character behind that, so it is here too. */
  judge(type: ScalarType, result: MachineValue): Reading {
    const text = this.unread.replace(/^[ \t-\r]+/, "");
    const special = Number.isFinite(Number(result)) ? null : specialFloat.exec(text);
    const [number = ""] = special ?? (type === "int" ? integer : float).exec(text) ?? [];
    this.unread = text.slice(number.length);
    if (text === "") return { kind: "end" };
    const [word] = text.slice(0, LONGEST_QUOTE).split(/[ \t-\r]/);
    if (/^(\ufeff|\ufffd{2})/.test(word))
      return { kind: "wrong", message: "the input starts with a byte-order mark", hint: "save it as plain ASCII text" };
    // A sign starts the next number, as in `3-4`.
    if (number === "" || /^[^ \t-\r+-]/.test(this.unread)) {
      const hint = type === "int" && float.exec(word)?.[0] === word ? "scanFloat reads such a number" : undefined;
      return {
        kind: "wrong",
        message: `the input '${word}' is not ${type === "int" ? "an integer" : "a number"}`,
        hint,
      };
    }
    if (type === "float" || BigInt(number) === BigInt(`${result}`)) return { kind: "number" };
    return { kind: "wrong", message: `the input ${word} does not fit in an int` };
  }
}
