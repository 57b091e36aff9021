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

import { importedDimensionName, uniqueName } from "../ast/names.js";
import {
  type Binary,
  type Block,
  type Declaration,
  type Element,
  type Expression,
  type For,
  type FunctionDeclaration,
  type Initializer,
  type Name,
  type Program,
  precedence,
  type Statement,
  type VariableDeclaration,
} from "../ast/nodes.js";
import { Scopes } from "../ast/symbols.js";
import { edit, mapBlocks, mapExpressions, mapList, rewriteExpression, update } from "../ast/traverse.js";
import type { Details, Reporter } from "../source/diagnostics.js";
import type { Span } from "../source/file.js";
import { offer } from "../source/fixes.js";
import type { Compilation } from "./compilation.js";
import { Undeclared } from "./context/undeclared.js";
import { withCode } from "./fixes/code.js";
import { removeDeclaration, renameDimension } from "./fixes/declarations.js";
import { countingLoop } from "./fixes/loops.js";

export function context(program: Program, { reporter }: Compilation): Program {
  const resolver = new Resolver(reporter);
  resolver.enterScope(program.skippedNames);
  const declarations = resolver.declarations(program.declarations);
  resolver.undeclared.report();
  return update(program, { declarations });
}

/** The last two are the dimension of an `extern` array, and a parameter of an `extern` function or its dimension. */
type Role = "ordinary" | "parameter" | "counter" | "importedDimension" | "placeholder";

interface Variable {
  readonly span: Span;
  readonly newName: string;
  readonly role: Role;
  readonly isDimension: boolean;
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
  readonly undeclared: Undeclared;

  constructor(private readonly reporter: Reporter) {
    this.undeclared = new Undeclared(this.variables, this.functions, reporter);
  }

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
    this.undeclared.report();
    const role = node.linkage === "extern" ? "placeholder" : "parameter";
    const parameters = mapList(node.parameters, (parameter) => this.bindingDimensions(parameter, role));
    const locals = this.declarations([...node.variables, ...node.functions]);
    const body = this.block(node.body);
    this.undeclared.report();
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
        const dimension = node.kind === "name" ? span : earlier.isDimension ? earlier.span : undefined;
        // A local that repeats a dimension is likely meant to hold it, and then renaming would lose the length.
        const mend = dimension && role !== "ordinary" ? withCode(dimension, renameDimension) : undefined;
        const details = dimension && offer("each dimension needs a name of its own", mend);
        this.reporter.error(span, `'${name}' is already declared in this scope`, { ...details, notes });
        return { ...node, name: earlier.newName };
      }
      // civcc lets two imported arrays give their dimensions one name.
      this.reporter.warning(span, `'${name}' names two dimensions; from here on it means this one`, { notes });
    }
    const mustRename = role === "counter" || this.variables.find(name) !== undefined;
    const newName = chosenName ?? (mustRename ? uniqueName(name, ++this.serial) : name);
    this.variables.declare(name, { span, newName, role, isDimension: node.kind === "name" && role !== "counter" });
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
    const [prototype, other] = earlier.linkage === "extern" ? [earlier, node] : [node, earlier];
    const isPrototype = prototype.linkage === "extern" && other.linkage !== "extern";
    // What a header declares is there for other files too.
    const removal = isPrototype && prototype.span.file === other.span.file;
    const reason = "'extern' is for a function of another module, and one of this module needs no prototype";
    this.reporter.error(node.span, `function '${node.name}' is already declared in this scope`, {
      ...(isPrototype
        ? offer(reason, removal ? withCode(prototype.span, removeDeclaration) : undefined)
        : { hint: "each function needs a name of its own, even if the parameters differ" }),
      notes: earlierDeclaration(earlier),
    });
  }

  private initializer(node: Initializer): Initializer {
    if (node.kind !== "arrayLiteral") return this.expression(node);
    return update(node, { elements: mapList(node.elements, (element) => this.initializer(element)) });
  }

  private readonly block = (block: Block): Block => mapList(block, this.statement);

  private readonly statement = (original: Statement): Statement => {
    const node = mapExpressions(original.kind === "for" ? this.withBound(original) : original, this.expression);
    if (node.kind === "for") {
      this.variables.enter();
      const loop = update(node, {
        counter: this.declareVariable(node.counter, "counter"),
        body: this.block(node.body),
      });
      this.variables.leave();
      this.undeclared.leaveLoop(node.counter);
      return loop;
    }
    if (node.kind === "assign" && node.target.kind === "name")
      return update(node, { target: this.assigned(node.target) });
    return mapBlocks(node, this.block);
  };

  /** `for (int i = 0, i < n)` is reported, and goes on without its condition. So does a step such as `i + 1`. */
  private withBound(loop: For): For {
    const { counter, stop, step } = loop;
    const isCounter = (node: Expression): boolean => node.kind === "name" && node.name === counter.name;
    const usesCounter = (node?: Expression): node is Binary =>
      node?.kind === "binary" && (isCounter(node.left) || isCounter(node.right));
    const isTest = stop.kind === "binary" && precedence[stop.operator] < precedence["+"];
    const isNext = usesCounter(step) && (isTest || !this.variables.find(counter.name));
    if (!isTest && !isNext) return loop;
    const message = isTest
      ? "the second part of a 'for' is a bound, not a condition"
      : "the third part of a 'for' is the step, not the counter's next value";
    const proposal = withCode(counter.span, countingLoop);
    const details = proposal ? offer(undefined, proposal) : { hint: "a loop that tests a condition is a 'while'" };
    this.reporter.error((isNext && !isTest ? step : stop).span, message, details);
    const unknown: Expression = { kind: "literal", span: stop.span, type: "unknown", value: 0 };
    return update(loop, { stop: isTest ? unknown : stop, step: isNext ? undefined : step });
  }

  private assigned(target: Name): Name {
    const variable = this.variables.find(target.name);
    if (variable !== "skipped" && variable?.role === "counter") {
      this.reporter.error(target.span, `cannot assign to the loop counter '${target.name}'`, {
        hint: "the loop steps it: a third part sets the step, as in 'for (int i = 0, 10, 2)', and a 'while' can take any",
        notes: [{ span: variable.span, message: "the counter is declared here" }],
      });
    }
    return this.use(target);
  }

  private readonly expression = (root: Expression): Expression => rewriteExpression(root, this.resolve);

  private readonly resolve = (node: Expression): Expression => {
    if (node.kind === "name" || node.kind === "element") return this.use(node);
    if (node.kind === "call" && !this.functions.find(node.name)) this.undeclared.add(node, this.siblings);
    return node;
  };

  private use<T extends Name | Element>(node: T): T {
    const variable = this.variables.find(node.name);
    if (!variable) this.undeclared.add(node, this.siblings);
    return !variable || variable === "skipped" || variable.newName === node.name
      ? node
      : { ...node, name: variable.newName };
  }
}
