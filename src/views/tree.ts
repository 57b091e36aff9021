/** The syntax tree as plain data, to be drawn or handed to a tool. */

import { isLibraryFunction } from "../ast/library.js";
import type { Declaration, Initializer, Program, Statement } from "../ast/nodes.js";
import { printExpression } from "../ast/print.js";
import { typeText } from "../ast/scopetree.js";
import type { Span } from "../source/file.js";
import { pickFunctions, type Stage } from "./dump.js";

type Node = Declaration | Statement | Initializer;

export interface TreeNode {
  /** Its index in the list. */
  readonly id: number;
  readonly parent: number | undefined;
  /** What it is to its parent, where the order alone does not tell: `condition`, `else`. */
  readonly role: string | undefined;
  readonly kind: Node["kind"];
  readonly label: string;
  /** That of an expression, once it is known. */
  readonly type: string | undefined;
  readonly span: Span;
}

interface Child {
  readonly node: Node;
  readonly role?: string;
}

export function treeOf({ snapshot: { form, program } }: Stage, only: string | undefined): TreeNode[] | undefined {
  return form === "ast" ? syntaxTree(program, only) : undefined;
}

/** The nodes in preorder, without the standard library's declarations. A list, since a long sum is a very deep tree. */
export function syntaxTree(program: Program, only: string | undefined): TreeNode[] {
  const declarations = only === undefined ? program.declarations : pickFunctions(program.declarations, only);
  const nodes: TreeNode[] = [];
  const own = declarations.filter((node) => node.kind !== "function" || !isLibraryFunction(node));
  const pending: (Child & { parent?: number })[] = inRole(undefined, own).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, role, parent } = next;
    const id = nodes.length;
    const type = "type" in node && node.kind !== "variable" && node.type !== "unknown" ? node.type : undefined;
    const [label, ...children] = describe(node);
    nodes.push({ id, parent, role, kind: node.kind, label, type, span: node.span });
    for (const child of children.flat().reverse()) pending.push({ ...child, parent: id });
  }
  return nodes;
}

function inRole(role: string | undefined, nodes: readonly Node[] | Node | undefined): Child[] {
  return [nodes ?? []].flat().map((node) => ({ node, role }));
}

function inOrder(...nodes: (readonly Node[] | Node | undefined)[]): Child[] {
  return nodes.flatMap((node) => inRole(undefined, node));
}

/** A node's label, and its children. */
function describe(node: Node): [string, ...Child[][]] {
  const linkage = "linkage" in node && node.linkage !== "private" ? `${node.linkage} ` : "";
  switch (node.kind) {
    case "function":
      return [
        `${linkage}${node.returnType} ${node.name}()`,
        inRole("parameter", node.parameters),
        inOrder(node.variables, node.functions, node.body),
      ];
    case "variable":
      return [
        `${linkage}${typeText(node)} ${node.name}`,
        inRole("size", node.dimensions),
        inRole("value", node.initializer),
      ];
    case "assign":
      return ["=", inOrder(node.target, node.value)];
    case "callStatement":
      return describe(node.call);
    case "if":
      return ["if", inRole("condition", node.condition), inRole("then", node.whenTrue), inRole("else", node.whenFalse)];
    case "while":
      return ["while", inRole("condition", node.condition), inOrder(node.body)];
    case "doWhile":
      return ["do while", inOrder(node.body), inRole("condition", node.condition)];
    case "for":
      return [
        `for ${node.counter.name}`,
        inRole("start", node.start),
        inRole("stop", node.stop),
        inRole("step", node.step),
        inOrder(node.body),
      ];
    case "return":
      return ["return", inOrder(node.value)];
    case "allocate":
      return [`allocate ${node.array}`, inRole("size", node.sizes)];
    case "arrayLiteral":
      return ["[ ]", inOrder(node.elements)];
    case "literal":
    case "name":
      return [printExpression(node)];
    case "element":
      return [`${node.name}[ ]`, inOrder(node.indices)];
    case "call":
      return [`${node.name}( )`, inOrder(node.args)];
    case "unary":
      return [node.operator, inOrder(node.operand)];
    case "binary":
      return [node.operator, inOrder(node.left, node.right)];
    case "cast":
      return [`(${node.type})`, inOrder(node.operand)];
    case "conditional":
      return [
        "? :",
        inRole("condition", node.condition),
        inRole("then", node.whenTrue),
        inRole("else", node.whenFalse),
      ];
    case "checkedIndex":
      return ["check", inRole("index", node.index), inRole("bound", node.bound)];
  }
}
