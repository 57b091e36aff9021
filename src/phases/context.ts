/**
 * Context analysis: finds the declaration of every name, and renames variables until none hides another. From here
 * on a name means one thing wherever it is visible, so later phases can move code without changing its meaning.
 *
 *     extern int[n] a;                        extern int[__a_0] a;
 *     void f() {                              void f() {
 *         int a = n + 1;                 →        int _a_1 = __a_0 + 1;
 *         for (int i = 0, a) g(i);                for (int _i_2 = 0, _a_1) g(_i_2);
 *     }                                       }
 */

import { library } from "../ast/library.js";
import type {
  Block,
  Call,
  Declaration,
  Element,
  Expression,
  FunctionDeclaration,
  Initializer,
  Name,
  Program,
  Statement,
  VariableDeclaration,
} from "../ast/nodes.js";
import { edit, mapBlocks, mapExpressions, mapList, rewriteExpression, update } from "../ast/traverse.js";
import { importedDimensionName, uniqueName } from "../check/names.js";
import { Scopes } from "../check/scopes.js";
import type { Details, Reporter } from "../source/diagnostics.js";
import type { Span } from "../source/file.js";
import { suggest } from "../source/spelling.js";
import type { Compilation } from "./compilation.js";

export function context(program: Program, { reporter }: Compilation): Program {
  const resolver = new Resolver(reporter, program.skippedNames);
  return update(program, { declarations: resolver.declarations(program.declarations) });
}

interface Variable {
  readonly span: Span;
  readonly newName: string;
  readonly isCounter: boolean;
}

class Resolver {
  private readonly variables = new Scopes<Variable>();
  private readonly functions = new Scopes<FunctionDeclaration>();
  private serial = 0;
  /** The declarations of the scope whose initialisers are being resolved, to explain a use that comes too early. */
  private siblings: readonly Declaration[] = [];
  /** An undeclared name is reported once in each function. */
  private readonly reported = new Set<string>();

  constructor(
    private readonly reporter: Reporter,
    private readonly skippedNames: ReadonlySet<string> = new Set(),
  ) {}

  /** Functions are visible at once and variables one by one. Function bodies come last, so they see everything. */
  declarations(declarations: readonly Declaration[]): readonly Declaration[] {
    for (const node of declarations) if (node.kind === "function") this.declareFunction(node);
    this.siblings = declarations;
    const resolved = mapList(declarations, (node) => (node.kind === "variable" ? this.variable(node) : node));
    this.siblings = [];
    return mapList(resolved, (node) => (node.kind === "function" ? this.function(node) : node));
  }

  private function(node: FunctionDeclaration): FunctionDeclaration {
    this.variables.enter();
    this.functions.enter();
    this.reported.clear();
    const parameters = mapList(node.parameters, (parameter) => this.bindingDimensions(parameter));
    const locals = this.declarations([...node.variables, ...node.functions]);
    const body = this.block(node.body);
    this.functions.leave();
    this.variables.leave();
    return update(node, {
      parameters,
      variables: locals.filter((local) => local.kind === "variable"),
      functions: locals.filter((local) => local.kind === "function"),
      body,
    });
  }

  private variable(node: VariableDeclaration): VariableDeclaration {
    if (node.linkage === "extern") return this.bindingDimensions(node);
    const dimensions = mapList(node.dimensions, this.expression);
    const initializer = node.initializer && this.initializer(node.initializer);
    return this.declareVariable(update(node, { dimensions, initializer }));
  }

  /** A parameter or an `extern`, whose dimensions are declarations rather than uses. */
  private bindingDimensions(node: VariableDeclaration): VariableDeclaration {
    const dimensions = node.dimensions.map((dimension, index) => {
      if (dimension.kind !== "name") return dimension;
      return this.declareVariable(
        dimension,
        node.linkage === "extern" ? importedDimensionName(node.name, index) : undefined,
      );
    });
    return this.declareVariable(node.rank > 0 ? update(node, { dimensions }) : node);
  }

  private declareVariable<T extends VariableDeclaration | Name>(node: T, chosenName?: string, isCounter = false): T {
    const { name, span } = node;
    const earlier = this.variables.findInInnermost(name);
    if (earlier) {
      this.reportDuplicate(`'${name}'`, span, earlier.span);
      return node;
    }
    const newName = chosenName ?? (isCounter || this.variables.find(name) ? uniqueName(name, ++this.serial) : name);
    this.variables.declare(name, { span, newName, isCounter });
    if (newName === name) return node;
    return edit(node, (draft) => {
      draft.name = newName;
    });
  }

