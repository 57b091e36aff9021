/**
 * A jump or call reaches only 32 KiB. So a larger module is cut into stretches, and whatever goes further than the
 * next stretch hops there, by way of an island of jumps between each two.
 *
 *     jsr 1 _far      →      jsr 1 _far@1   …   jump @1;  _far@1: jump _far;  @1:   …
 */

import { codeOf, type Instruction, LABEL, mapCode, targetOf, type VmModule } from "../../vm/code.js";
import { addressesOf, LONGEST_JUMP } from "../../vm/limits.js";

/** Two of these are within reach, with room for the islands of well over a thousand labels. */
const STRETCH_BYTES = 10_000;

export function longbranch(module: VmModule): VmModule {
  const code = codeOf(module);
  const addresses = addressesOf(code);
  if (addresses[code.length] <= LONGEST_JUMP) return module;
  const stretches = addresses.map((address) => Math.floor(address / STRETCH_BYTES));
  const homes = new Map(code.flatMap(({ op, label }, index) => (op === LABEL ? [[label, stretches[index]]] : [])));
  // Assembly that was read may have hops already.
  let mark = "@";
  while ([...homes.keys()].some((label) => label?.includes(mark))) mark += "@";

  // Island n lies before stretch n. It holds, for each label that it passes on, where to go next.
  const islands = Array.from({ length: stretches[code.length] + 1 }, () => new Map<string, string>());
  const route = (label: string, from: number): string => {
    const home = homes.get(label) ?? from;
    if (Math.abs(home - from) <= 1) return label;
    const next = from + Math.sign(home - from);
    const island = Math.max(from, next);
    const hop = label + mark + island;
    if (!islands[island].has(hop)) islands[island].set(hop, route(label, next));
    return hop;
  };
  const routed = code.map((instruction, index) => {
    const target = targetOf(instruction);
    return target === undefined ? instruction : { ...instruction, label: route(target, stretches[index]) };
  });

  const line = (op: string, label: string): Instruction => ({ op, operands: [], label });
  const islandBefore = (index: number): Instruction[] => {
    const island = stretches[index];
    if (island === stretches[index - 1] || islands[island].size === 0) return [];
    const hops = [...islands[island]].flatMap(([label, next]) => [line(LABEL, label), line("jump", next)]);
    return [line("jump", mark + island), ...hops, line(LABEL, mark + island)];
  };
  let done = 0;
  return mapCode(module, (own) => own.flatMap(() => [routed[done], ...islandBefore(++done)]));
}
