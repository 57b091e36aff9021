/** Warns of a `for` that cannot run: `for (int i = 10, 0)` counts up, and is past its bound at once. */

import type { Expression, For } from "../../ast/nodes.js";
import type { Details, Proposal, Reporter } from "../../source/diagnostics.js";
import { joinSpans } from "../../source/file.js";
import { insertBefore, offer, replace, rewrite } from "../../source/fixes.js";
import { withCode } from "../fixes/code.js";
import { constantInt, isWrittenOut, valueGiven } from "./constant.js";

/** `known` gives the value that a variable surely has as the loop starts. */
export function checkRange(loop: For, known: (name: string) => number | undefined, reporter: Reporter): void {
  const { start, stop, step } = loop;
  const by = step ? constantInt(step) : 1;
  if (step && by === 0) reporter.warning(step.span, "the step is zero, so the loop never runs or never ends");
  // Up to a size that can be set, an empty range is just the smallest case.
  if (!by || (by > 0 && isWrittenOut(start) && !isWrittenOut(stop))) return;
  const [from, to] = [valueGiven(start, known), valueGiven(stop, known)];
  const counts = `counts ${by > 0 ? "up" : "down"}`;
  const warn = (problem: string, details?: Details): void =>
    reporter.warning(joinSpans(start.span, (step ?? stop).span), `the loop ${problem}`, details);

  if (from === undefined || to === undefined) {
    // `for (int i = n, 0)` and `for (int i = 0, n, -1)`
    const [edge, size, what] = by > 0 ? [stop, start, "it starts"] : [start, stop, "its bound is"];
    const limit = isWrittenOut(edge) ? constantInt(edge) : undefined;
    if (limit === undefined || limit > 1 || !isLikeSize(size)) return;
    warn(`${counts}, so it never runs unless ${what} below ${limit}`, turnAround(loop, by));
  } else if (from === to) {
    if (isWrittenOut(start) && isWrittenOut(stop)) warn("never runs: it starts at its bound, which it leaves out");
  } else if (by > 0 ? from > to : from < to) {
    warn(`never runs: it ${counts} from ${from}, away from ${to}`, turnAround(loop, by));
  }
}

function turnAround({ counter, start, stop, step }: For, by: number): Details {
  if (step) return { hint: `the step must be ${by > 0 ? "negative to count down" : "positive to count up"}` };
  const countDown = (includesZero: boolean): Proposal | undefined =>
    withCode(counter.span, (code, at) => {
      const close = code.partner(at - 2);
      const change = includesZero ? replace(code.span(close - 1), "-1, -1") : insertBefore(code.span(close), ", -1");
      return rewrite(code.span(at - 3, close), [change]);
    });
  // From `n - 1` down to 0 is a walk over an array, which should not leave out its first element.
  const startsAtLast = start.kind === "binary" && start.operator === "-" && isLikeSize(start);
  const isWalk = startsAtLast && stop.kind === "literal" && stop.value === 0;
  return offer("counting down takes a step of -1", isWalk ? countDown(true) : undefined, countDown(false));
}

/** `n` or `n - 1`, which are seldom negative. */
function isLikeSize(node: Expression): boolean {
  return node.kind === "name" || (node.kind === "binary" && node.left.kind === "name" && constantInt(node.right) === 1);
}
