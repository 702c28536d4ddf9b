import { addScrapedGauge, ConfigError, ExitCode, OutageLog, retry } from '@iroha-ts/platform';
import type { PlaneContext } from '../define-plane.js';
import type { BlobStore } from './blob-store.js';
import { S3Store } from './s3-store.js';
import type { StorageConfig } from './storage-section.js';
import { VolumeStore } from './volume-store.js';

/** The store that the settings name. The service is not ready until it has opened. */
export function openBlobStore(config: StorageConfig, context: PlaneContext): BlobStore {
  const { path, max_bytes, s3 } = config;
  // Planes may share a bucket, and each deletes what it does not know.
  const bucket = s3 && { ...s3, prefix: `${s3.prefix}${context.name}/` };
  const store = bucket
    ? new S3Store(path, bucket, context.signal, max_bytes)
    : new VolumeStore(path, max_bytes);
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
  if (max_bytes !== undefined) {
    addScrapedGauge(context.metrics, {
      name: 'plane_store_limit_bytes',
      help: "The most that this plane's blob store may hold",
      read: () => max_bytes,
    });
  }

  const outage = new OutageLog(context.log, 'storage');
  let isOpen = false;
  context.readiness.add('storage', () => (isOpen ? undefined : (outage.problem ?? 'opening')));
  retry(() => context.peerStarted.then(() => store.open()), {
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
