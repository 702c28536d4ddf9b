import { DaPeerService, DaService } from '@iroha-ts/contracts';
import { tables } from '@iroha-ts/ledger';
import { definePlane, KeyLocks, openBlobStore, requireKnownStore } from '@iroha-ts/planes';
import { implement } from '@iroha-ts/platform';
import { BlobReader } from './blob-reader.js';
import { daConfig } from './config.js';
import { peerHandlers, toriiHandlers } from './handlers.js';
import { HeavyWork } from './heavy-work.js';
import { Ingest } from './ingest.js';
import { Keeper } from './keeper.js';
import { DaMetrics } from './metrics.js';
import { Records } from './records.js';
import { Ring } from './ring.js';
import { ShardStore } from './shard-store.js';
import { Sweeper } from './sweeper.js';

export const daService = definePlane({
  name: 'da',
  config: daConfig,
  checkStored: ({ da }) => requireKnownStore(da.storage.path),
  create({ da: settings }, plane) {
    const metrics = new DaMetrics(plane.metrics);
    const store = new ShardStore(openBlobStore(settings.storage, plane));
    const ring = new Ring(plane, settings.peer_lost_after_ms);
    const heavy = new HeavyWork();
    plane.onClose(() => heavy.close());
    const reader = new BlobReader(store, ring, heavy, metrics);
    const records = new Records(plane.ledger);
    const modules = { metrics, store, ring, heavy, reader, records, locks: new KeyLocks() };
    const keeper = new Keeper(modules);
    const { governance_key: secret, governance_key_label: label = null } = settings;
    const ingest = new Ingest(plane, secret && { secret, label }, keeper, modules);
    const sweeper = new Sweeper(plane, settings, keeper, modules);
    return {
      internal: [implement(DaService, toriiHandlers(ingest, modules))],
      peers: [implement(DaPeerService, peerHandlers(keeper, modules))],
      run: () =>
        plane.ledger.watch([tables.serviceKeys], () => sweeper.sweep(), {
          everyMs: settings.sweep_interval_ms,
        }),
    };
  },
});
