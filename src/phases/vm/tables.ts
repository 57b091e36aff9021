/** A module's tables, as `stackcode` fills them. Only what is used is imported, as every import has to resolve. */

import { INITIALIZER } from "../../ast/build.js";
import { importedDimensionName } from "../../ast/names.js";
import type { FunctionDeclaration, VariableDeclaration } from "../../ast/nodes.js";
import { emptyModule, type Scalar, type Signature } from "../../vm/code.js";
import { constantText } from "../../vm/numbers.js";

export class Tables {
  readonly module = emptyModule();
  private readonly indices = new Map<unknown, number>();
  private labels = 0;

  /** It starts with a digit, unlike a function's. */
  newLabel(purpose: string): string {
    return `${++this.labels}_${purpose}`;
  }

  constant(type: Scalar, value: number): number {
    const text = constantText(type, value);
    return this.enter(text, this.module.constants, { type, text });
  }

  /** Its index among the globals, or for an `extern` among the imported variables. */
  variable(variable: VariableDeclaration): number {
    const table = variable.linkage === "extern" ? this.module.importedVariables : this.module.globals;
    return this.enter(variable, table, { name: linkName(variable), type: typeText(variable), span: variable.span });
  }

  importedFunction(fn: FunctionDeclaration): number {
    return this.enter(fn, this.module.importedFunctions, signatureOf(fn));
  }

  defineVariable(variable: VariableDeclaration): void {
    const global = this.variable(variable);
    if (variable.linkage !== "export") return;
    this.module.exportedVariables.push({ name: linkName(variable), global, span: variable.span });
  }

  defineFunction(fn: FunctionDeclaration, label: string): void {
    // The VM runs the initialiser of each module that exports one.
    if (fn.linkage !== "export" && fn.name !== INITIALIZER) return;
    this.module.exportedFunctions.push({ ...signatureOf(fn), label });
  }

  private enter<Entry>(key: unknown, table: Entry[], entry: Entry): number {
    const index = this.indices.get(key) ?? table.push(entry) - 1;
    this.indices.set(key, index);
    return index;
  }
}

/** The dimensions of a shared array `a` link as `__a_0`, `__a_1` and so on, as they do with civcc. */
function linkName({ name, dimensionOf }: VariableDeclaration): string {
  return dimensionOf ? importedDimensionName(dimensionOf.array, dimensionOf.index) : name;
}

function typeText({ type, rank }: VariableDeclaration): string {
  return rank === 0 ? type : `${type}[]`;
}

function signatureOf({ name, returnType, parameters, span }: FunctionDeclaration): Signature {
  return { name, result: returnType, parameters: parameters.map(typeText), span };
}
