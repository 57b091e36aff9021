/** A column of a table: one way to compile and run the kernels. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type CompileOptions, compile, run } from "../src/index.js";
import { simulate } from "../src/simulator/index.js";
import { formatDiagnostic } from "../src/source/format.js";
import type { Kernel } from "./kernels.js";
import type { Peer } from "./peers.js";
import { type Machine, measure, type SimpleScalar } from "./simplescalar.js";

export interface Compiler {
  readonly title: string;
  /** Its cycles are the estimate of the built-in simulator, and not those of sim-outorder. */
  readonly isEstimate?: boolean;
  assembly(kernel: Kernel): Promise<string>;
}

export function civicc(title: string, options: CompileOptions = {}): Compiler {
  return {
    title,
    async assembly(kernel) {
      const { assembly, diagnostics } = compile(kernel.civic, { ...options, fileName: `${kernel.name}.cvc` });
      if (assembly === undefined) throw new Error(diagnostics.map((each) => formatDiagnostic(each)).join(""));
      return assembly;
    },
  };
}

export function peerAt(peer: Peer, ...flags: string[]): Compiler {
  return { title: `${peer.name} ${flags.join(" ")}`, assembly: (kernel) => peer.compile(kernel.c, flags) };
}

export type Metric = "cycles" | "instructions" | "textBytes";

/** The built-in simulator only counts instructions. */
export type Figures = Partial<Record<Metric, number>>;

export interface Column {
  readonly title: string;
  /** In the order of the kernels. Undefined where a kernel failed. */
  readonly figures: readonly (Figures | undefined)[];
}

export interface Setup {
  readonly kernels: readonly Kernel[];
  /** Without them, programs run on the built-in simulator. */
  readonly tools: SimpleScalar | undefined;
  /** Where to leave every assembly text. */
  readonly keep: string | undefined;
  reportFailure(message: string): void;
}

/** A kernel that fails is reported and leaves a gap, so that one fault does not hide the other figures. */
export async function measureColumn(setup: Setup, compiler: Compiler, machine: Machine): Promise<Column> {
  const figures = setup.kernels.map((kernel) =>
    measureKernel(setup, compiler, machine, kernel).catch((error: Error) => {
      setup.reportFailure(`${kernel.name}, ${compiler.title}: ${error.message.trimEnd()}`);
      return undefined;
    }),
  );
  return { title: compiler.title, figures: await Promise.all(figures) };
}

function estimatedCycles(text: string, input: string): number | undefined {
  const unread = [Buffer.from(input)];
  const io = { read: () => unread.pop() ?? Buffer.alloc(0), write: () => true, estimateCycles: true };
  return simulate([{ name: "kernel.s", text }], { ...io, instructionLimit: 100_000_000 }).estimatedCycles;
}

async function measureKernel(setup: Setup, compiler: Compiler, machine: Machine, kernel: Kernel): Promise<Figures> {
  const assembly = await compiler.assembly(kernel);
  if (setup.keep !== undefined) {
    writeFileSync(join(setup.keep, `${kernel.name}.${compiler.title.replace(/\W+/g, "-")}.s`), assembly);
  }

  const { input, expected } = kernel;
  if (compiler.isEstimate) return { cycles: estimatedCycles(assembly, input) };
  const result = setup.tools
    ? await measure(setup.tools, assembly, { input, machine })
    : run([{ name: `${kernel.name}.s`, text: assembly }], { input, optimize: 0, instructionLimit: 100_000_000 });
  if (result.output !== expected) {
    throw new Error(`printed ${JSON.stringify(result.output.slice(0, 200))}, not ${JSON.stringify(expected)}`);
  }
  if (result.exitStatus !== 0) throw new Error(`exit status ${result.exitStatus}`);
  return result;
}
