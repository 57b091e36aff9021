/**
 * What the tables in `pipeline.ts` rely on. They are checked against these lists as the compiler loads, so a row in
 * the wrong place is an error that gives the reason. The optional SSA passes give right code in any order: each makes
 * for itself the preheaders or split edges that it needs. Their order decides only how much they find.
 */

import type { Phase } from "./phase.js";

/** The first row comes somewhere before the second, for this reason. */
export type Constraint = readonly [first: string, second: string, reason: string];

const forRightCode: readonly Constraint[] = [
  ["context", "typecheck", "a name has a type only once it is linked to its declaration"],
  ["typecheck", "desugar", "errors must be about what the user wrote, and new nodes take their types from the old"],
  ["desugar", "dimreduce", "initialisers become assignments whose indices need flattening too"],
  ["typecheck", "boolop", "only the types tell which operators and casts are on bools"],
  ["desugar", "constprop", "it follows assignments and while loops, not initialisers and for loops"],
  ["dimreduce", "staticdata", "it lays out flat arrays, from the assignments in __init"],
  ["coalesce", "regalloc", "it merges virtual registers"],
  ["modulo", "regalloc", "overlapped trips need new virtual registers"],
  ["schedule", "regalloc", "moving an instruction above a branch is safe because its result has a register of its own"],
  ["shrinkwrap", "regalloc", "it splits virtual registers, so that the paths without calls get no preserved ones"],
  ["regalloc", "frame", "the frame holds the spills, and saves the registers that were handed out"],
  ["frame", "peephole", "its rules need real registers and real stack offsets"],
  ["frame", "reschedule", "the prologue and epilogue must be there to be ordered"],
  ["layout2", "longbranch", "moving blocks changes how far a branch goes"],
  ["peephole", "longbranch", "its rules would turn a branch around a jump back into one branch"],
];

const forFastCode: readonly Constraint[] = [
  ["constprop", "staticdata", "folded initialisers and dimensions can become data"],
  ["sccp", "gvn", "constants let more identities apply"],
  ["gvn", "globals", "an element of a table is folded only at an address of the form `data + constant`"],
  ["globals", "dce", "what fed a dropped store is dead"],
  ["dce", "cfg", "a block is bypassed only once it is empty"],
  ["cfg", "tailrec", "a call is seen to be last only if the return is at most one jump away"],
  ["dce", "inline", "callees are chosen by size, and dead values would count"],
  ["purecalls", "inline", "two equal calls can share a result, but two inlined loops cannot"],
  ["specialise", "tailrec", "a recursion is unwound call by call"],
  ["specialise", "arguments2", "a copy keeps the parameters that have become constants"],
  ["arguments2", "purecalls2", "calls that differed only in unused arguments are now equal"],
  ["rotate", "selfinline", "the test that ends a recursion at once must stand ahead of its loop"],
  ["tailrec", "inline", "a recursive function is not inlined, but the loop that it becomes is"],
  ["inline", "mem2reg", "a frame whose address is passed to a nested function must stay in memory"],
  ["inline", "arguments", "fewer calls are left that have to agree"],
  ["cfg2", "tailrec2", "inlining leaves jumps between a call and its return"],
  ["tailrec2", "selfinline", "a loop is better than a copy of the body"],
  ["arguments", "fullunroll", "a constant argument can be the number of trips"],
  ["fullunroll", "gvn2", "the counter is a constant in each copy"],
  ["gvn2", "mem2reg2", "an array moves into values only if all its offsets are constants"],
  ["gvn2", "loads", "two accesses are to the same word only if their addresses are the same value"],
  ["inline", "jumpthread", "inlining a function that returns a bool leaves the branches that it skips"],
  ["licm", "loopvars", "a word stays in a register only if its address is worked out ahead of the loop"],
  ["licm", "ranges", "a loop's bound is known to stand still only once it is outside the loop"],
  ["ranges", "muldiv", "a dividend that cannot be negative needs no correction, and a `div` says more than its shifts"],
  ["ranges", "dce2", "the comparisons of the tests that it drops are dead"],
  ["cfg3", "ifconvert", "it knows only arms of one block"],
  ["ranges", "loopvars2", "a loop is known to stop short of an element only once it has an exact end"],
  ["ranges", "closedform", "a formula needs no proviso once ranges has shown that the counter meets its bound"],
  ["closedform", "splitloop", "a loop that has been split no longer has one formula"],
  ["regroup", "muldiv", "it would gather the shifts of a product again"],
  ["ifconvert2", "unswitch", "a choice among invariants can leave the loop without a copy of it"],
  ["splitloop", "unroll", "the copy without the tests is the one worth unrolling"],
  ["unroll", "regroup3", "the copies of a running total become one sum"],
  ["muldiv", "unroll", "a loop with a division is not unrolled"],
  ["ifconvert", "unroll", "the size of a body without its branches is what counts"],
  ["loopreuse", "unroll", "it looks back only one trip"],
  ["unroll", "gvn3", "the copies' addresses become one base with constant offsets"],
  ["gvn3", "stores", "a store is overwritten only by one whose address is the same value"],
  ["gvn3", "strength", "the copies then share one pointer"],
  ["dce3", "strength", "a counter gives way to a pointer only if nothing else uses it"],
  ["strength", "licm2", "it leaves the start of each pointer just ahead of its own loop"],
  ["strength", "dce4", "the counter that a pointer replaced is dead"],
  ["dce4", "sink", "a dead use would hold a value above the branch"],
  ["ranges", "modulo", "the trips can be counted on entry only if the loop ends on an equality"],
  ["coalesce", "modulo", "a loop is pipelined only if it is one block, and the copies on its back edge make a second"],
  ["layout", "modulo", "it bypasses the blocks that coalescing emptied, which leaves loops of one block"],
  ["modulo", "schedule", "the code that fills and drains a pipeline needs ordering too"],
  ["regalloc", "layout2", "splitting adds blocks"],
  ["peephole", "reschedule", "the rules change what there is to order"],
];

export const compilerOrder: readonly Constraint[] = [...forRightCode, ...forFastCode];

/** Gives the table back, or throws if a row cannot take what the one above it gives, or breaks a constraint. */
export function checked(constraints: readonly Constraint[], table: readonly Phase[]): readonly Phase[] {
  const positions = new Map(table.map(({ name }, position) => [name, position]));
  for (const [position, { name, takes }] of table.entries()) {
    const given = position > 0 ? table[position - 1].form : "source";
    if (takes !== given) throw new Error(`${name} takes the form '${takes}', but its row is given '${given}'`);
    if (positions.get(name) !== position) throw new Error(`two rows are called ${name}`);
  }
  for (const [first, second, reason] of constraints) {
    const isKept = (positions.get(first) ?? Infinity) < (positions.get(second) ?? -1);
    if (!isKept) throw new Error(`the table needs ${first} before ${second}: ${reason}`);
  }
  return table;
}
