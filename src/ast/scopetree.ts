/** The scopes of a program that has passed `context`, each with the names that it declares and where they are used. */

import { joinSpans, type Span } from "../source/file.js";
import { writtenName } from "./names.js";
import type {
  Block,
  Declaration,
  Expression,
  FunctionDeclaration,
  Initializer,
  Name,
  Program,
  VariableDeclaration,
} from "./nodes.js";
import { Scopes } from "./symbols.js";
import { mapBlocks, mapExpressions, visitExpression } from "./traverse.js";

export interface ScopeNode {
  readonly kind: "global" | "function" | "for";
  /** That of the function, or of the loop's counter. */
  readonly name: string;
  /** All of a loop, or a function from its name to its last statement. The global scope has none. */
  readonly span: Span | undefined;
  /** In the order of the source. */
  readonly symbols: DeclaredName[];
  readonly children: ScopeNode[];
}

export interface DeclaredName {
  /** As the user wrote it. */
  readonly name: string;
  /** What `context` calls it. */
  readonly uniqueName: string;
  readonly kind: "variable" | "parameter" | "dimension" | "counter" | "function";
  readonly node: Declaration | Name;
  /** The declaration of the same name in a scope further out. */
  readonly hides: DeclaredName | undefined;
  /** The names, elements and calls that refer to it, assigned ones too. */
  readonly uses: Span[];
}

export function scopeTree(program: Program): ScopeNode {
  const builder = new Builder();
  builder.declarations(program.declarations);
  return builder.scope;
}

/** `int`, `float[,]`, `void(int, bool[])` */
export function typeText(node: DeclaredName["node"]): string {
  if (node.kind === "name") return "int";
  if (node.kind === "function") return `${node.returnType}(${node.parameters.map(typeText).join(", ")})`;
  return node.rank === 0 ? node.type : `${node.type}[${",".repeat(node.rank - 1)}]`;
}

class Builder {
  scope: ScopeNode = { kind: "global", name: "", span: undefined, symbols: [], children: [] };
  private readonly byWrittenName = new Scopes<DeclaredName>();
  private readonly byUniqueName = new Scopes<DeclaredName>();

  /** As in `context`: functions are visible at once, variables one by one, and function bodies see everything. */
  declarations(declarations: readonly Declaration[]): void {
    const inOrder = declarations.map((node) => (node.kind === "function" ? this.declare(node, "function") : node));
    for (const item of inOrder) {
      if ("uses" in item) this.scope.symbols.push(item);
      else this.variable(item, "variable");
    }
    for (const node of declarations) if (node.kind === "function" && node.linkage !== "extern") this.function(node);
  }

  private function(fn: FunctionDeclaration): void {
    const last = fn.body.at(-1) ?? fn.functions.at(-1) ?? fn.variables.at(-1) ?? fn;
    this.within("function", fn.name, joinSpans(fn.span, last.span), () => {
      for (const parameter of fn.parameters) this.variable(parameter, "parameter");
      this.declarations([...fn.variables, ...fn.functions]);
      this.block(fn.body);
    });
  }

  private variable(node: VariableDeclaration, kind: "variable" | "parameter"): void {
    const bindsDimensions = kind === "parameter" || node.linkage === "extern";
    for (const size of node.dimensions) {
      if (bindsDimensions && size.kind === "name") this.scope.symbols.push(this.declare(size, "dimension"));
      else this.initializer(size);
    }
    if (node.initializer) this.initializer(node.initializer);
    this.scope.symbols.push(this.declare(node, kind));
  }

  private readonly block = (block: Block): Block => {
    for (const node of block) {
      if (node.kind === "assign" && node.target.kind === "name") this.use(node.target);
      mapExpressions(node, (root) => {
        this.initializer(root);
        return root;
      });
      if (node.kind !== "for") {
        mapBlocks(node, this.block);
        continue;
      }
      this.within("for", writtenName(node.counter), node.span, () => {
        this.scope.symbols.push(this.declare(node.counter, "counter"));
        this.block(node.body);
      });
    }
    return block;
  };

  private initializer(node: Initializer): void {
    if (node.kind === "arrayLiteral") for (const element of node.elements) this.initializer(element);
    else visitExpression(node, (part) => this.use(part));
  }

  private use(node: Expression): void {
    if ("name" in node) this.byUniqueName.find(entryFor(node.name, node.kind === "call"))?.uses.push(node.span);
  }

  private declare(node: DeclaredName["node"], kind: DeclaredName["kind"]): DeclaredName {
    const name = writtenName(node);
    const entry = entryFor(name, kind === "function");
    const symbol = { name, uniqueName: node.name, kind, node, hides: this.byWrittenName.find(entry), uses: [] };
    this.byWrittenName.declare(entry, symbol);
    this.byUniqueName.declare(entryFor(node.name, kind === "function"), symbol);
    return symbol;
  }

  private within(kind: ScopeNode["kind"], name: string, span: Span, build: () => void): void {
    const outer = this.scope;
    this.scope = { kind, name, span, symbols: [], children: [] };
    outer.children.push(this.scope);
    for (const table of [this.byWrittenName, this.byUniqueName]) table.enter();
    build();
    for (const table of [this.byWrittenName, this.byUniqueName]) table.leave();
    this.scope = outer;
  }
}

/** A function and a variable may have the same name. */
function entryFor(name: string, isFunction: boolean): string {
  return isFunction ? `${name}()` : name;
}
