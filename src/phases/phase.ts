/** What a row of the phase table is, and how to make one. */

import type { Program } from "../ast/nodes.js";
import { functionsOf, type MachineFunction, type MachineModule } from "../mips/code.js";
import type { SourceFile } from "../source/file.js";
import type { Listing } from "../source/listing.js";
import type { SsaFunction, SsaModule } from "../ssa/ir.js";
import type { VmModule } from "../vm/code.js";
import type { Compilation, OptimizationLevel } from "./compilation.js";
import type { Preprocessed } from "./preprocess.js";

/** The forms that a program takes on its way. */
interface Forms {
  source: SourceFile;
  text: Preprocessed;
  ast: Program;
  ssa: SsaModule;
  mips: MachineModule;
  vm: VmModule;
  assembly: Listing;
}

export type Form = keyof Forms;

export type Snapshot = { [F in Form]: { readonly form: F; readonly program: Forms[F] } }[Form];

export type AnyFunction = SsaFunction | MachineFunction;

export interface Phase {
  readonly name: string;
  /** For a further run of a pass, such as `gvn2`: the name of the first. */
  readonly repeats?: string;
  readonly summary: string;
  /** The lowest `-O` level that runs it. A phase of level 0 is required, and cannot be disabled. */
  readonly level: OptimizationLevel;
  /** `--passes` asks for it, so it runs at every level. */
  readonly isChosen?: boolean;
  readonly takes: Form;
  /** The form that it gives. */
  readonly form: Form;
  run(input: Snapshot, compilation: Compilation): Snapshot;
  /** Present if all that `run` does is to call this on each function in turn. */
  runOnFunction?(fn: AnyFunction, compilation: Compilation): void;
}

export function functionsIn({ form, program }: Snapshot): readonly AnyFunction[] {
  if (form === "ssa") return program.functions;
  return form === "mips" ? functionsOf(program) : [];
}

type Row<Input, Output> = (
  name: string,
  level: OptimizationLevel,
  run: (input: Input, compilation: Compilation) => Output,
  summary: string,
) => Phase;

/** A row whose name ends in a number is a repeat. */
function repeatedBy(name: string): string | undefined {
  return /^(.*\D)\d+$/.exec(name)?.[1];
}

/** Makes rows for phases that turn one form into another. `order.ts` checks what the casts take for granted. */
export function rows<From extends Form, To extends Form>(takes: From, form: To): Row<Forms[From], Forms[To]> {
  return (name, level, run, summary) => ({
    name,
    repeats: repeatedBy(name),
    summary,
    level,
    takes,
    form,
    run: (input, compilation) => ({ form, program: run(input.program as Forms[From], compilation) }) as Snapshot,
  });
}

/** Makes rows for passes that edit one function at a time. */
function functionRows<Fn extends AnyFunction>(form: Form): Row<Fn, void> {
  return (name, level, pass, summary) => ({
    name,
    repeats: repeatedBy(name),
    summary,
    level,
    takes: form,
    form,
    runOnFunction: pass,
    run(input, compilation) {
      for (const fn of functionsIn(input)) pass(fn as Fn, compilation);
      return input;
    },
  });
}

type SsaPass = (fn: SsaFunction, compilation: Compilation) => void;

/** For each function, its fingerprint as each pass last left it. */
const lastSeen = new WeakMap<SsaFunction, Map<SsaPass, number>>();

/** A clean-up runs again only on the functions that have changed since it last saw them. */
function skippingSettled(pass: SsaPass, isRepeat: boolean): SsaPass {
  return (fn, compilation) => {
    const seen = lastSeen.get(fn) ?? new Map<SsaPass, number>();
    if (isRepeat && seen.get(pass) === fingerprintOf(fn)) return;
    pass(fn, compilation);
    lastSeen.set(fn, seen.set(pass, fingerprintOf(fn)));
  };
}

/** A change that this misses costs a clean-up, and so some speed, but never the right result. */
function fingerprintOf({ blocks, parameters }: SsaFunction): number {
  let hash = parameters.length;
  for (const { values, phis, exit } of blocks) {
    hash = (Math.imul(hash, 31) + exit.id + phis.length) | 0;
    for (let index = 0; index < values.length; index++) hash = (Math.imul(hash, 31) + values[index].id) | 0;
  }
  return hash;
}

export const onAst = rows("ast", "ast");
export const onSsa: Row<SsaFunction, void> = (name, level, pass, summary) =>
  functionRows<SsaFunction>("ssa")(name, level, skippingSettled(pass, repeatedBy(name) !== undefined), summary);
export const onSsaModule = rows("ssa", "ssa");
export const onMips = functionRows<MachineFunction>("mips");
export const onMipsModule = rows("mips", "mips");
