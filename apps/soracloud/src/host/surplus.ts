// The ledger reserves nothing for a process that is ending, and one may take an hour over it.
import type { Instance } from './instance.js';

/** What the processes that are ending may hold between them. */
export interface EndingRoom {
  readonly processes: number;
  readonly memoryBytes: number;
}

const MAX_ENDING_PER_SERVICE = 4;

/** Those that are ending and have no room, the latest to begin having the first claim. */
export function surplusOf(instances: Iterable<Instance>, room: EndingRoom): Instance[] {
  const ending = [...instances]
    .filter(({ retiredAtMs }) => retiredAtMs !== undefined)
    .sort((a, b) => (b.retiredAtMs ?? 0) - (a.retiredAtMs ?? 0));
  const spared: string[] = [];
  const surplus: Instance[] = [];
  let freeBytes = room.memoryBytes;
  for (const instance of ending) {
    const { service, limits } = instance.recipe.spec;
    const hasRoom =
      spared.length < room.processes &&
      limits.memoryBytes <= freeBytes &&
      spared.filter((other) => other === service).length < MAX_ENDING_PER_SERVICE;
    if (hasRoom) {
      spared.push(service);
      freeBytes -= limits.memoryBytes;
    } else {
      surplus.push(instance);
    }
  }
  return surplus;
}
