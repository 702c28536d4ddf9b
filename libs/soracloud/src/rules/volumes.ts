import { quote } from '@iroha-ts/codec';
import type { LeaseVolume } from '@iroha-ts/model';
import { leaseVolumeVariables } from '../lease-volumes.js';
import { MAX_RESOURCE_BYTES } from './container.js';
import type { Findings, ManifestPair } from './findings.js';
import { absolutePathProblem, isWithin } from './paths.js';

/** A host puts the bundle, its own programs and the service's bindings there. */
const RESERVED_FOLDERS = 'app bin dev etc lease lib lib32 lib64 proc run sbin sys tmp usr'
  .split(' ')
  .map((name) => `/${name}`);

const isRoot = ({ kind }: LeaseVolume): boolean => kind === 'PersistentRootLeaseVolume';
const pathAt = (at: number): string => `service.lease_volumes[${at}]`;

/** Of a hosted service. */
export function checkVolumes({ container, service }: ManifestPair, found: Findings): void {
  const volumes = service.lease_volumes;
  const roots = volumes.filter(isRoot).length;
  if (roots !== 1) {
    const message = `an HttpService needs exactly one PersistentRootLeaseVolume, mounted at "/", and has ${roots}`;
    found.add('service.lease_volumes', message);
  }
  if (service.replicas > 1 && container.capabilities.allow_state_writes && volumes.every(isRoot)) {
    found.add(
      'service.lease_volumes',
      'a replicated service with allow_state_writes needs a ServiceLeaseVolume or a ConfidentialLeaseVolume',
    );
  }
  found.distinct(
    (at) => `${pathAt(at)}.volume_name`,
    volumes.map(({ volume_name }) => leaseVolumeVariables(volume_name).dir),
  );
  volumes.forEach((volume, at) => {
    found.range(`${pathAt(at)}.max_total_bytes`, volume.max_total_bytes, 1, MAX_RESOURCE_BYTES);
    found.add(`${pathAt(at)}.mount_path`, mountProblem(volume, volumes.toSpliced(at, 1)));
  });
}

function mountProblem(volume: LeaseVolume, others: readonly LeaseVolume[]): string | undefined {
  const path = volume.mount_path;
  if (isRoot(volume)) {
    return path === '/' ? undefined : `the root volume is mounted at "/", not at ${quote(path)}`;
  }
  if (path === '/') return 'only the PersistentRootLeaseVolume is mounted at "/"';
  const reserved = RESERVED_FOLDERS.find((folder) => isWithin(path, folder));
  if (reserved !== undefined) return `${reserved} is the host's; mount it under /var or /data`;
  const outer = others.find((other) => !isRoot(other) && isWithin(path, other.mount_path));
  if (outer) return `${quote(path)} is within the volume ${outer.volume_name}`;
  return absolutePathProblem(path);
}
