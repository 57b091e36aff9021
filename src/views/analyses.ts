/** What `--show` takes: analyses whose facts stand beside each block, and views that take the place of the dump. */

export const blockAnalyses = ["liveness", "reaching", "dominators", "loops"] as const;

export const viewNames = ["tokens", "symbols", "types", "interference", "dependences"] as const;

export const analyses = [...blockAnalyses, ...viewNames] as const;

export type BlockAnalysis = (typeof blockAnalyses)[number];

export type ViewName = (typeof viewNames)[number];

export type Analysis = (typeof analyses)[number];

export function isView(name: Analysis): name is ViewName {
  return viewNames.some((view) => view === name);
}

export function isBlockAnalysis(name: Analysis): name is BlockAnalysis {
  return !isView(name);
}

/** `shrinkwrap` is the last phase before the allocator. */
const usualPhases: Readonly<Record<ViewName, string>> = {
  tokens: "preprocess",
  symbols: "context",
  types: "typecheck",
  interference: "shrinkwrap",
  dependences: "schedule",
};

/** The phases to dump if `--show` comes without any. */
export function impliedPhases(show: readonly Analysis[]): string[] {
  return show.filter(isView).map((view) => usualPhases[view]);
}

export const legends: Readonly<Record<Analysis, string>> = {
  liveness: "in, out: may still be read, at the block's start and end. use: read before it is written. def: written.",
  reaching:
    "in, out: definitions that may still hold, at the block's start and end. gen: its own. kill: those it overwrites.",
  dominators:
    "dominators: on every path to the block. immediate: the last before it. frontier: where its dominance ends.",
  loops: "header: the entry of the innermost loop. latches: go back to it. exits: the blocks that follow it.",
  tokens: "What the parser reads, by source line, once macros are expanded and comments are gone.",
  symbols: "Each scope with the names that it declares. A use finds its name in the nearest scope that has it.",
  types: "Each operation, operands first, with the types that it takes and the one that it gives.",
  interference: "Registers that interfere are live at once, and cannot share a real one. calls: all scratch registers.",
  dependences:
    "takes: its latency. start: its first possible cycle. 2 (%r8 +4): 4 cycles after no. 2, for %r8. *: the critical path.",
};

export const graphLegends: Readonly<Record<Analysis, string>> = {
  ...legends,
  types: "The syntax tree, with the type of each expression.",
  interference:
    "Registers that are joined are live at once, and cannot share a real one. Dashed: a copy, which vanishes if they share.",
  dependences:
    "A number is a latency in cycles. Solid: a value flows. Dashed: only the order matters. Coloured: the critical path.",
};
