/** Splits assembly text into statements. The reader groups them into functions, and the simulator lays them out. */

import type { Reporter } from "../source/diagnostics.js";
import type { SourceFile, Span } from "../source/file.js";
import type { Instruction } from "./code.js";
import { AssemblyError, parseInstruction } from "./parser.js";

interface Written {
  readonly span: Span;
  /** As it stands in the file, without its comment. */
  readonly text: string;
  /** The comment at the end of its line, from the `#` on. */
  readonly comment: string;
}

export type Statement = Written &
  (
    | { readonly kind: "label"; readonly name: string }
    | { readonly kind: "directive"; readonly name: string; readonly argument: string }
    /** If the table has no one instruction for it, that is `unknown`, and `steps` are what it does. */
    | { readonly kind: "instruction"; readonly instruction: Instruction; readonly steps?: readonly Instruction[] }
    | { readonly kind: "macro"; readonly body: readonly Statement[] }
    | { readonly kind: "comment" }
  );

/** A label, or else everything up to a `;`, a comment or the end of the line; then the comment. */
const statementPattern =
  /([^\S\n]*)(?:([\w.$]+)[ \t]*:|((?:[^"#;\n]+|"(?:[^"\\\n]|\\.)*"?)*))[^\S\n]*(#[^\n]*)?[;\n]?/y;

/** `1:` may be defined many times; `1b` means the latest and `1f` the next. Each gets a name of its own. */
export class NumberedLabels {
  private readonly counts = new Map<string, number>();

  define(number: string): string {
    this.counts.set(number, (this.counts.get(number) ?? 0) + 1);
    return this.name(number, 0);
  }

  resolve(text: string): string {
    return text.replace(/(?<=[\s,])(\d+)([bf])$/, (_, number, way) => this.name(number, way === "f" ? 1 : 0));
  }

  private name(number: string, ahead: number): string {
    return `$Lnumber${number}.${(this.counts.get(number) ?? 0) + ahead}`;
  }
}

/** Reports the malformed statements, and leaves them out. */
export function parseStatements(file: SourceFile, reporter: Reporter): Statement[] {
  const statements: Statement[] = [];
  const numbered = new NumberedLabels();
  for (let at = 0; at < file.text.length; at = statementPattern.lastIndex) {
    statementPattern.lastIndex = at;
    const match = statementPattern.exec(file.text);
    if (!match) break;
    const [, indent, label, body, comment = ""] = match;
    const text = label ?? body.trimEnd();
    const start = at + indent.length;
    const span = { file, start, end: start + text.length };
    if (label !== undefined) {
      const name = /^\d+$/.test(label) ? numbered.define(label) : label;
      statements.push({ kind: "label", name, span, text: `${name}:`, comment });
    } else if (text === "") {
      if (comment) statements.push({ kind: "comment", span, text, comment });
    } else if (text.startsWith(".")) {
      const [name] = text.split(/\s/, 1);
      statements.push({ kind: "directive", name, argument: text.slice(name.length).trim(), span, text, comment });
    } else {
      try {
        const instruction = parseInstruction(/\d[bf]$/.test(text) ? numbered.resolve(text) : text, span);
        statements.push({ kind: "instruction", instruction, span, text, comment });
      } catch (error) {
        if (!(error instanceof AssemblyError)) throw error;
        reporter.error(span, error.message);
      }
    }
  }
  return statements;
}

/** The section that a directive switches to, if it does. */
export function sectionOf(directive: string): string | undefined {
  return /^\.(text|[rs]?data|s?bss)$/.test(directive) ? directive : undefined;
}
