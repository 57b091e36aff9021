/**
 * Warns of the loops of one function that cannot run or cannot end. It is told of the assignments in source order,
 * and remembers the latest to each variable.
 */

import { writtenName } from "../../ast/names.js";
import type { Block, DoWhile, Element, Expression, For, FunctionDeclaration, Name, While } from "../../ast/nodes.js";
import { printExpression } from "../../ast/print.js";
import { assignedNames } from "../../ast/scope.js";
import { visitExpressionsIn, visitStatements } from "../../ast/traverse.js";
import type { Details, Proposal, Reporter } from "../../source/diagnostics.js";
import { joinSpans, type Span } from "../../source/file.js";
import { insertBefore, offer, replace, rewrite } from "../../source/fixes.js";
import { withCode } from "../fixes/code.js";
import type { Calls } from "./calls.js";
import { constantInt, valueGiven } from "./constant.js";
import { choicesIn, namesIn, nodesOf, ownNames } from "./parts.js";
import { blockCanFinish } from "./returns.js";

/** A block that is being walked, or has been. */
interface Place {
  isOpen: boolean;
  /** How many loops are around it. */
  readonly loops: number;
  /** The latest `while` in it, and when that ended. */
  finished?: { readonly loop: While; readonly time: number };
}

interface Assignment {
  readonly time: number;
  readonly place: Place;
  readonly span: Span;
  readonly value: Expression | undefined;
}

/** Stands for all arrays among the assignments, and for the `return`s. Neither is a name. */
const ELEMENT = "[]";
const RETURN = "return";

export class Loops {
  private readonly latest = new Map<string, Assignment>();
  private time = 0;
  private place: Place = { isOpen: true, loops: 0 };
  private own: Set<string> | undefined;
  private captured: Set<string> | undefined;
  /** The loops that only a call can end. They wait until all calls are known. */
  private readonly suspects: { loop: While | DoWhile; read: readonly Expression[]; canRunOnce: boolean }[] = [];

  constructor(
    private readonly owner: FunctionDeclaration,
    private readonly reporter: Reporter,
  ) {}

  assign(name: string, span: Span, value?: Expression): void {
    this.latest.set(name, { time: ++this.time, place: this.place, span, value });
  }

  store(span: Span): void {
    this.assign(ELEMENT, span);
  }

  return(span: Span): void {
    this.assign(RETURN, span);
  }

  branch(walk: () => void): void {
    this.inside("branch", walk);
  }

  private inside(kind: "loop" | "branch", walk: () => void): void {
    const outer = this.place;
    this.place = { isOpen: true, loops: outer.loops + Number(kind === "loop") };
    walk();
    this.place.isOpen = false;
    this.place = outer;
  }

  /** Checks a loop with a condition, around the walk over its body. */
  conditional(loop: While | DoWhile, walk: () => void): void {
    const start = this.time;
    const nodes = nodesOf(loop.condition);
    const cannotRun = loop.kind === "while" && this.checkEntry(loop, nodes);
    this.inside("loop", walk);
    if (loop.kind === "while") this.place.finished = { loop, time: this.time };
    if (cannotRun || !this.isSteady(nodes, start)) return;
    // A `return` may end it, unless the way there never changes either.
    const returns = this.changedSince(RETURN, start);
    if (returns && !blockCanFinish(loop.body)) return;
    const read = returns ? [...nodes, ...choicesIn(loop.body).flatMap(nodesOf)] : nodes;
    // `while (true)` says what it means, and `do … while (false)` is no loop.
    const isMeant = !nodes.some(isVariable) && (!returns || valueGiven(loop.condition) !== 1);
    if (!isMeant && this.isSteady(read, start))
      this.suspects.push({ loop, read: read.filter(isVariable), canRunOnce: returns || loop.kind === "doWhile" });
  }

  checkSuspects(calls: Calls): void {
    for (const { loop, read, canRunOnce } of this.suspects) {
      const { assigns, stores, leavesModule } = calls.effectsOf(this.calleesIn(loop.body, calls));
      const changes = read.some((node) => (node.kind === "name" ? assigns.has(node.name) : stores));
      const scalars = read.filter((node) => node.kind === "name").filter(({ name }) => !this.isCounterIn(loop, name));
      const names = [...new Set(scalars.map((node) => `'${writtenName(node)}'`))];
      if (changes || leavesModule || read.length === 0) continue;
      const hint = `nothing in the loop assigns to ${names.join(" or ") || "the array"}`;
      this.reporter.warning(
        loop.condition.span,
        `the condition never changes, so the loop ${canRunOnce ? "ends in its first round or never" : "never ends once it starts"}`,
        { hint },
      );
    }
  }

  private isCounterIn(loop: While | DoWhile, name: string): boolean {
    let found = false;
    visitStatements(loop.body, (node) => {
      found ||= node.kind === "for" && node.counter.name === name;
    });
    return found;
  }

  private calleesIn(body: Block, calls: Calls): FunctionDeclaration[] {
    const callees: FunctionDeclaration[] = [];
    visitExpressionsIn(body, (node) => {
      const callee = node.kind === "call" && calls.target(this.owner, node.name);
      if (callee) callees.push(callee);
    });
    return callees;
  }

  private changedSince(name: string, time: number): boolean {
    return (this.latest.get(name)?.time ?? 0) > time;
  }

