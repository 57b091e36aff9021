/** A child process of main.ts. It runs the trials that it is sent, one at a time. */

import { qemu, xgcc } from "../support/machines.js";
import { runTrial } from "./trial.js";

export interface Order {
  readonly seed: number;
  readonly onQemu: boolean;
  readonly onXgcc: boolean;
  readonly shrinks: boolean;
}

process.on("message", ({ seed, onQemu, onXgcc, shrinks }: Order) => {
  process.send?.(runTrial(seed, [...(onQemu ? [qemu] : []), ...(onXgcc ? [xgcc] : [])], shrinks));
});
