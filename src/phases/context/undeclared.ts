/** Reports each undeclared name once in a function, with a guess at what was meant and a fix for all its uses there. */

import { library } from "../../ast/library.js";
import type { Call, Declaration, Element, FunctionDeclaration, Name } from "../../ast/nodes.js";
import type { Scopes } from "../../ast/symbols.js";
import type { Change, Details, Reporter } from "../../source/diagnostics.js";
import { isInExpansion, type Span } from "../../source/file.js";
import { fix, insertAfter, insertBefore, offer, rewrite } from "../../source/fixes.js";
import { nearest, respell } from "../../source/spelling.js";
import { withCode } from "../fixes/code.js";
import { lengthCall, lengthIsDimension } from "../fixes/lengths.js";
import { negation } from "../fixes/operators.js";
import { libraryDeclarations } from "../preprocess/includes.js";

type Use = Name | Element | Call;

/** It is chosen at the first use, while the scopes are open, and is given all the uses in the end. */
type Explanation = (uses: readonly Span[]) => Details;

export class Undeclared {
  private readonly found = new Map<string, { uses: Span[]; explain: Explanation }>();
  /** The counters of the function's loops that have ended. */
  private readonly counters = new Map<string, Span>();

  constructor(
    private readonly variables: Scopes<unknown>,
    private readonly functions: Scopes<FunctionDeclaration | "skipped">,
    private readonly reporter: Reporter,
  ) {}

  /** `siblings` are the declarations of the scope, if the use is in one of their initialisers. */
  add(node: Use, siblings: readonly Declaration[]): void {
    const what = `${node.kind === "call" ? "function" : "variable"} '${node.name}'`;
    const known = this.found.get(what);
    if (known) known.uses.push(nameSpan(node));
    if (known || this.reporter.full) return;
    const explain = node.kind === "call" ? this.explainFunction(node) : this.explainVariable(node, siblings);
    this.found.set(what, { uses: [nameSpan(node)], explain });
  }

  leaveLoop({ name, span }: Name): void {
    this.counters.set(name, span);
  }

  /** To be called between two functions. */
  report(): void {
    for (const [what, { uses, explain }] of this.found) {
      if (!this.reporter.full) this.reporter.error(uses[0], `${what} is not declared`, explain(uses));
    }
    this.found.clear();
    this.counters.clear();
  }

  private explainFunction({ name, span }: Call): Explanation {
    if (library.has(name)) {
      const change = importFromLibrary(name, span);
      return () => offer("it is in the standard library", change && fix(`add ${change.text.trim()}`, [change]));
    }
    if (this.variables.find(name)) return () => ({ hint: `'${name}' is a variable, which cannot be called` });
    if (/^(len|length|size|sizeof)$/.test(name)) {
      // C's `sizeof` counts bytes.
      return () => offer(lengthIsDimension, name === "sizeof" ? undefined : withCode(span, lengthCall));
    }
    if (name === "not") return () => offer("CiviC has no 'not' operator", withCode(span, negation));
    if (/^(print|printf|println|puts|putchar|scanf)$/.test(name)) {
      return () => ({ hint: `CiviC's library, in civic.h, has ${[...library.keys()].join(", ")}` });
    }
    const visible = nearest(name, this.functions.names()) ?? nearest(name, ["return"]);
    if (visible) return (uses) => respell(uses, visible);
    const meant = nearest(name, library.keys());
    return (uses) => respell(uses, meant, meant ? [importFromLibrary(meant, span)] : []);
  }

  private explainVariable({ kind, name, span }: Name | Element, siblings: readonly Declaration[]): Explanation {
    const later = siblings.find((node) => node.kind === "variable" && node.name === name);
    if (later) {
      return () => ({
        hint: "an initialiser or a dimension sees only the variables before its own",
        notes: [{ span: later.span, message: `'${name}' is not declared until here` }],
      });
    }
    const counter = this.counters.get(name);
    if (counter) {
      return () => ({
        hint: "a counter exists only inside its loop; to keep its value, assign it to a variable of the function",
        notes: [{ span: counter, message: `'${name}' is the counter of this loop, which has ended` }],
      });
    }
    const callee = this.functions.find(name);
    if (callee) {
      const isRead = (use: Span): boolean => withCode(use, (code, at) => !code.is(at + 1, "=", "[")) === true;
      const canCall = kind === "name" && callee !== "skipped" && callee.parameters.length === 0;
      return (uses) => {
        const calls = canCall && uses.every(isRead) ? uses.map((use) => insertAfter(use, "()")) : [];
        return offer(`'${name}' is a function`, rewrite(span, calls, "call it:"));
      };
    }
    const meant = /^(true|false)$/i.test(name) ? name.toLowerCase() : nearest(name, this.variables.names());
    return (uses) => respell(uses, meant ?? nearest(name, ["true", "false"]));
  }
}

function nameSpan({ name, span }: Use): Span {
  if (isInExpansion(span) || !span.file.text.startsWith(name, span.start)) return span;
  return { file: span.file, start: span.start, end: span.start + name.length };
}

/** The header would clash with a library name that the program declares itself, and then an `extern` must do. */
function importFromLibrary(name: string, use: Span): Change | undefined {
  return withCode(use, (code) => {
    const clashes = code.where(code.all, (at) => library.has(code.text(at)) && code.isDeclared(at));
    const line = clashes.length > 0 ? libraryDeclarations.get(name) : '#include "civic.h"';
    // Behind the comment that opens the file.
    const start = /^(\s*(\/\/.*|\/\*([^*]|\*(?!\/))*\*\/[ \t]*)\n)*/.exec(use.file.text)?.[0].length ?? 0;
    return insertBefore({ file: use.file, start, end: start }, `${line}\n`);
  });
}
