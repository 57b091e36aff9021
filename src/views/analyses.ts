/** The analyses whose facts can be shown beside the code. */

export const analyses = ["liveness", "reaching", "dominators", "loops"] as const;

export type Analysis = (typeof analyses)[number];

export const legends: Readonly<Record<Analysis, string>> = {
  liveness: "in, out: may still be read, at the block's start and end. use: read before it is written. def: written.",
  reaching:
    "in, out: definitions that may still hold, at the block's start and end. gen: its own. kill: those it overwrites.",
  dominators:
    "dominators: on every path to the block. immediate: the last before it. frontier: where its dominance ends.",
  loops: "header: the entry of the innermost loop. latches: go back to it. exits: the blocks that follow it.",
};
