/** What the runtime's `start` does, on the tables that `src/source/linkage.ts` describes, for modules that all have them. */

import { Progress } from "../../../src/source/linkage.js";

interface Machine {
  readonly unlinked: Map<number, string>;
  readonly exportedData: ReadonlyMap<string, number>;
  readonly functionsByAddress: ReadonlyMap<number, { call(args: readonly number[]): number }>;
  allocate(bytes: number): number;
  load(address: number, bytes: number): number;
  store(address: number, bytes: number, value: number): void;
}

export function startModule(world: Machine, root: number): number {
  for (const [address, symbol] of world.unlinked)
    world.store(address, 4, world.exportedData.get(symbol) ?? world.allocate(4));
  world.unlinked.clear();
  const word = (table: number, index: number): number => world.load(table + 4 * index, 4);
  const listAt = (table: number, index: number): number[] =>
    word(table, index) === 0 ? [] : [word(table, index), ...listAt(table, index + 1)];
  const queue: number[] = [];

  const isReady = (module: number): boolean => {
    const used = new Set(listAt(module, 3));
    for (const table of used) {
      const owner = word(table, 0);
      if (owner === 0) continue;
      if (owner !== module && word(owner, 0) < word(table, 1)) return false;
      for (const next of listAt(table, 3)) used.add(next);
    }
    return true;
  };
  const initialise = (module: number, isStuck: number): void => {
    queue.splice(queue.indexOf(module), 1);
    world.store(module, 4, Progress.running);
    world.functionsByAddress.get(word(module, 2))?.call([isStuck]);
    world.store(module, 4, Progress.done);
  };
  const visit = (module: number): void => {
    if (word(module, 0) !== Progress.untouched) return;
    world.store(module, 4, Progress.walking);
    const imports = listAt(module, 4 + listAt(module, 3).length);
    for (let index = 0; index < imports.length; index += 2) {
      if (word(imports[index], 0) !== 0) visit(word(imports[index], 0));
      else world.functionsByAddress.get(word(imports[index + 1], 0))?.call([]);
    }
    world.store(module, 4, Progress.waiting);
    queue.push(module);
    for (let ready = queue.find(isReady); ready; ready = queue.find(isReady)) initialise(ready, 0);
  };
  visit(root);
  if (queue.length > 0) initialise(queue[0], 1);
  return 0;
}
