/**
 * Swing Modulo Scheduling, by Llosa, González, Ayguadé and Valero. It finds a cycle for each operation such that a new
 * trip can start every `interval` cycles. Operations are placed in an order that swings up and down the graph, so that
 * each lands next to those that it exchanges values with, and lifetimes stay short.
 */

import type { Unit } from "../../mips/instructions.js";
import { machine } from "../../mips/timing/machine.js";
import type { Operation, PipelineLoop } from "./loop.js";

export interface ModuloSchedule {
  readonly interval: number;
  /** For each operation, from the start of its trip. */
  readonly cycles: readonly number[];
}

/** A `slot` is one of the instructions that start in a cycle. */
type Resource = Unit | "slot";

/** An operation occupies a resource this many cycles after it starts. */
interface Claim {
  readonly resource: Resource;
  readonly delay: number;
}

function claims({ parts }: Operation): Claim[] {
  const [{ unit, occupancy, latency }] = parts;
  const repeat = (resource: Resource, times: number, delayOf: (index: number) => number) =>
    Array.from({ length: times }, (_, index) => ({ resource, delay: delayOf(index) }));
  const slots = repeat(
    "slot",
    parts.reduce((sum, part) => sum + part.slots, 0),
    () => 0,
  );
  // A load or store stops all issue for a cycle, and a product holds `hi` and `lo` until it is fetched.
  if (unit === "memory")
    return [
      ...slots,
      ...repeat("slot", machine.width * (machine.addressCycles - 1), () => 1),
      ...repeat(unit, machine.units.memory, () => 0),
    ];
  return [...slots, ...repeat(unit, unit === "multiplier" ? latency : occupancy, (index) => index)];
}

function capacity(resource: Resource): number {
  return resource === "slot" ? machine.width : machine.units[resource];
}

function countAccesses({ operations }: PipelineLoop): number {
  return operations.filter(({ parts }) => parts[0].unit === "memory").length;
}

/** No interval can be shorter than the busiest unit needs for a trip. */
export function resourceBound(loop: PipelineLoop): number {
  const demand = new Map<Resource, number>([["slot", 1]]);
  for (const { resource } of loop.operations.flatMap(claims)) demand.set(resource, (demand.get(resource) ?? 0) + 1);
  return Math.max(
    countAccesses(loop) * machine.addressCycles,
    ...[...demand].map(([resource, count]) => Math.ceil(count / capacity(resource))),
  );
}

