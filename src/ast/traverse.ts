/**
 * Copy-on-write traversals: a node is copied only when something below it changed. `edit` changes one node.
 */

import { type Draft, Immer } from "immer";
import type { Binary, Block, Call, Element, Expression, Name, Statement } from "./nodes.js";

// Freezing would walk every subtree that an edit touches, and the types already forbid writing.
const immer = new Immer({ autoFreeze: false });

/** A copy of `node` with the recipe's changes, or `node` itself if it made none. */
export function edit<T>(node: T, recipe: (draft: Draft<T>) => void): T {
  return immer.produce(node, recipe);
}

/** `node` with these fields, or `node` itself if it has them already. */
export function update<T extends object>(node: T, fields: Partial<T>): T {
  for (const key in fields) if (fields[key] !== node[key]) return { ...node, ...fields };
  return node;
}

export function mapList<T>(list: readonly T[], change: (item: T) => T): readonly T[] {
  const changed = list.map((item) => change(item));
  return changed.every((item, index) => item === list[index]) ? list : changed;
}

/**
 * Splits `a + b + c` into `a` and the operations on it, innermost first. A long sum is a very deep tree, so code
 * that must not overflow the stack loops over this and recurses only to the right.
 */
export function leftSpine(expression: Binary): { first: Expression; operations: Binary[] } {
  const operations: Binary[] = [];
  let first: Expression = expression;
  for (; first.kind === "binary"; first = first.left) operations.push(first);
  return { first, operations: operations.reverse() };
}

/** Applies `change` to every node, operands first and left to right. */
export function rewriteExpression(node: Expression, change: (node: Expression) => Expression): Expression {
  if (node.kind === "literal" || node.kind === "name") return change(node);
  switch (node.kind) {
    case "element":
      return change(update(node, { indices: rewriteAll(node.indices, change) }));
    case "call":
      return change(update(node, { args: rewriteAll(node.args, change) }));
    case "unary":
    case "cast":
      return change(update(node, { operand: rewriteExpression(node.operand, change) }));
    case "binary": {
      if (node.left.kind !== "binary")
        return change(
          update(node, { left: rewriteExpression(node.left, change), right: rewriteExpression(node.right, change) }),
        );
      const { first, operations } = leftSpine(node);
      let left = rewriteExpression(first, change);
      for (const operation of operations)
        left = change(update(operation, { left, right: rewriteExpression(operation.right, change) }));
      return left;
    }
    case "conditional":
      return change(
        update(node, {
          condition: rewriteExpression(node.condition, change),
          whenTrue: rewriteExpression(node.whenTrue, change),
          whenFalse: rewriteExpression(node.whenFalse, change),
        }),
      );
    case "checkedIndex":
      return change(
        update(node, { index: rewriteExpression(node.index, change), bound: rewriteExpression(node.bound, change) }),
      );
  }
}

function rewriteAll(list: readonly Expression[], change: (node: Expression) => Expression): readonly Expression[] {
  return mapList(list, (node) => rewriteExpression(node, change));
}

export function visitExpression(root: Expression, visit: (node: Expression) => void): void {
  rewriteExpression(root, (node) => {
    visit(node);
    return node;
  });
}

/**
 * Applies `change` to the expressions that a statement itself holds, not to those in its blocks. An assigned
 * element and a statement's call are passed too and must keep their kind. An assigned name is not a read, and is left.
 */
export function mapExpressions(node: Statement, change: (node: Expression) => Expression): Statement {
  switch (node.kind) {
    case "assign": {
      const value = change(node.value);
      return update(node, {
        value,
        target: node.target.kind === "name" ? node.target : (change(node.target) as Name | Element),
      });
    }
    case "callStatement":
      return update(node, { call: change(node.call) as Call });
    case "if":
    case "while":
    case "doWhile":
      return update(node, { condition: change(node.condition) });
    case "for":
      return update(node, { start: change(node.start), stop: change(node.stop), step: node.step && change(node.step) });
    case "return":
      return update(node, { value: node.value && change(node.value) });
    case "allocate":
      return update(node, { sizes: mapList(node.sizes, change) });
  }
}

export function mapBlocks(node: Statement, change: (block: Block) => Block): Statement {
  switch (node.kind) {
    case "if":
      return update(node, { whenTrue: change(node.whenTrue), whenFalse: change(node.whenFalse) });
    case "while":
    case "doWhile":
    case "for":
      return update(node, { body: change(node.body) });
    case "assign":
    case "callStatement":
    case "return":
    case "allocate":
      return node;
  }
}

/** Replaces each statement of one block by the statement or statements that `change` gives. */
export function mapStatements(block: Block, change: (node: Statement) => Statement | Block): Block {
  const changed: Statement[] = [];
  for (const node of block) {
    const result = change(node);
    if ("kind" in result) changed.push(result);
    else for (const part of result) changed.push(part);
  }
  return changed.length === block.length && changed.every((node, index) => node === block[index]) ? block : changed;
}

/** Replaces every statement, inner ones first, by the statement or statements that `change` gives. */
export function rewriteStatements(block: Block, change: (node: Statement) => Statement | Block): Block {
  const rewrite = (inner: Block): Block => mapStatements(inner, (node) => change(mapBlocks(node, rewrite)));
  return rewrite(block);
}

export function visitStatements(block: Block, visit: (node: Statement) => void): void {
  for (const node of block) {
    visit(node);
    mapBlocks(node, (inner) => {
      visitStatements(inner, visit);
      return inner;
    });
  }
}

/** Applies `change` to every node of every expression in a block. */
export function rewriteExpressionsIn(block: Block, change: (node: Expression) => Expression): Block {
  const rewrite = (root: Expression): Expression => rewriteExpression(root, change);
  return rewriteStatements(block, (node) => mapExpressions(node, rewrite));
}

export function visitExpressionsIn(block: Block, visit: (node: Expression) => void): void {
  rewriteExpressionsIn(block, (node) => {
    visit(node);
    return node;
  });
}