  /** Whether no statement since `time` assigns to what these nodes read. Calls in those statements still might. */
  private isSteady(nodes: readonly Expression[], time: number): boolean {
    return nodes.every((node) => {
      if (node.kind === "name") return !this.changedSince(node.name, time);
      return node.kind === "element" ? !this.changedSince(ELEMENT, time) : node.kind !== "call";
    });
  }

  /** Whether only the function's own statements can change the variable. */
  private isPrivate(name: string): boolean {
    this.captured ??= assignedNames(this.owner.functions);
    this.own ??= new Set(ownNames(this.owner));
    return this.own.has(name) && !this.captured.has(name);
  }

  /** The value that the variable surely has here: its latest assignment is on every path, and in the same loop. */
  private readonly known = (name: string): number | undefined => {
    const latest = this.latest.get(name);
    if (!latest?.value || !latest.place.isOpen || latest.place.loops !== this.place.loops) return undefined;
    const value = latest.value.kind === "literal" ? latest.value.value : constantInt(latest.value);
    return value !== undefined && this.isPrivate(name) ? value : undefined;
  };

  private valuesNote(root: Expression): Details["notes"] {
    return [...new Set(namesIn(root))].flatMap((name) => {
      const span = this.known(name) === undefined ? undefined : this.latest.get(name)?.span;
      return span ? [{ span, message: `'${writtenName({ name, span })}' gets its value here` }] : [];
    });
  }

  private checkEntry({ condition }: While, nodes: readonly Expression[]): boolean {
    const message = "the condition is false from the start, so the loop never runs";
    if (!nodes.some(isVariable)) return false;
    const knowsSome = nodes.some((node) => node.kind === "name" && this.known(node.name) !== undefined);
    if (knowsSome && valueGiven(condition, this.known) === 0) {
      this.reporter.warning(condition.span, message, { notes: this.valuesNote(condition) });
      return true;
    }
    const { finished } = this.place;
    if (!finished || !this.isSteady(nodes, finished.time)) return false;
    const isPrivate = nodes.every(
      (node) => node.kind !== "element" && (node.kind !== "name" || this.isPrivate(node.name)),
    );
    if (!isPrivate || printExpression(finished.loop.condition) !== printExpression(condition)) return false;
    this.reporter.warning(condition.span, message, {
      notes: [
        { span: finished.loop.condition.span, message: "this loop has made it false, and nothing has changed since" },
      ],
    });
    return true;
  }

  counting(loop: For, walk: () => void): void {
    this.checkRange(loop);
    this.inside("loop", walk);
  }

  /** `for (int i = 10, 0)` counts up, and is past its bound at once. */
  private checkRange(loop: For): void {
    const { start, stop, step } = loop;
    const by = step ? constantInt(step) : 1;
    if (step && by === 0) this.reporter.warning(step.span, "the step is zero, so the loop never runs or never ends");
    // Up to a size that can be set, an empty range is just the smallest case.
    if (!by || (by > 0 && isWrittenOut(start) && !isWrittenOut(stop))) return;
    const [from, to] = [valueGiven(start, this.known), valueGiven(stop, this.known)];
    const counts = `counts ${by > 0 ? "up" : "down"}`;
    if (from === undefined || to === undefined) {
      // `for (int i = n, 0)` and `for (int i = 0, n, -1)`
      const [edge, size] = by > 0 ? [stop, start] : [start, stop];
      const limit = isWrittenOut(edge) ? constantInt(edge) : undefined;
      if (limit === undefined || limit > 1 || !isLikeSize(size)) return;
      this.warnOfDirection(
        loop,
        by,
        `${counts}, so it never runs unless ${by > 0 ? "it starts" : "its bound is"} below ${limit}`,
      );
    } else if (from === to) {
      if (!isWrittenOut(start) || !isWrittenOut(stop)) return;
      this.reporter.warning(
        joinSpans(start.span, stop.span),
        "the loop never runs: it starts at its bound, which it leaves out",
      );
    } else if (by > 0 ? from > to : from < to) {
      this.warnOfDirection(loop, by, `never runs: it ${counts} from ${from}, away from ${to}`);
    }
  }

  private warnOfDirection({ counter, start, stop, step }: For, by: number, problem: string): void {
    const ending = (text: string, replacesBound: boolean): Proposal | undefined =>
      withCode(counter.span, (code, at) => {
        const close = code.partner(at - 2);
        const change = replacesBound ? replace(code.span(close - 1), text) : insertBefore(code.span(close), text);
        return rewrite(code.span(at - 3, close), [change]);
      });
    // From `n - 1` down to 0 is a walk over an array, which should not leave out its first element.
    const isWalk =
      start.kind === "binary" &&
      isLikeSize(start) &&
      start.operator === "-" &&
      stop.kind === "literal" &&
      stop.value === 0;
    const details = step
      ? { hint: `the step must be ${by > 0 ? "negative to count down" : "positive to count up"}` }
      : offer("counting down takes a step of -1", isWalk ? ending("-1, -1", true) : undefined, ending(", -1", false));
    this.reporter.warning(joinSpans(start.span, (step ?? stop).span), `the loop ${problem}`, details);
  }
}

function isVariable(node: Expression): node is Name | Element {
  return node.kind === "name" || node.kind === "element";
}

/** A number that the user wrote in this very place. */
function isWrittenOut(node: Expression): boolean {
  return constantInt(node) !== undefined && !node.span.opening && !node.span.closing;
}

/** `n` or `n - 1`, which are seldom negative. */
function isLikeSize(node: Expression): boolean {
  return node.kind === "name" || (node.kind === "binary" && node.left.kind === "name" && constantInt(node.right) === 1);
}
