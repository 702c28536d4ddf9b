import { tables } from '@iroha-ts/ledger';
import { definePlane, openBlobStore, type PlaneContext, requireKnownStore } from '@iroha-ts/planes';
import { addScrapedGauge, errorMessage, retry, runTogether, sleep } from '@iroha-ts/platform';
import { sorafsConfig } from './config.js';
import { Content } from './content.js';
import { type HandlerParts, internalHandlers, peerHandlers } from './handlers.js';
import { Holdings } from './holdings.js';
import { Keeper } from './keeper.js';
import { Lookout } from './lookout.js';
import { sorafsMetrics } from './metrics.js';
import { Prover } from './prover.js';
import { Registry } from './registry.js';
import { Room } from './room.js';
import { Sources } from './sources.js';
import { Tokens } from './tokens.js';
import { Uploads } from './upload.js';

const PINGS_PER_WAIT = 4;

export const sorafsService = definePlane({
  name: 'sorafs',
  config: sorafsConfig,
  checkStored: ({ sorafs }) => requireKnownStore(sorafs.storage.path),
  create({ sorafs: settings }, plane) {
    const { ledger, log, signal } = plane;
    const holdings = new Holdings(openBlobStore(settings.storage, plane));
    plane.readiness.add('archives', () => (holdings.isOpen ? undefined : 'listing them'));
    const registry = new Registry(plane, settings.capacity_bytes);
    const metrics = sorafsMetrics(plane.metrics);
    const sources = new Sources(plane, registry, metrics);
    const room = new Room(holdings, settings.capacity_bytes);
    const core = { holdings, room, registry, sources, metrics, signal };
    const keeper = new Keeper(core, log);
    const prover = new Prover(core, log);
    const lookout = new Lookout(registry, sources, settings.unreachable_after_ms);
    const parts: HandlerParts = {
      ...{ ...core, keeper, prover },
      content: new Content({ ...core, onDamage: (digest) => keeper.suspect(digest) }),
      uploads: new Uploads(core),
      tokens: new Tokens(plane, registry, settings.tokens),
    };
    addGauges(plane, parts);

    const run = async (): Promise<void> => {
      const onFailure = (error: unknown): void =>
        log.warn({ cause: errorMessage(error) }, 'the store cannot be listed');
      await retry(() => holdings.open(), { signal, onFailure, maxDelayMs: 10_000 });
      const pingMs = settings.unreachable_after_ms / PINGS_PER_WAIT;
      await runTogether(signal, [
        ledger.watch([tables.pins, tables.providers, tables.peers], () => registry.join()),
        ledger.watch([tables.orders], () => keeper.takeOrders()),
        ledger.watch([tables.pins, tables.orders, tables.providers], () => keeper.survey()),
        ledger.watch([tables.challenges], () => prover.takeChallenges()),
        every(plane, pingMs, 'watching other providers', () => lookout.look()),
        every(plane, settings.scrub_interval_ms, 'scrubbing', () => keeper.scrub()),
      ]);
      await Promise.all([keeper.jobs.finish(), prover.jobs.finish()]);
    };
    return { internal: [internalHandlers(parts)], peers: [peerHandlers(parts)], run };
  },
});

async function every(
  { signal, log }: PlaneContext,
  pauseMs: number,
  what: string,
  work: () => Promise<void>,
): Promise<void> {
  await sleep(pauseMs, signal);
  while (!signal.aborted) {
    await work().catch((error: unknown) => {
      if (!signal.aborted) log.warn({ cause: errorMessage(error) }, `${what} failed`);
    });
    await sleep(pauseMs, signal);
  }
}

function addGauges({ metrics }: PlaneContext, { holdings, room, keeper }: HandlerParts): void {
  const gauge = (name: string, help: string, read: () => number): void =>
    addScrapedGauge(metrics, { name, help, read });
  gauge('sorafs_capacity_bytes', 'What this provider offers to hold', () => room.capacityBytes);
  gauge('sorafs_used_bytes', 'The size of the archives that it holds', () => holdings.usedBytes);
  gauge('sorafs_archives', 'How many archives it holds', () => holdings.count);
  gauge('sorafs_short_pins', 'Active pins below their min_replicas', () => keeper.shortPins);
  gauge('sorafs_archive_jobs', 'Archives to fetch, repair or collect', () => keeper.jobs.depth);
}
