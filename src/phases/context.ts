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
import { importedDimensionName, uniqueName } from "../ast/names.js";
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
import { Scopes } from "../ast/symbols.js";
import { edit, mapBlocks, mapExpressions, mapList, rewriteExpression, update } from "../ast/traverse.js";
import type { Details, Reporter } from "../source/diagnostics.js";
import type { Span } from "../source/file.js";
import { suggest } from "../source/spelling.js";
import type { Compilation } from "./compilation.js";

export function context(program: Program, { reporter }: Compilation): Program {
  const resolver = new Resolver(reporter);
  resolver.enterScope(program.skippedNames);
  return update(program, { declarations: resolver.declarations(program.declarations) });
}

/** The last two are the dimension of an `extern` array, and a parameter of an `extern` function or its dimension. */
type Role = "ordinary" | "counter" | "importedDimension" | "placeholder";

interface Variable {
  readonly span: Span;
  readonly newName: string;
  readonly role: Role;
}

function earlierDeclaration({ span }: { readonly span: Span }): Details["notes"] {
  return [{ span, message: "the earlier declaration is here" }];
}

class Resolver {
  /** `skipped` is a name from text that did not parse. It is taken on trust, to spare the user a second message. */
  private readonly variables = new Scopes<Variable | "skipped">();
  private readonly functions = new Scopes<FunctionDeclaration | "skipped">();
  private serial = 0;
  /** The declarations of the scope whose initialisers are being resolved, to explain a use that comes too early. */
  private siblings: readonly Declaration[] = [];
  /** An undeclared name is reported once in each function. */
  private readonly reported = new Set<string>();

  constructor(private readonly reporter: Reporter) {}

  enterScope(skippedNames: Iterable<string> = []): void {
    for (const scopes of [this.variables, this.functions]) {
      scopes.enter();
      for (const name of skippedNames) scopes.declare(name, "skipped");
    }
  }

  /** Functions are visible at once and variables one by one. Function bodies come last, so they see everything. */
  declarations(declarations: readonly Declaration[]): readonly Declaration[] {
    for (const node of declarations) if (node.kind === "function") this.declareFunction(node);
    this.siblings = declarations;
    const resolved = mapList(declarations, (node) => (node.kind === "variable" ? this.variable(node) : node));
    this.siblings = [];
    return mapList(resolved, (node) => (node.kind === "function" ? this.function(node) : node));
  }

  private function(node: FunctionDeclaration): FunctionDeclaration {
    this.enterScope(node.skippedNames);
    this.reported.clear();
    const role = node.linkage === "extern" ? "placeholder" : "ordinary";
    const parameters = mapList(node.parameters, (parameter) => this.bindingDimensions(parameter, role));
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
    if (node.linkage === "extern") return this.bindingDimensions(node, "ordinary");
    const dimensions = mapList(node.dimensions, this.expression);
    const initializer = node.initializer && this.initializer(node.initializer);
    return this.declareVariable(update(node, { dimensions, initializer }), "ordinary");
  }

  /** A parameter or an `extern`, whose dimensions are declarations rather than uses. */
  private bindingDimensions(node: VariableDeclaration, role: Role): VariableDeclaration {
    const dimensions = node.dimensions.map((dimension, index) => {
      if (dimension.kind !== "name") return dimension;
      if (node.linkage !== "extern") return this.declareVariable(dimension, role);
      return this.declareVariable(dimension, "importedDimension", importedDimensionName(node.name, index));
    });
    return this.declareVariable(update(node, { dimensions }), role);
  }

  private declareVariable<T extends VariableDeclaration | Name>(node: T, role: Role, chosenName?: string): T {
    const { name, span } = node;
    const earlier = this.variables.findInInnermost(name);
    if (earlier && earlier !== "skipped" && role !== "placeholder") {
      const notes = earlierDeclaration(earlier);
      if (role !== "importedDimension" || earlier.role !== role) {
        this.reporter.error(span, `'${name}' is already declared in this scope`, { notes });
        return { ...node, name: earlier.newName };
      }
      // civcc lets two imported arrays give their dimensions one name.
      this.reporter.warning(span, `'${name}' names two dimensions; from here on it means this one`, { notes });
    }
    const mustRename = role === "counter" || this.variables.find(name) !== undefined;
    const newName = chosenName ?? (mustRename ? uniqueName(name, ++this.serial) : name);
    this.variables.declare(name, { span, newName, role });
    if (newName === name) return node;
    return edit(node, (draft) => {
      draft.name = newName;
    });
  }

  private declareFunction(node: FunctionDeclaration): void {
    const earlier = this.functions.findInInnermost(node.name);
    if (!earlier || earlier === "skipped") {
      this.functions.declare(node.name, node);
      return;
    }
    const isPrototype = earlier.linkage === "extern" && node.linkage !== "extern";
    this.reporter.error(node.span, `function '${node.name}' is already declared in this scope`, {
      hint: isPrototype
        ? "'extern' is for a function of another module; one of this module needs no prototype"
        : undefined,
      notes: earlierDeclaration(earlier),
    });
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
        counter: this.declareVariable(node.counter, "counter"),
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
    if (variable !== "skipped" && variable?.role === "counter") {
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
    return !variable || variable === "skipped" || variable.newName === node.name
      ? node
      : { ...node, name: variable.newName };
  }

  private reportUndeclared(node: Name | Element | Call): void {
    const { name, span } = node;
    const what = `${node.kind === "call" ? "function" : "variable"} '${name}'`;
    if (this.reported.has(what) || this.reporter.full) return;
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
