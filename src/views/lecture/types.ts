/**
 * What the type checker found: under each statement its operations, operands first, with the rule that each follows.
 *
 *     if (x * 2.0 < y)    if (bool)
 *       x * 2.0           float * float → float
 *       x * 2.0 < y       float < float → bool
 */

import type {
  Block,
  Declaration,
  Expression,
  FunctionDeclaration,
  Initializer,
  Name,
  Program,
  Statement,
  VariableDeclaration,
} from "../../ast/nodes.js";
import { printExpression } from "../../ast/print.js";
import { Scope } from "../../ast/scope.js";
import { typeText } from "../../ast/scopetree.js";
import { rewriteExpression, visitStatements } from "../../ast/traverse.js";
import type { Span } from "../../source/file.js";
import { treeToDot } from "../dot.js";
import { isPicked } from "../dump.js";
import { lineLabel, withSource } from "../lines.js";
import { syntaxTree, type TreeNode } from "../tree.js";
import { type Row, table, type View, withinBudget } from "./view.js";

/** In columns. A longer operand is written `…`, which also keeps a long sum from taking quadratic room. */
const LONGEST_OPERAND = 24;
const LONGEST_TEXT = 36;

interface Judgement {
  readonly text: string;
  /** The same with types in the place of the operands. */
  readonly rule: string;
  readonly span: Span;
}

interface TypedOperation extends Judgement {
  readonly type: string;
}

interface TypedStatement extends Judgement {
  readonly operations: readonly TypedOperation[];
}

interface TypedFunction {
  /** Empty for the initialisers of the globals. */
  readonly name: string;
  readonly type: string | undefined;
  readonly span: Span | undefined;
  readonly statements: readonly TypedStatement[];
}

export function typeView(program: Program, only: string | undefined): View {
  const find = (): TypedFunction[] => {
    const scope = Scope.of(program);
    const statements = only === undefined ? new Judge(scope).declarations(program.declarations) : [];
    const globals = statements.length > 0 ? [{ name: "", type: undefined, span: undefined, statements }] : [];
    return [...globals, ...functionsIn(program.declarations, scope, "", only)];
  };
  return {
    listing: () => table(find().flatMap(rowsOf)),
    dot: () => draw(syntaxTree(program, only)),
    json: () =>
      find().map((fn) => ({
        ...withSource(fn),
        statements: fn.statements.map((it) => ({ ...withSource(it), operations: it.operations.map(withSource) })),
      })),
  };
}

function draw(nodes: readonly TreeNode[]): string {
  const roots = nodes.filter(({ parent }) => parent === undefined);
  const trees = roots.map(({ id }, index) => nodes.slice(id, roots.at(index + 1)?.id));
  const { kept, note } = withinBudget(trees, ({ length }) => length, "declaration");
  return treeToDot(kept.flat(), note);
}

function functionsIn(nodes: readonly Declaration[], outer: Scope, around: string, only?: string): TypedFunction[] {
  const defined = nodes.filter(
    (node): node is FunctionDeclaration => node.kind === "function" && node.linkage !== "extern",
  );
  return defined.flatMap((fn) => {
    const [name, scope] = [around + fn.name, outer.enter(fn)];
    const nested = functionsIn(fn.functions, scope, `${name}.`, only);
    if (!isPicked(name, only)) return nested;
    const judge = new Judge(scope);
    const statements = [...judge.declarations(fn.variables), ...judge.block(fn.body)];
    return [{ name, type: typeText(fn), span: fn.span, statements }, ...nested];
  });
}

function rowsOf({ name, type, span, statements }: TypedFunction): Row[] {
  const rows = statements.flatMap(({ text, rule, span, operations }) => [
    { cells: [`  ${lineLabel(span)}`, clipped(text), rule], span },
    ...operations.map((it) => ({ cells: ["", `  ${clipped(it.text)}`, fullRule(it)], span: it.span })),
  ]);
  return [{ cells: [name ? `function ${name}: ${type}` : "globals"], span }, ...rows];
}