  private declareFunction(node: FunctionDeclaration): void {
    const earlier = this.functions.findInInnermost(node.name);
    if (!earlier) this.functions.declare(node.name, node);
    else if (earlier.linkage === "extern" && node.linkage !== "extern") {
      const hint = "'extern' is for a function of another module; one of this module needs no prototype";
      this.reportDuplicate(`function '${node.name}'`, node.span, earlier.span, hint);
    } else this.reportDuplicate(`function '${node.name}'`, node.span, earlier.span);
  }

  private reportDuplicate(what: string, span: Span, earlier: Span, hint?: string): void {
    const notes = [{ span: earlier, message: "the earlier declaration is here" }];
    this.reporter.error(span, `${what} is already declared in this scope`, { hint, notes });
  }

  private initializer(node: Initializer): Initializer {
    if (node.kind !== "arrayLiteral") return this.expression(node);
    return update(node, { elements: mapList(node.elements, (element) => this.initializer(element)) });
  }

  private readonly block = (block: Block): Block => mapList(block, this.statement);

  private readonly statement = (original: Statement): Statement => {
    const node = mapExpressions(original, this.expression);
    if (node.kind === "for") {
      this.variables.enter();
      const loop = update(node, {
        counter: this.declareVariable(node.counter, undefined, true),
        body: this.block(node.body),
      });
      this.variables.leave();
      return loop;
    }
    if (node.kind === "assign" && node.target.kind === "name")
      return update(node, { target: this.assigned(node.target) });
    return mapBlocks(node, this.block);
  };

  private assigned(target: Name): Name {
    const variable = this.variables.find(target.name);
    if (variable?.isCounter) {
      this.reporter.error(target.span, `cannot assign to the loop counter '${target.name}'`, {
        hint: "use a 'while' loop to take steps of your own",
        notes: [{ span: variable.span, message: "the counter is declared here" }],
      });
    }
    return this.use(target);
  }

  private readonly expression = (root: Expression): Expression => rewriteExpression(root, this.resolve);

  private readonly resolve = (node: Expression): Expression => {
    if (node.kind === "name" || node.kind === "element") return this.use(node);
    if (node.kind === "call" && !this.functions.find(node.name)) this.reportUndeclared(node);
    return node;
  };

  private use<T extends Name | Element>(node: T): T {
    const variable = this.variables.find(node.name);
    if (!variable) this.reportUndeclared(node);
    return !variable || variable.newName === node.name ? node : { ...node, name: variable.newName };
  }

  private reportUndeclared(node: Name | Element | Call): void {
    const { name, span } = node;
    const what = `${node.kind === "call" ? "function" : "variable"} '${name}'`;
    if (this.skippedNames.has(name) || this.reported.has(what) || this.reporter.full) return;
    this.reported.add(what);
    const nameSpan = span.file.text.startsWith(name, span.start) ? { ...span, end: span.start + name.length } : span;
    const details = node.kind === "call" ? this.explainFunction(name) : this.explainVariable(name);
    this.reporter.error(nameSpan, `${what} is not declared`, details);
  }

  private explainFunction(name: string): Details {
    if (library.has(name)) return { hint: 'it is in the standard library: add #include "civic.h"' };
    if (this.variables.find(name)) return { hint: `'${name}' is a variable, which cannot be called` };
    if (/^(print|printf|println|puts|putchar|scanf)$/.test(name)) {
      return { hint: `CiviC's library, in civic.h, has ${[...library.keys()].join(", ")}` };
    }
    return { hint: suggest(name, this.functions.names()) ?? suggest(name, library.keys()) };
  }

  private explainVariable(name: string): Details {
    const later = this.siblings.find((node) => node.kind === "variable" && node.name === name);
    if (later) {
      return {
        hint: "an initialiser or a dimension sees only the variables before its own",
        notes: [{ span: later.span, message: `'${name}' is not declared until here` }],
      };
    }
    if (this.functions.find(name)) return { hint: `'${name}' is a function: call it, as in '${name}()'` };
    return { hint: suggest(name, this.variables.names()) ?? suggest(name, ["true", "false"]) };
  }
}
