/** What fits in the VM's encoding, and how large a module is in it. */

import type { Reporter } from "../source/diagnostics.js";
import type { Span } from "../source/file.js";
import { withCommas } from "../source/limits.js";
import { codeOf, type Instruction, labelPositions, type Signature, targetOf, type VmModule } from "./code.js";
import { bytesOf, definitionOf, type OperandKind, operandBytes } from "./instructions.js";

/** A slot's number is one byte, and so is the count of `esr` and `jsr`. */
export const MOST_SLOTS = 255;

/** In bytes. A label is a signed distance of 16 bits, from the end of the instruction. */
export const LONGEST_JUMP = 2 ** 15 - 1;

const descriptions: Readonly<Record<OperandKind, string>> = {
  slot: "a slot's number",
  depth: "the depth of nesting",
  count: "the number of a call's arguments or a function's variables",
  constant: "a constant's number",
  global: "a global's number",
  variable: "an imported variable's number",
  function: "an imported function's number",
  label: "the distance of a jump or call, in bytes,",
};

/** The address of each instruction, and of the end of the code. */
export function addressesOf(code: readonly Instruction[]): number[] {
  const addresses = [0];
  for (const [index, instruction] of code.entries()) addresses.push(addresses[index] + bytesOf(instruction));
  return addresses;
}

/** Reports the first operand of each kind that `civas` would refuse. */
export function checkLimits(module: VmModule, reporter: Reporter): void {
  const code = codeOf(module);
  const addresses = addressesOf(code);
  const labels = labelPositions(code);
  const reported = new Set<OperandKind>();
  let span: Span | undefined;
  const check = (kind: OperandKind, value: number, limit: number): void => {
    if (value <= limit || !span || reported.has(kind)) return;
    reported.add(kind);
    reporter.error(span, `${descriptions[kind]} is ${withCommas(value)}, but the VM's limit is ${withCommas(limit)}`);
  };
  for (const [index, instruction] of code.entries()) {
    span = instruction.span ?? span;
    for (const [position, value] of instruction.operands.entries()) {
      const kind = definitionOf(instruction).operands[position];
      check(kind, value, 256 ** operandBytes(kind) - 1);
    }
    const target = labels.get(targetOf(instruction));
    if (target === undefined) continue;
    const distance = addresses[target] - addresses[index + 1];
    check("label", Math.abs(distance), distance < 0 ? LONGEST_JUMP + 1 : LONGEST_JUMP);
  }
}

/** In an object file, not counting names and the types of parameters. */
const entryBytes = { header: 28, constant: 5, type: 2, variable: 4, importedFunction: 5, exportedFunction: 9 };

/** What `civvm --size` reports: the code and the tables. */
export function sizeOf(module: VmModule): number {
  const sum = <T>(items: readonly T[], size: (item: T) => number): number =>
    items.reduce((total, item) => total + size(item), 0);
  const signature = ({ name, parameters }: Signature): number => name.length + entryBytes.type * parameters.length;
  return (
    entryBytes.header +
    sum(codeOf(module), bytesOf) +
    entryBytes.constant * module.constants.length +
    entryBytes.type * module.globals.length +
    sum([...module.importedVariables, ...module.exportedVariables], ({ name }) => entryBytes.variable + name.length) +
    sum(module.importedFunctions, (fn) => entryBytes.importedFunction + signature(fn)) +
    sum(module.exportedFunctions, (fn) => entryBytes.exportedFunction + signature(fn))
  );
}
