/** Replaces calls by copies of what they call. Which calls is for the caller to say. */

import { copyRegion } from "./copy.js";
import { addPhi, append, applyReplacements, jump, moveExit, removeUnreachableBlocks } from "./edit.js";
import { type Block, type Call, type FrameArea, isInFrame, privateSuffix, SsaFunction, type Value } from "./ir.js";
import type { Place } from "./memory.js";

/** `choose` gives the body to put in a call's place. It is asked once for each call that is there at the start. */
export function inlineCalls(fn: SsaFunction, choose: (call: Call) => SsaFunction | undefined): void {
  let changed = false;
  for (const first of fn.blocks.slice()) {
    const { values } = first;
    let block = first;
    block.values = [];
    for (const value of values) {
      const body = value.op === "call" && choose(value);
      if (body) block = expand(fn, block, value, body);
      else append(block, value);
      changed ||= block !== first;
    }
  }
  if (!changed) return;
  removeUnreachableBlocks(fn);
  applyReplacements(fn);
}

/** Ends `block` with the body, and gives the block in which the caller goes on. */
function expand(fn: SsaFunction, block: Block, call: Call, body: SsaFunction): Block {
  const after = fn.newBlock();
  moveExit(fn, block, after);
  const blocks = importBody(fn, body, call.args, call.arrays);
  jump(fn, block, blocks[0]);
  const results: Value[] = [];
  for (const last of blocks.filter(({ exit }) => exit.op === "return")) {
    results.push(last.exit.args[0]);
    jump(fn, last, after);
  }
  if (call.type !== "void")
    call.replacement = results.length === 1 ? results[0] : addPhi(fn, after, results, { name: "", type: call.type });
  return after;
}

/** In the copy, an array parameter is known to be the array that was passed. */
function importBody(fn: SsaFunction, body: SsaFunction, args: readonly Value[], arrays: Call["arrays"]): Block[] {
  const areas = new Map<FrameArea, FrameArea>();
  const importValue = (value: Value): Value => {
    if (value.op === "const") return fn.constant(value.type, value.constant);
    if (value.op !== "address") return value;
    const { storage } = value;
    if (!isInFrame(storage)) return fn.address(storage);
    const area = areas.get(storage) ?? { ...storage };
    areas.set(storage, area);
    return fn.address(area);
  };
  const copy = copyRegion(fn, body.blocks, new Map(body.parameters.map((it, index) => [it, args[index]])), importValue);

  const passed = new Map(body.parameters.map(({ place }, index) => [place, arrays[index]]));
  const actual = (place: Place): Place => passed.get(place) ?? place;
  const blocks = body.blocks.map(copy.block);
  for (const block of blocks) {
    for (const value of block.values) {
      if (value.op === "load" || value.op === "store") value.place = actual(value.place);
      if (value.op === "call") value.arrays = value.arrays.map((array) => array && actual(array));
    }
  }
  return blocks;
}

/** A private copy of a function as it is now, in which `constants` stand for some of the parameters. */
export function copyOf(fn: SsaFunction, name: string, constants: readonly (Value | undefined)[] = []): SsaFunction {
  const copy = new SsaFunction({ ...fn.signature, name, symbol: name + privateSuffix, isPublic: false });
  copy.parameters = fn.parameters.map(({ type, span, name, place }) =>
    copy.create("parameter", type, [], span, { name, place: place && { ...place } }),
  );
  copy.effects = fn.effects;
  copy.heat = fn.heat;
  const args = copy.parameters.map((it, index) =>
    constants[index]?.op === "const" ? copy.int(constants[index].constant) : it,
  );
  importBody(
    copy,
    fn,
    args,
    copy.parameters.map(({ place }) => place),
  );
  return copy;
}

/** The words of arrays and captured variables in a function's frame. */
export function frameWordsOf(fn: SsaFunction): number {
  const areas = new Set<FrameArea>();
  for (const block of fn.blocks) {
    for (const { args } of [...block.phis, ...block.values]) {
      for (const arg of args) if (arg.op === "address" && isInFrame(arg.storage)) areas.add(arg.storage);
    }
  }
  return [...areas].reduce((words, { length }) => words + length, 0);
}
