/** The standard library, as programs declare it. */

import type { FunctionDeclaration, ScalarType } from "./nodes.js";
import { WATCH } from "./sites.js";

interface Signature {
  readonly returnType: ScalarType | "void";
  readonly parameters: readonly ScalarType[];
}

export const library: ReadonlyMap<string, Signature> = new Map<string, Signature>([
  ["printInt", { returnType: "void", parameters: ["int"] }],
  ["printFloat", { returnType: "void", parameters: ["float"] }],
  ["printSpaces", { returnType: "void", parameters: ["int"] }],
  ["printNewlines", { returnType: "void", parameters: ["int"] }],
  ["scanInt", { returnType: "int", parameters: [] }],
  ["scanFloat", { returnType: "float", parameters: [] }],
]);

/** Whether this declares a library routine, rather than a function of another module. */
export function isLibraryFunction({ name, linkage, returnType, parameters }: FunctionDeclaration): boolean {
  if (name === WATCH) return true;
  const signature = library.get(name);
  return (
    linkage === "extern" &&
    signature?.returnType === returnType &&
    signature.parameters.length === parameters.length &&
    parameters.every((parameter, index) => parameter.rank === 0 && parameter.type === signature.parameters[index])
  );
}
