/** Warns of a `for` that cannot run: `for (int i = 10, 0)` counts up, and is past its bound at once. */

import type { Expression, For, FunctionDeclaration, Initializer } from "../../ast/nodes.js";
import { visitStatements } from "../../ast/traverse.js";
import type { Details, Proposal, Reporter } from "../../source/diagnostics.js";
import { contains, joinSpans } from "../../source/file.js";
import { insertBefore, offer, replace, rewrite } from "../../source/fixes.js";
import { withCode } from "../fixes/code.js";
import { constantInt, isWrittenOut, valueGiven } from "./constant.js";
import type { Loops } from "./loops.js";
import { namesIn } from "./parts.js";
import type { Usage } from "./usage.js";

export function checkRange(loop: For, { owner, known }: Loops, usage: Usage, reporter: Reporter): void {
  const { start, stop, step } = loop;
  const by = step ? constantInt(step) : 1;
  if (step && by === 0) reporter.warning(step.span, "the step is zero, so the loop never runs or never ends");
  if (!by) return;
  const [low, high] = by > 0 ? [start, stop] : [stop, start];
  // Up to a size that can be set, or down from one, an empty range is just the smallest case.
  if (isWrittenOut(low) && !isWrittenOut(high)) return;
  const [from, to] = [valueGiven(start, known), valueGiven(stop, known)];
  const counts = `counts ${by > 0 ? "up" : "down"}`;
  const warn = (problem: string, details?: Details): void => {
    if (!isGuarded(loop, low, owner))
      reporter.warning(joinSpans(start.span, (step ?? stop).span), `the loop ${problem}`, details);
  };

  if (from === undefined || to === undefined) {
    // `for (int i = n, 0)` and `for (int i = 0, n, -1)`
    const limit = isWrittenOut(high) ? constantInt(high) : undefined;
    if (limit === undefined || limit > 1 || !isLikeSize(low)) return;
    const values = namesIn(low).flatMap((name) => [usage.declarationOf(name)?.initializer, ...valuesOf(name, owner)]);
    if (values.some((value) => value && !isLikeSize(value))) return;
    const what = by > 0 ? "it starts" : "its bound is";
    warn(`${counts}, so it never runs unless ${what} below ${limit}`, turnAround(loop, by));
  } else if (from === to) {
    if (isWrittenOut(start) && isWrittenOut(stop)) warn("never runs: it starts at its bound, which it leaves out");
  } else if (by > 0 ? from > to : from < to) {
    warn(`never runs: it ${counts} from ${from}, away from ${to}`, turnAround(loop, by));
  }
}

/** Such as `n`, `n / 2` and `n - 1`, which are seldom negative, unlike `-n` and `a - b`. */
function isLikeSize(node: Initializer): boolean {
  if (node.kind !== "binary") return node.kind === "literal" ? node.value >= 0 : node.kind !== "unary";
  const { left, operator, right } = node;
  // A longer chain could be too deep to recurse along.
  if (left.kind === "binary" && left.left.kind === "binary") return false;
  return isLikeSize(left) && (operator === "-" ? [1, 2].includes(constantInt(right) ?? 0) : isLikeSize(right));
}

/** What the function assigns to a variable, or where it starts a counter. */
function valuesOf(name: string, owner: FunctionDeclaration): Expression[] {
  const values: Expression[] = [];
  visitStatements(owner.body, (node) => {
    if (node.kind === "assign" && node.target.name === name) values.push(node.value);
    if (node.kind === "for" && node.counter.name === name) values.push(node.start);
  });
  return values;
}

/** A small size and a large one. */
const typicalSizes = [1, 1000];

/** Whether an `if` around the loop keeps out the sizes for which it is empty, as `if (n < 0)` does. */
function isGuarded(loop: For, size: Expression, owner: FunctionDeclaration): boolean {
  const names = namesIn(size);
  let guarded = false;
  visitStatements(owner.body, (node) => {
    if (node.kind !== "if" || !contains(node.span, loop.span)) return;
    const away = Number(!node.whenTrue.some(({ span }) => contains(span, loop.span)));
    const outcome = (value: number): number | undefined =>
      valueGiven(node.condition, (name) => (names.includes(name) ? value : undefined));
    guarded ||= typicalSizes.every((value) => outcome(value) === away);
  });
  return guarded;
}

function turnAround({ counter, start, stop, step }: For, by: number): Details {
  if (by < 0) return { hint: "the step must be positive to count up" };
  const countDown = (includesZero: boolean): Proposal | undefined =>
    withCode(counter.span, (code, at) => {
      const close = code.partner(at - 2);
      const turn = step ? replace(step.span, `-${by}`) : insertBefore(code.span(close), ", -1");
      return rewrite(code.span(at - 3, close), includesZero ? [replace(stop.span, "-1"), turn] : [turn]);
    });
  // From `n - 1` down to 0 is a walk over an array, which should not leave out its first element.
  const startsAtLast = start.kind === "binary" && start.operator === "-" && constantInt(start.right) === 1;
  const isWalk = startsAtLast && stop.kind === "literal" && stop.value === 0;
  return offer(`counting down takes a step of -${by}`, isWalk ? countDown(true) : undefined, countDown(false));
}
