/**
 * Macro expansion, by C's rules: arguments are expanded first, the result is scanned again, and a macro is not
 * expanded inside its own expansion.
 */

import { plural, type Reporter, SourceError } from "../../source/diagnostics.js";
import { joinSpans, type Origin, SourceFile, type Span } from "../../source/file.js";
import { limits } from "../../source/limits.js";
import { spell, type Token, tokenize } from "../../source/tokens.js";
import { type Macro, variadic } from "./definition.js";
import { Grouping } from "./grouping.js";
import { Uses } from "./uses.js";

/** Tokens still to be scanned, the next one last. A macro among them marks the end of its expansion. */
type Pending = (Token | Macro)[];

export class Macros {
  private readonly definitions = new Map<string, Macro>();
  private readonly expanding = new Set<Macro>();
  /** Names met inside their own macro. They stay as they are for good, even if scanned again elsewhere. */
  private readonly frozen = new Set<Token>();
  private growth = 0;
  private inCondition = false;
  private uses = new Uses();
  private readonly grouping: Grouping;

  constructor(private readonly reporter: Reporter) {
    this.grouping = new Grouping(reporter);
  }

  define(macro: Macro): void {
    const { name } = macro;
    const earlier = this.definitions.get(name.text);
    if (earlier && (spell(earlier.body) !== spell(macro.body) || `${earlier.parameters}` !== `${macro.parameters}`)) {
      this.reporter.warning(name, `macro '${name.text}' is redefined`, {
        notes: [{ span: earlier.name, message: "the earlier definition is here" }],
      });
    }
    this.definitions.set(name.text, macro);
  }

  undefine(name: string): void {
    this.definitions.delete(name);
  }

  isDefined(name: string): boolean {
    return this.definitions.has(name) || name === "__LINE__" || name === "__FILE__";
  }

  /** Also turns `defined X` and `defined(X)` into 1 or 0, whether they are written out or come from a macro. */
  expandCondition(tokens: readonly Token[]): readonly Token[] {
    this.inCondition = true;
    try {
      return this.expand(tokens);
    } finally {
      this.inCondition = false;
      // An error leaves expansions unfinished, and reading goes on after it.
      this.expanding.clear();
    }
  }

  /** Expands the program's own text, and marks each token that comes out of a macro. */
  expandText(tokens: readonly Token[]): readonly Token[] {
    this.uses = new Uses();
    return this.uses.mark(this.expand(tokens));
  }

  expand(tokens: readonly Token[], depth = 0): readonly Token[] {
    if (!this.inCondition && !tokens.some(({ kind, text }) => kind === "word" && this.isDefined(text))) return tokens;
    const output: Token[] = [];
    const pending: Pending = tokens.toReversed();
    for (let token = this.take(pending); token; token = this.take(pending)) {
      const macro = token.kind === "word" ? this.definitions.get(token.text) : undefined;
      if (this.inCondition && token.text === "defined") output.push(this.answerDefined(token, pending));
      else if (!macro) output.push(expandBuiltIn(token));
      else if (this.frozen.has(token) || (macro.parameters && peek(pending)?.text !== "(")) output.push(token);
      else this.replace(macro, token, output.at(-1), pending, depth);
    }
    return output;
  }

  private answerDefined(operator: Token, pending: Pending): Token {
    const next = this.take(pending);
    const parenthesized = next?.text === "(";
    const name = parenthesized ? this.take(pending) : next;
    if (name?.kind !== "word" || (parenthesized && this.take(pending)?.text !== ")")) {
      throw new SourceError(operator, "expected 'defined NAME' or 'defined(NAME)'");
    }
    return { ...operator, kind: "number", text: this.isDefined(name.text) ? "1" : "0" };
  }

  private take(pending: Pending): Token | undefined {
    for (let next = pending.pop(); next; next = pending.pop()) {
      if ("body" in next) {
        this.expanding.delete(next);
        continue;
      }
      const macro = this.expanding.size > 0 ? this.definitions.get(next.text) : undefined;
      if (macro && this.expanding.has(macro)) this.frozen.add(next);
      return next;
    }
    return undefined;
  }

  /** Takes the macro's arguments off `pending`, and puts its expansion there. */
  private replace(macro: Macro, name: Token, before: Token | undefined, pending: Pending, depth: number): void {
    if (depth > limits.macroDepth) throw new SourceError(name, `macro calls nest more than ${limits.macroDepth} deep`);
    const { args, use } = macro.parameters
      ? this.takeArguments(macro, macro.parameters, name, pending)
      : { args: new Map<string, Token[]>(), use: name };
    this.uses.add(use, macro.definition, args.values());
    const expansion = this.substitute(macro, args, use, depth);
    if (expansion.length > 1) this.grouping.check(macro, use, expansion, before, peek(pending));
    this.expanding.add(macro);
    pending.push(macro);
    for (const token of expansion.reverse()) pending.push(token);
  }

