/** What the benchmark compares with what. */

import { type Compiler, civicc, type Metric, peerAt } from "./columns.js";
import type { Peer } from "./peers.js";
import type { Machine } from "./simplescalar.js";

export const sections = ["cycles", "inorder", "checks"] as const;
export type Section = (typeof sections)[number];

export interface Comparison {
  readonly title: string;
  readonly machine: Machine;
  /** One table each. */
  readonly metrics: readonly Metric[];
  readonly compilers: readonly Compiler[];
  /** Those of `compilers` that ratios are taken to. */
  readonly references: readonly Compiler[];
}

const allMetrics: readonly Metric[] = ["cycles", "instructions", "textBytes"];

export function standardComparison(section: Section, peers: { xgcc?: Peer; gcc?: Peer }): Comparison {
  const full = civicc("civicc");
  const at = (peer: Peer | undefined, ...flags: string[]) => (peer ? [peerAt(peer, ...flags)] : []);
  const xgccO2 = at(peers.xgcc, "-O2");
  const gccO2 = at(peers.gcc, "-O2");

  // GCC is at its best on this machine with the whole program in view, and tuned for the R10000.
  const gccTuned = at(peers.gcc, "-fwhole-program", "-O3", "-mtune=r10000", "-funroll-loops").map((compiler) => ({
    ...compiler,
    title: "tuned GCC",
  }));

  switch (section) {
    case "cycles":
      return {
        title: "Beside the peers",
        machine: "out-of-order",
        metrics: allMetrics,
        compilers: [full, ...gccTuned, ...gccO2, ...xgccO2],
        references: peers.xgcc ? [...gccTuned, ...gccO2, ...xgccO2] : [full],
      };
    case "inorder":
      return {
        title: "Scheduling, on the in-order machine",
        machine: "in-order",
        metrics: ["cycles"],
        compilers: [
          full,
          { ...full, title: "civicc, as --stats estimates", isEstimate: true },
          civicc("civicc unscheduled", { disablePhases: ["schedule", "reschedule", "modulo"] }),
          civicc("civicc without modulo", { disablePhases: ["modulo"] }),
          ...gccO2,
        ],
        references: [full, ...gccO2],
      };
    case "checks":
      return {
        title: "The cost of run-time checks",
        machine: "out-of-order",
        metrics: allMetrics,
        compilers: [full, civicc("civicc --checks", { checks: true })],
        references: [full],
      };
  }
}

/** The whole compiler beside the compiler without `phases`, under the conditions of `section`. */
export function phaseComparison(section: Section, phases: readonly string[]): Comparison {
  const checks = section === "checks";
  const name = checks ? "civicc --checks" : "civicc";
  const full = civicc(name, { checks });
  return {
    title: `Without ${phases.join(", ")}${section === "inorder" ? ", on the in-order machine" : ""}`,
    machine: section === "inorder" ? "in-order" : "out-of-order",
    metrics: allMetrics,
    compilers: [full, civicc(`${name} without ${phases.join(", ")}`, { checks, disablePhases: phases })],
    references: [full],
  };
}
