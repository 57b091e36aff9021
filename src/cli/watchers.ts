/** A watcher looks on while one file compiles, and afterwards prints what it saw. */

import { functionsOf, type MachineModule } from "../mips/code.js";
import { sizeOf } from "../phases/peephole/changes.js";
import type { Observer } from "../pipeline.js";
import { codeOf, LABEL } from "../vm/code.js";
import { STDERR, write } from "./terminal.js";

export interface Watcher extends Observer {
  finish(): void | Promise<void>;
}

/** A hook that no watcher has stays absent, so that the compiler can skip the work behind it. */
export function combine(watchers: readonly Watcher[]): Watcher {
  return {
    takesDumps: watchers.some((watcher) => watcher.takesDumps),
    afterPhase: callEach(watchers.map((watcher) => watcher.afterPhase?.bind(watcher))),
    remark: callEach(watchers.map((watcher) => watcher.remark?.bind(watcher))),
    countRule: callEach(watchers.map((watcher) => watcher.countRule?.bind(watcher))),
    async finish() {
      for (const watcher of watchers) await watcher.finish();
    },
  };
}

type Hook<Args extends unknown[]> = ((...args: Args) => void) | undefined;

function callEach<Args extends unknown[]>(hooks: readonly Hook<Args>[]): Hook<Args> {
  if (!hooks.some(Boolean)) return undefined;
  return (...args) => {
    for (const hook of hooks) hook?.(...args);
  };
}

/** Aligns the first column to the left and the others, which hold numbers, to the right. */
export function table(rows: readonly (readonly (string | number)[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => `${row[column]}`.length)));
  const pad = (cell: string | number, column: number): string =>
    column === 0 ? `${cell}`.padEnd(widths[column]) : `${cell}`.padStart(widths[column]);
  return rows.map((row) => `${row.map(pad).join("  ")}\n`).join("");
}

/** `--time-phases`. It wraps the other watchers, so that their time is charged to no phase. */
export function timed(inner: Watcher): Watcher {
  const times: [string, number][] = [];
  let start = performance.now();
  return {
    ...inner,
    afterPhase(phase, snapshot, ran) {
      if (ran) times.push([phase.name, performance.now() - start]);
      inner.afterPhase?.(phase, snapshot, ran);
      start = performance.now();
    },
    async finish() {
      await inner.finish();
      const total = times.reduce((sum, [, time]) => sum + time, 0);
      times.push(["total", total]);
      const rows = times.map(([name, time]) => [name, time.toFixed(1), `${((100 * time) / total || 0).toFixed(0)}%`]);
      write(STDERR, table([["phase", "ms", "share"], ...rows]));
    },
  };
}

/**
 * `--stats` for a compile: the instructions before and after the rewriting rules, and each rule's part in that.
 * The rules of SSA form apply before there are instructions, so they have a table of their own.
 */
export function ruleCounter(): Watcher {
  const rules = new Map<string, { uses: number; removed: number }>();
  const ssaUses = new Map<string, number>();
  let before: number | undefined;
  let latest: number | undefined;
  return {
    afterPhase(_phase, { form, program }) {
      if (form === "mips") latest = countInstructions(program);
      if (form === "vm") latest = codeOf(program).filter(({ op }) => op !== LABEL).length;
    },
    countRule(name, removed) {
      if (latest === undefined) {
        ssaUses.set(name, (ssaUses.get(name) ?? 0) + 1);
        return;
      }
      before ??= latest;
      const rule = rules.get(name) ?? { uses: 0, removed: 0 };
      rules.set(name, { uses: rule.uses + 1, removed: rule.removed + removed });
    },
    finish() {
      if (latest === undefined) return;
      const ssaRows = [...ssaUses].sort(([, first], [, second]) => second - first);
      if (ssaRows.length > 0) write(STDERR, table([["SSA rule", "applied"], ...ssaRows]));
      const rows = [...rules]
        .sort(([, first], [, second]) => second.removed - first.removed)
        .map(([name, { uses, removed }]) => [name, uses, removed]);
      if (rows.length > 0) write(STDERR, table([["rule", "applied", "removed"], ...rows]));
      write(STDERR, `instructions before: ${before ?? latest}\ninstructions after: ${latest}\n`);
    },
  };
}

function countInstructions(module: MachineModule): number {
  const blocks = functionsOf(module).flatMap((fn) => fn.blocks);
  return blocks.reduce((sum, block) => sum + sizeOf(block.instructions), 0);
}