/** An interval is too short if some cycle of dependences keeps pushing its own operations later. */
export function recurrenceBound({ operations, dependences }: PipelineLoop): number {
  const settles = (interval: number): boolean => {
    const earliest = operations.map(() => 0);
    for (let round = 0; round <= operations.length; round++) {
      let moved = false;
      for (const { from, to, latency, distance } of dependences) {
        const start = earliest[from] + latency - distance * interval;
        moved ||= start > earliest[to];
        earliest[to] = Math.max(earliest[to], start);
      }
      if (!moved) return true;
    }
    return false;
  };
  let [low, high] = [1, operations.reduce((sum, { latency }) => sum + latency, 1)];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (settles(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How much later one operation must start than another, over the longest path. -Infinity if there is none. */
function separations({ operations, dependences }: PipelineLoop, interval: number): Float64Array[] {
  const table = operations.map(() => new Float64Array(operations.length).fill(-Infinity));
  for (const { from, to, latency, distance } of dependences)
    table[from][to] = Math.max(table[from][to], latency - distance * interval);
  for (const [via, onward] of table.entries()) {
    for (const row of table) {
      if (row[via] === -Infinity) continue;
      for (let to = 0; to < row.length; to++) row[to] = Math.max(row[to], row[via] + onward[to]);
    }
  }
  return table;
}

class SwingGraph {
  readonly above: number[][];
  readonly below: number[][];
  /** The longest paths within one trip, from its start and to its end. */
  readonly depths: number[];
  readonly heights: number[];

  constructor({ operations, dependences }: PipelineLoop) {
    this.above = operations.map(() => []);
    this.below = operations.map(() => []);
    this.depths = operations.map(() => 0);
    this.heights = operations.map(() => 0);
    const withinTrip = dependences.filter(({ distance }) => distance === 0).sort((a, b) => a.from - b.from);
    for (const { from, to, latency } of withinTrip) {
      this.above[to].push(from);
      this.below[from].push(to);
      this.depths[to] = Math.max(this.depths[to], this.depths[from] + latency);
    }
    for (const { from, to, latency } of withinTrip.reverse())
      this.heights[from] = Math.max(this.heights[from], this.heights[to] + latency);
  }

  /** Recurrences come first, the tightest foremost. Within a set, each operation follows its neighbours on one side only. */
  order(apart: readonly Float64Array[]): number[] {
    const all = [...apart.keys()];
    const recurrences = all
      .filter((node) => apart[node][node] > -Infinity)
      .sort((a, b) => apart[b][b] - apart[a][a])
      .map((node) => all.filter((other) => apart[node][other] > -Infinity && apart[other][node] > -Infinity))
      .filter((set) => set.length > 1);
    const ordered = new Set<number>();
    for (const set of [...recurrences, all]) {
      for (let upwards = true, idle = 0; set.some((node) => !ordered.has(node)); upwards = !upwards) {
        const before = ordered.size;
        this.sweep(set, ordered, upwards, idle >= 2);
        idle = ordered.size > before ? 0 : idle + 1;
      }
    }
    return [...ordered];
  }

  private sweep(set: readonly number[], ordered: Set<number>, upwards: boolean, startsAfresh: boolean): void {
    const [neighbours, urgency] = upwards ? [this.below, this.depths] : [this.above, this.heights];
    const length = (node: number): number => this.depths[node] + this.heights[node];
    for (let isFirst = startsAfresh; ; isFirst = false) {
      const frontier = set.filter(
        (node) => !ordered.has(node) && (isFirst || neighbours[node].some((other) => ordered.has(other))),
      );
      if (frontier.length === 0) return;
      ordered.add(frontier.sort((a, b) => urgency[b] - urgency[a] || length(b) - length(a))[0]);
    }
  }
}

/** Tries one interval. */
export function swingSchedule(loop: PipelineLoop, interval: number): ModuloSchedule | undefined {
  const apart = separations(loop, interval);
  const graph = new SwingGraph(loop);
  const reservations = new Reservations(interval, countAccesses(loop));
  const placed = new Map<number, number>();
  for (const node of graph.order(apart)) {
    let [earliest, latest] = [-Infinity, Infinity];
    for (const [other, cycle] of placed) {
      earliest = Math.max(earliest, cycle + apart[other][node]);
      latest = Math.min(latest, cycle - apart[node][other]);
    }
    // Go as late as possible towards the operations that need the result, and otherwise as early as possible.
    const isFed = graph.above[node].some((other) => placed.has(other));
    const direction = latest < Infinity && !isFed ? -1 : 1;
    const first = direction < 0 ? latest : earliest > -Infinity ? earliest : graph.depths[node];
    const tries = Math.min(interval, latest - earliest + 1);
    const needs = claims(loop.operations[node]);
    const cycle = Array.from({ length: tries }, (_, step) => first + direction * step).find((at) =>
      reservations.tryClaim(needs, at),
    );
    if (cycle === undefined) return undefined;
    placed.set(node, cycle);
  }
  const start = Math.min(...placed.values());
  return { interval, cycles: loop.operations.map((_, node) => (placed.get(node) ?? 0) - start) };
}

/** The modulo reservation table: what is in use in each cycle of the interval, by all overlapping trips together. */
class Reservations {
  private readonly used = new Map<Resource, Int32Array>();

  constructor(
    private readonly interval: number,
    private accessesLeft: number,
  ) {}

  tryClaim(needs: readonly Claim[], cycle: number): boolean {
    const accessesAfter = this.accessesLeft - Number(needs.some(({ resource }) => resource === "memory"));
    if (this.adjust(needs, cycle, 1) && this.roomForAccesses() >= accessesAfter) {
      this.accessesLeft = accessesAfter;
      return true;
    }
    this.adjust(needs, cycle, -1);
    return false;
  }

  private row(resource: Resource): Int32Array {
    const row = this.used.get(resource) ?? new Int32Array(this.interval);
    this.used.set(resource, row);
    return row;
  }

  /** Says whether everything still fits. */
  private adjust(needs: readonly Claim[], cycle: number, change: number): boolean {
    let fits = true;
    for (const { resource, delay } of needs) {
      const row = this.row(resource);
      const slot = (((cycle + delay) % row.length) + row.length) % row.length;
      row[slot] += change;
      fits &&= row[slot] <= capacity(resource);
    }
    return fits;
  }

  /** A load or store needs a slot with an empty cycle behind it. Careless placing of the others would leave none. */
  private roomForAccesses(): number {
    const slots = this.row("slot");
    const start = Math.max(
      0,
      slots.findIndex((used) => used > 0),
    );
    let room = 0;
    for (let at = start; at + 1 < start + slots.length; at++) {
      if (slots[at % slots.length] >= machine.width || slots[(at + 1) % slots.length] > 0) continue;
      room++;
      at++;
    }
    return room;
  }
}