  private takeArguments(
    macro: Macro,
    parameters: readonly string[],
    name: Token,
    pending: Pending,
  ): { args: Map<string, Token[]>; use: Span } {
    const args: Token[][] = [[]];
    let open = 0;
    this.take(pending);
    let token = this.take(pending);
    for (; token && (token.text !== ")" || open > 0); token = this.take(pending)) {
      if (token.text === "(") open++;
      if (token.text === ")") open--;
      if (token.text === "," && open === 0 && parameters[args.length - 1] !== variadic) args.push([]);
      else args[args.length - 1].push(token);
      this.grow(1, name);
    }
    if (!token) throw new SourceError(name, `the arguments of macro '${name.text}' lack their ')'`);
    if (parameters.length === 0 && args.length === 1 && args[0].length === 0) args.pop();
    if (parameters[args.length] === variadic) args.push([]);
    const use = joinSpans(name, token);
    if (args.length !== parameters.length) {
      const message = `macro '${name.text}' takes ${plural(parameters.length, "argument")}, but is given ${args.length}`;
      this.reporter.error(use, message, { notes: [{ span: macro.name, message: "it is defined here" }] });
    }
    return { args: new Map(parameters.map((parameter, index) => [parameter, args[index] ?? []])), use };
  }

  /** The macro's body, with the arguments in place of the parameters and `#` and `##` carried out. */
  private substitute(macro: Macro, args: ReadonlyMap<string, Token[]>, use: Span, depth: number): Token[] {
    const { body, lenientJoins, definition } = macro;
    const result: Token[] = [];
    const expandedArgs = new Map<Token[], readonly Token[]>();
    // Where the left side of a `##` starts: if it is an empty argument, there is nothing to paste to.
    let operandStart = 0;
    this.grow(1, use);
    for (let at = 0; at < body.length; at++) {
      const token = body[at];
      if (token.text === "##") continue;
      const origin = { definition, span: token };
      const pasted = at > 0 && body[at - 1].text === "##";
      const quotedArg = token.text === "#" ? args.get(body[at + 1]?.text) : undefined;
      const arg = args.get(token.text);
      let tokens: readonly Token[];
      if (quotedArg) {
        tokens = [moved({ ...token, kind: "quoted", text: JSON.stringify(spell(quotedArg)) }, use, origin)];
        this.grow(tokens[0].text.length, use);
        at++;
      } else if (!arg) {
        tokens = [moved(token, use, origin)];
      } else if (pasted || body[at + 1]?.text === "##" || (this.inCondition && followsDefined(body, at))) {
        tokens = arg;
      } else {
        const expanded = expandedArgs.get(arg) ?? this.expand(arg, depth + 1);
        expandedArgs.set(arg, expanded);
        tokens = expanded;
        this.grouping.check(macro, use, arg, body[at - 1], body[at + 1]);
      }
      this.grow(tokens.length, use);
      if (!pasted) operandStart = result.length;
      // GNU's `, ## __VA_ARGS__` joins nothing, and drops the comma if no argument follows.
      const isOptionalComma = pasted && token.text === variadic && body[at - 2].text === ",";
      if (isOptionalComma && tokens.length === 0) result.pop();
      for (const [index, next] of tokens.entries()) {
        const left = pasted && !isOptionalComma && index === 0 && result.length > operandStart && result.pop();
        if (left) result.push(...this.paste(left, next, use, lenientJoins.has(body[at - 1])));
        else result.push(next);
      }
    }
    return result;
  }

  private paste(left: Token, right: Token, use: Span, isLenient: boolean): Token[] {
    const text = left.text + right.text;
    this.grow(text.length, use);
    const tokens = text.startsWith("/*") ? [] : tokenize(new SourceFile("", text));
    if (tokens.length === 1) return [moved({ ...tokens[0], gap: left.gap }, use, left.origin ?? right.origin)];
    if (!isLenient)
      this.reporter.error(use, `'##' joins '${left.text}' and '${right.text}', which do not make one token`);
    return [left, right];
  }

  private grow(tokens: number, use: Span): void {
    this.growth += tokens;
    if (this.growth > limits.macroGrowth) throw new SourceError(use, "the macros expand to too much text");
  }
}

function peek(pending: Pending): Token | undefined {
  return pending.findLast((item): item is Token => !("body" in item));
}

function followsDefined(body: readonly Token[], at: number): boolean {
  return body[body[at - 1]?.text === "(" ? at - 2 : at - 1]?.text === "defined";
}

function moved({ kind, text, gap }: Token, { file, start, end }: Span, origin: Origin | undefined): Token {
  return { file, start, end, kind, text, gap, origin };
}

function expandBuiltIn(token: Token): Token {
  if (token.text === "__LINE__") return { ...token, kind: "number", text: String(token.file.locate(token.start).line) };
  if (token.text === "__FILE__") return { ...token, kind: "quoted", text: JSON.stringify(token.file.name) };
  return token;
}
