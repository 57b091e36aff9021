/** Prints a tree as CiviC, with only the parentheses that it needs. */

import type { Span } from "../source/file.js";
import type { Listing } from "../source/listing.js";
import { floatText } from "../source/numbers.js";
import {
  type Block,
  type Expression,
  type FunctionDeclaration,
  type If,
  type Initializer,
  type Program,
  precedence,
  type Statement,
  type Type,
  type VariableDeclaration,
} from "./nodes.js";
import { leftSpine } from "./traverse.js";
import { wrap } from "./wrap.js";

const CONDITIONAL = 0;
const PREFIX = 7;

function valueText(value: number, type: Type): string {
  if (type === "bool") return value ? "true" : "false";
  return type === "float" ? floatText(value) : `${value}`;
}

function list(items: readonly Initializer[]): string {
  return items.map((item) => initializerText(item)).join(", ");
}

function initializerText(node: Initializer): string {
  return node.kind === "arrayLiteral" ? `[${list(node.elements)}]` : printExpression(node);
}

/** `context` is how tightly the expression must bind to stand without parentheses. */
export function printExpression(node: Expression, context = CONDITIONAL): string {
  switch (node.kind) {
    case "literal":
      return valueText(node.value, node.type);
    case "name":
      return node.name;
    case "element":
      return `${node.name}[${list(node.indices)}]`;
    case "call":
      return `${node.name}(${list(node.args)})`;
    case "checkedIndex":
      return `__check(${list([node.index, node.bound])})`;
    case "unary":
      return `${node.operator}${printExpression(node.operand, PREFIX)}`;
    case "cast":
      return `(${node.type}) ${printExpression(node.operand, PREFIX)}`;
    case "binary": {
      const { first, operations } = leftSpine(node);
      let text = printExpression(first, PREFIX);
      let binding = PREFIX;
      for (const { operator, right } of operations) {
        if (binding < precedence[operator]) text = `(${text})`;
        binding = precedence[operator];
        text = `${text} ${operator} ${printExpression(right, binding + 1)}`;
      }
      return binding < context ? `(${text})` : text;
    }
    case "conditional": {
      const condition = printExpression(node.condition, CONDITIONAL + 1);
      const text = `${condition} ? ${printExpression(node.whenTrue)} : ${printExpression(node.whenFalse)}`;
      return context > CONDITIONAL ? `(${text})` : text;
    }
  }
}

function declarator({ linkage, type, rank, dimensions, name, data, slot }: VariableDeclaration): string {
  const shape = rank === 0 ? "" : `[${data ? data.length : list(dimensions)}]`;
  return `${linkage === "private" ? "" : `${linkage} `}${type}${shape} ${name}${slot === undefined ? "" : ` @${slot}`}`;
}

function variableText(variable: VariableDeclaration): string {
  const { initializer, data, rank, type } = variable;
  const values = data?.values.map((value) => valueText(value, type)).join(", ");
  const start = initializer ? initializerText(initializer) : values && (rank === 0 ? values : `[${values}]`);
  return `${declarator(variable)}${start ? ` = ${start}` : ""};`;
}

class Printer {
  readonly listing: Listing = [];
  private indentation = "";

  line(text: string, span?: Span): void {
    for (const part of wrap(text, text && this.indentation)) this.listing.push({ text: part, span });
  }

  function(fn: FunctionDeclaration): void {
    const linkage = fn.linkage === "private" ? "" : `${fn.linkage} `;
    const header = `${linkage}${fn.returnType} ${fn.name}(${fn.parameters.map(declarator).join(", ")})`;
    this.line(fn.linkage === "extern" ? `${header};` : `${header} {`, fn.span);
    if (fn.linkage === "extern") return;
    this.indented(() => {
      for (const variable of fn.variables) this.line(variableText(variable), variable.span);
      for (const nested of fn.functions) this.function(nested);
    });
    this.block(fn.body);
    this.line("}");
  }

  private indented(print: () => void): void {
    const outer = this.indentation;
    this.indentation += "    ";
    print();
    this.indentation = outer;
  }

  private block(block: Block): void {
    this.indented(() => {
      for (const statement of block) this.statement(statement);
    });
  }

  private braced(opening: string, span: Span, block: Block): void {
    this.line(`${opening} {`, span);
    this.block(block);
  }

  private statement(node: Statement): void {
    switch (node.kind) {
      case "assign":
        this.line(`${printExpression(node.target)} = ${printExpression(node.value)};`, node.span);
        break;
      case "callStatement":
        this.line(`${printExpression(node.call)};`, node.span);
        break;
      case "return":
        this.line(node.value ? `return ${printExpression(node.value)};` : "return;", node.span);
        break;
      case "allocate":
        this.line(`${node.array} = __allocate(${list(node.sizes)});`, node.span);
        break;
      case "if":
        this.ladder(node, "if");
        break;
      case "while":
        this.braced(`while (${printExpression(node.condition)})`, node.span, node.body);
        this.line("}");
        break;
      case "doWhile":
        this.braced("do", node.span, node.body);
        this.line(`} while (${printExpression(node.condition)});`, node.condition.span);
        break;
      case "for": {
        const range = node.step ? [node.start, node.stop, node.step] : [node.start, node.stop];
        this.braced(`for (int ${node.counter.name} = ${list(range)})`, node.span, node.body);
        this.line("}");
        break;
      }
    }
  }

  private ladder({ condition, whenTrue, whenFalse, span }: If, keyword: string): void {
    this.braced(`${keyword} (${printExpression(condition)})`, span, whenTrue);
    if (whenFalse.length === 1 && whenFalse[0].kind === "if") {
      this.ladder(whenFalse[0], "} else if");
      return;
    }
    if (whenFalse.length > 0) this.braced("} else", span, whenFalse);
    this.line("}");
  }
}

export function printFunction(fn: FunctionDeclaration): Listing {
  const printer = new Printer();
  printer.function(fn);
  return printer.listing;
}

export function printProgram({ declarations }: Program): Listing {
  const printer = new Printer();
  let afterBody = false;
  for (const [index, declaration] of declarations.entries()) {
    const hasBody = declaration.kind === "function" && declaration.linkage !== "extern";
    if (index > 0 && (hasBody || afterBody)) printer.line("");
    if (declaration.kind === "function") printer.function(declaration);
    else printer.line(variableText(declaration), declaration.span);
    afterBody = hasBody;
  }
  return printer.listing;
}
