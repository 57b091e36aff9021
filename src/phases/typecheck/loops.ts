/**
 * Warns of the loops of one function that cannot run or cannot end. It is told of the assignments in source order,
 * and remembers the latest to each variable.
 */

import { writtenName } from "../../ast/names.js";
import type { Block, DoWhile, Element, Expression, For, FunctionDeclaration, Name, While } from "../../ast/nodes.js";
import { printExpression } from "../../ast/print.js";
import { assignedNames } from "../../ast/scope.js";
import { visitExpressionsIn } from "../../ast/traverse.js";
import type { Details, Reporter } from "../../source/diagnostics.js";
import type { Span } from "../../source/file.js";
import type { Calls } from "./calls.js";
import { constantInt, valueGiven } from "./constant.js";
import { choicesIn, isVariable, namesIn, nodesOf, ownNames } from "./parts.js";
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
  private readonly counters = new Set<string>();
  private time = 0;
  private place: Place = { isOpen: true, loops: 0 };
  private own: Set<string> | undefined;
  private captured: Set<string> | undefined;
  /** The loops that only a call can end. They wait until all calls are known. */
  private readonly suspects: { loop: While | DoWhile; read: (Name | Element)[]; canRunOnce: boolean }[] = [];

  constructor(
    readonly owner: FunctionDeclaration,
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
      if (changes || leavesModule || read.length === 0) continue;
      const scalars = read.filter((node) => node.kind === "name" && !this.counters.has(node.name));
      const names = [...new Set(scalars.map((node) => `'${writtenName(node)}'`))];
      const outcome = canRunOnce ? "ends in its first round or never" : "never ends once it starts";
      this.reporter.warning(loop.condition.span, `the condition never changes, so the loop ${outcome}`, {
        hint: `nothing in the loop assigns to ${names.join(" or ") || "what it tests"}`,
      });
    }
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
  readonly known = (name: string): number | undefined => {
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
    this.counters.add(loop.counter.name);
    this.inside("loop", walk);
  }
}
