import {
  addScrapedGauge,
  ConfigError,
  ExitCode,
  OutageLog,
  retry,
  type ServiceContext,
} from '@iroha-ts/platform';
import type { BlobStore } from './blob-store.js';
import type { StorageConfig } from './storage-section.js';
import { VolumeStore } from './volume-store.js';

/** The store that the settings name. The service is not ready until it has opened. */
export function openBlobStore(config: StorageConfig, context: ServiceContext): BlobStore {
  const store = new VolumeStore(config.path, config.max_bytes);
  addScrapedGauge(context.metrics, {
    name: 'plane_stored_bytes',
    help: "Bytes in this plane's blob store",
    read: () => store.space.usage.bytes,
  });
  addScrapedGauge(context.metrics, {
    name: 'plane_stored_blobs',
    help: "Blobs in this plane's blob store",
    read: () => store.space.usage.blobs,
  });

  const outage = new OutageLog(context.log, 'storage');
  let isOpen = false;
  context.readiness.add('storage', () => (isOpen ? undefined : (outage.problem ?? 'opening')));
  retry(() => store.open(), {
    signal: context.signal,
    retryable: (error) => !(error instanceof ConfigError),
    onFailure: outage.failed,
    maxDelayMs: 5000,
  }).then(
    () => {
      isOpen = true;
      outage.succeeded();
    },
    (error: unknown) => {
      if (error instanceof ConfigError)
        context.fatal(error.code, error.message, ExitCode.configuration);
    },
  );
  return store;
}
