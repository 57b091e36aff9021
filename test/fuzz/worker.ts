/** A child process of main.ts. It runs the trials that it is sent, one at a time. */

import { runTrial, type TrialOptions } from "./trial.js";

export interface Order extends TrialOptions {
  readonly seed: number;
}

process.on("message", (order: Order) => process.send?.(runTrial(order.seed, order)));
