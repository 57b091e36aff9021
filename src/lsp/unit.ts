/** One file with all that it includes, and what each name that is written in them stands for. */

import { isName } from "../phases/parse/words.js";
import type { Macro } from "../phases/preprocess/definition.js";
import type { SourceFile, Span } from "../source/file.js";
import type { Token } from "../source/tokens.js";
import type { Passage, Reading } from "./reading.js";
import { type Entity, inSkippedText, Scope } from "./scope.js";
import { Skim } from "./skim.js";

/** A name where it is written. A word in a macro's body may mention something else at each use of the macro. */
export interface Mention {
  readonly token: Token;
  readonly entity: Entity;
  readonly isDeclaration: boolean;
  /** It stands in a macro's body, and means what it means where the macro is used. */
  readonly isInMacro?: boolean;
  /** `##` made the name, so it is written nowhere, and `token` spans the macro's use. */
  readonly isPasted?: boolean;
}

/** Where text stands: behind the token with the index `at`. */
export interface Place {
  readonly scope: Scope;
  readonly at: number;
}

export class Unit {
  readonly mentions: Mention[] = [];
  /** All the definitions of each macro. */
  readonly macros = new Map<string, Entity[]>();
  private readonly macroEntities = new Map<Macro, { itself: Entity; parameters: Entity[] }>();
  /** Every token that is written out, by its span. */
  private readonly written: ReadonlyMap<Span, Token>;
  private readonly mentioned = new Map<Token, Set<Entity>>();
  /** The tokens of each passage are among those of a skim, from `start` on. */
  private readonly positions = new Map<Passage, { skim: Skim; start: number }>();

  constructor(
    readonly name: string,
    readonly reading: Reading,
  ) {
    const { passages } = reading;
    this.written = new Map(passages.flatMap(({ written }) => written.map((token) => [token, token] as const)));
    for (const passage of passages) this.define(passage);
    const code = new Skim(
      passages.flatMap(({ expanded }) => expanded),
      new Scope(),
      false,
    );
    const skims = [code];
    let start = 0;
    for (const passage of passages) {
      if (passage.kind === "code" && passage.isSkipped) {
        const skim = new Skim(passage.written, code.scopeAfter[start - 1] ?? code.outermost, true);
        skims.push(skim);
        this.positions.set(passage, { skim, start: 0 });
      } else {
        this.positions.set(passage, { skim: code, start });
        start += passage.expanded.length;
      }
    }
    for (const skim of skims) this.resolve(skim);
    const pasted = this.mentions.filter(({ isPasted }) => isPasted).map(({ token }) => token);
    for (const passage of passages) this.resolveLeftOver(passage, pasted);
  }

  /** The last passage that starts before the offset, or else the file's first. */
  passageAt(file: SourceFile, offset: number): Passage | undefined {
    const own = this.reading.passages.filter(({ written }) => written[0].file === file);
    return own.findLast(({ written }) => written[0].start < offset) ?? own.at(0);
  }

  placeOf(passage: Passage, offset: number): Place {
    const position = this.positions.get(passage);
    if (!position) throw new Error("the passage is of another unit");
    const { skim, start } = position;
    const tokens = skim.isSkipped ? passage.written : passage.expanded;
    const at = start + countBefore(tokens, offset) - 1;
    const seesAll = skim.isSkipped || passage.macro !== undefined;
    return { scope: skim.scopeAfter[at] ?? skim.outermost, at: seesAll ? inSkippedText : at };
  }

  parametersOf({ macro }: Passage): readonly Entity[] {
    return (macro && this.macroEntities.get(macro)?.parameters) ?? [];
  }

  private define({ macro, written, isSkipped }: Passage): void {
    if (!macro) return;
    const common = { head: written, linkage: "private", visibleFrom: 0, isSkipped } as const;
    const itself: Entity = { ...common, kind: "macro", name: macro.name };
    const list = macro.parameters ? written.slice(written.indexOf(macro.name) + 1) : [];
    const parameters = (macro.parameters ?? []).flatMap((text): Entity[] => {
      const name = list.find((token) => token.text === text);
      return name ? [{ ...common, kind: "macro parameter", name }] : [];
    });
    this.macroEntities.set(macro, { itself, parameters });
    this.macros.set(macro.name.text, [...(this.macros.get(macro.name.text) ?? []), itself]);
    for (const entity of [itself, ...parameters]) this.add({ token: entity.name, entity, isDeclaration: true });
  }

  private resolve({ tokens, scopeAfter, declared, isSkipped }: Skim): void {
    for (const [at, token] of tokens.entries()) {
      if (!isName(token) || (isSkipped && this.macros.has(token.text))) continue;
      const place = { scope: scopeAfter[at], at: isSkipped ? inSkippedText : at };
      const entity = declared.get(at) ?? meaning(token, tokens[at + 1], place);
      if (!entity) continue;
      const isDeclaration = declared.has(at);
      const original = this.written.get(token.origin?.span ?? token);
      if (original?.text !== token.text) this.add({ token, entity, isDeclaration, isPasted: true });
      else this.add({ token: original, entity, isDeclaration, isInMacro: original !== token });
    }
  }

  /** The words that never reach the parser: macros, their parameters, and the arguments and bodies that go unused. */
  private resolveLeftOver(passage: Passage, pasted: readonly Token[]): void {
    const { kind, written, macro } = passage;
    const operandsAreNames = macro || /^((el)?if(n?def)?|undef|include)$/.test(written[1]?.text);
    if (kind === "directive" && !operandsAreNames) return;
    for (const [at, token] of written.entries()) {
      if (token.kind !== "word" || this.mentioned.has(token) || (kind === "directive" && at < 2)) continue;
      const inForce = this.reading.macroAt.get(token);
      let entity =
        this.parametersOf(passage).find(({ name }) => name.text === token.text) ??
        (inForce ? this.macroEntities.get(inForce)?.itself : this.macros.get(token.text)?.[0]);
      const isGlued = written[at - 1]?.text === "##" || written[at + 1]?.text === "##";
      if (!entity && (macro || kind === "code") && !isGlued && !pasted.some((whole) => isPartOf(token, whole)))
        entity = meaning(token, written[at + 1], this.placeOf(passage, token.start));
      if (entity) this.add({ token, entity, isDeclaration: false });
    }
  }

  private add(mention: Mention): void {
    const entities = this.mentioned.get(mention.token) ?? new Set();
    if (!entities.has(mention.entity)) this.mentions.push(mention);
    this.mentioned.set(mention.token, entities.add(mention.entity));
  }
}

/** Where the rules find nothing, the writer may have meant a later variable, or a function whose `(` is still to come. */
function meaning({ text }: Token, next: Token | undefined, { scope, at }: Place): Entity | undefined {
  const isCall = next?.text === "(";
  return scope.find(text, isCall, at) ?? scope.find(text, isCall, inSkippedText) ?? scope.find(text, !isCall, at);
}

/** Whether `##` may have made `pasted` out of the token. */
export function isPartOf({ file, start, end, text }: Token, pasted: Token): boolean {
  const isArgument = file === pasted.file && start > pasted.start && end < pasted.end;
  return (
    isArgument && (pasted.text.startsWith(text) || pasted.text.endsWith(text) || pasted.text.includes(`_${text}_`))
  );
}

/** By bisection. Within one use of a macro the tokens are out of order, and any place among them will do. */
function countBefore(tokens: readonly Token[], offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
