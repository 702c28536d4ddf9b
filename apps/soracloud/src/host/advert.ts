import { isDeepStrictEqual } from 'node:util';
import { tables } from '@iroha-ts/ledger';
import { advertiseSoracloudHost, type HostAdvert, withdrawSoracloudHost } from '@iroha-ts/model';
import type { PlaneContext } from '@iroha-ts/planes';
import type { HostingSettings } from '../config.js';
import { submitUntilJudged } from './submit.js';

export function advertOf(settings: HostingSettings, encryption_key: string): HostAdvert {
  const { cpu_millis, memory_bytes, storage_bytes, max_replicas: replicas } = settings;
  return {
    architecture: process.arch === 'arm64' ? 'aarch64' : 'x86_64',
    isolation: settings.driver,
    encryption_key,
    capacity: { cpu_millis, memory_bytes, storage_bytes, replicas },
  };
}

/** Keeps the ledger saying this of the host until the service drains. Without one, it withdraws. */
export function keepAdvertised(
  plane: PlaneContext,
  advert?: HostAdvert,
  onSettled?: () => void,
): Promise<void> {
  return plane.ledger.watch([tables.soracloudHosts, tables.peers], async () => {
    await advertise(plane, advert);
    onSettled?.();
  });
}

async function advertise(plane: PlaneContext, advert: HostAdvert | undefined): Promise<void> {
  const { ledger, log, signal } = plane;
  const { peer } = await plane.identity();
  const listed = await ledger.get(tables.soracloudHosts, peer);
  if (!advert) {
    if (!listed) return;
    await submitUntilJudged(plane, withdrawSoracloudHost({}), signal);
    log.info('hosting is off, so this host has withdrawn');
    return;
  }
  if (listed && isDeepStrictEqual(listed, { ...listed, ...advert })) return;
  if (!(await ledger.context()).peers.includes(peer)) {
    log.warn('this peer is not registered, so it cannot host');
    return;
  }
  await submitUntilJudged(plane, advertiseSoracloudHost(advert), signal);
  log.info({ ...advert.capacity }, 'host advertised');
}
