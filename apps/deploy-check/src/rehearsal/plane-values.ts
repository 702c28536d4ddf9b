import type { Values } from '../helm.js';

/** The peers that run the planes. The upgrade restarts all of the first, and the second is restored. */
export const PLANE_PEERS = ['peer1', 'peer2'] as const;
export const SITE_SUFFIX = 'gw.example.org';
/** What the resolvers answer with. Nothing dials it. */
export const SITE_ADDRESS = '192.0.2.10';

export const NO_PLANES = {
  sorafs: { enabled: false },
  da: { enabled: false },
  soradns: { enabled: false },
  soracloud: { enabled: false },
};

/**
 * Two peers are enough to replicate. One keeps its files in S3 and hosts services, and one has an
 * unattested resolver.
 */
export function planeValues(bucketUrl: string): Values {
  const on = { enabled: true };
  const s3 = { url: bucketUrl, credentialsSecret: 'own-s3' };
  return {
    ...NO_PLANES,
    sites: { suffixes: [SITE_SUFFIX], addresses: [SITE_ADDRESS], ingress: on },
    // A challenge of a stopped peer would make blocks, and the restore counts them.
    settings: { sorafs: { unreachable_after_ms: 3_600_000 } },
    peers: {
      peer1: { sorafs: { ...on, s3 }, da: on, soradns: on, soracloud: { ...on, hosting: on } },
      peer2: {
        sorafs: on,
        da: { ...on, mountInMaintenance: true },
        soradns: on,
        soracloud: on,
        settings: { soradns: { resolver_id: 'ab'.repeat(32) } },
      },
    },
  };
}