function fullRule({ rule, type }: TypedOperation): string {
  return `${rule} → ${type}`;
}

function clipped(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
}

/** Stands where an expression stood, and prints as this text. */
function placeholder({ span, type }: Expression, name: string): Name {
  return { kind: "name", span, type, name };
}

class Judge {
  private operations: TypedOperation[] = [];

  constructor(private readonly scope: Scope) {}

  declarations(nodes: readonly Declaration[]): TypedStatement[] {
    return nodes.flatMap((node) =>
      node.kind === "variable" && node.linkage !== "extern" && (node.initializer || node.rank > 0)
        ? this.statement(node.span, (write) => variableText(node, write))
        : [],
    );
  }

  block(body: Block): TypedStatement[] {
    const statements: TypedStatement[] = [];
    visitStatements(body, (node) => {
      const span = node.kind === "doWhile" ? node.condition.span : node.span;
      const typed = this.statement(span, (write) => statementText(node, write));
      // A call is its own statement, and needs no second line.
      const call = node.kind === "callStatement" && this.operations.pop();
      statements.push(call ? { ...typed, rule: fullRule(call) } : typed);
    });
    return statements;
  }

  /** `print` is called twice: to write the statement with its expressions, and with their types. */
  private statement(span: Span, print: (write: (node: Expression) => string) => string): TypedStatement {
    this.operations = [];
    const text = print((root) => {
      const short = rewriteExpression(root, (node) => this.operation(node));
      return short.kind === "name" && short !== root ? (this.operations.at(-1)?.text ?? "") : printExpression(short);
    });
    return { text, rule: print((root) => this.typeOf(root)), span, operations: this.operations };
  }

  /** Notes an operation whose operands are already short, and gives it short in turn. */
  private operation(node: Expression): Expression {
    if (node.kind === "literal" || node.kind === "name") return node;
    const text = printExpression(node);
    this.operations.push({ text, rule: this.ruleOf(node), type: node.type, span: node.span });
    return text.length > LONGEST_OPERAND ? placeholder(node, "…") : node;
  }

  private ruleOf(node: Expression): string {
    const typed = (operand: Expression): Name => placeholder(operand, this.typeOf(operand));
    if (node.kind === "binary") return printExpression({ ...node, left: typed(node.left), right: typed(node.right) });
    if (node.kind === "call") return printExpression({ ...node, args: node.args.map(typed) });
    if (node.kind === "element") return printExpression({ ...node, indices: node.indices.map(typed) });
    return printExpression("operand" in node ? { ...node, operand: typed(node.operand) } : node);
  }

  /** The tree gives a whole array the type of its elements. */
  private typeOf(node: Expression): string {
    const variable = node.kind === "name" && this.scope.findVariable(node.name);
    return variable ? typeText(variable) : node.type;
  }
}

function variableText(node: VariableDeclaration, write: (node: Expression) => string): string {
  const value = (part: Initializer): string =>
    part.kind === "arrayLiteral" ? `[${part.elements.map(value).join(", ")}]` : write(part);
  const shape = node.rank > 0 ? `[${node.dimensions.map(write).join(", ")}]` : "";
  return `${node.type}${shape} ${node.name}${node.initializer ? ` = ${value(node.initializer)}` : ""}`;
}

/** Without its blocks. */
function statementText(node: Statement, write: (node: Expression) => string): string {
  switch (node.kind) {
    case "assign":
      return `${write(node.target)} = ${write(node.value)}`;
    case "callStatement":
      return write(node.call);
    case "return":
      return node.value ? `return ${write(node.value)}` : "return";
    case "if":
    case "while":
      return `${node.kind} (${write(node.condition)})`;
    case "doWhile":
      return `do … while (${write(node.condition)})`;
    case "for":
      return `for (int ${node.counter.name} = ${[node.start, node.stop, node.step ?? []].flat().map(write).join(", ")})`;
    case "allocate":
      throw new Error("only desugar allocates");
  }
}
