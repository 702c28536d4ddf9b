import { createCipheriv, createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { registerPin } from '@iroha-ts/model';
import { buildManifest, encodeManifest, manifestDigest, packInMemory } from '@iroha-ts/sorafs';
import { waitFor } from '@iroha-ts/testing';

/** The same bytes for the same seed, with no pattern for the chunker to repeat. */
export function noise(seed, length) {
  const key = createHash('sha256').update(seed).digest();
  return createCipheriv('aes-256-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(length));
}

export async function packed(files, policy = {}) {
  const archive = await packInMemory(files);
  const pinPolicy = { min_replicas: 1, storage_class: 'hot', retention_epoch: 0n, ...policy };
  const manifest = encodeManifest(buildManifest(archive, pinPolicy));
  const digest = manifestDigest(manifest);
  return { ...archive, manifest, digest, register: registerPin(manifest, archive) };
}

/** Registers and uploads, and waits for the replicas. */
export async function pinned(client, files, policy = {}) {
  const content = await packed(files, policy);
  await client.execute([content.register]);
  await client.sorafs.upload(content.digest, content.car);
  const replicas = policy.min_replicas ?? 1;
  return { ...content, pin: await client.sorafs.waitForReplicas(content.digest, { replicas }) };
}

export const storeOf = (network, peer) => join(network.dir, `peer${peer}`, 'sorafs');

/** Every file of a peer's store, staged ones too. */
export function storedFiles(network, peer) {
  return readdirSync(storeOf(network, peer), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

export const chunkFile = (network, peer, { digest, plan }, index = 0) =>
  join(storeOf(network, peer), 'blobs', 'chunks', digest, plan.chunks[index].digest);

/** Flips one bit. Gives a function that tells whether the file is as it was. */
export function corrupt(file) {
  const good = readFileSync(file);
  writeFileSync(file, Buffer.concat([Buffer.of(good[0] ^ 1), good.subarray(1)]));
  return () => readFileSync(file).equals(good);
}

/** Opens a challenge that samples every leaf of small content, and gives it once it is closed. */
export async function challenged(client, digest, provider_id, reason) {
  const value = { digest, provider_id, samples: 128, reason };
  await client.execute([{ kind: 'ChallengeProvider', value }]);
  return waitFor(async () => {
    const { items } = await client.list('challenges', { where: { digest, provider_id } });
    return items.find((it) => it.reason === reason && it.status !== 'Open');
  }, `the end of the challenge "${reason}"`);
}

export const retire = ({ digest }) => ({
  kind: 'RetirePinManifest',
  value: { digest, owner: null, reason: null },
});
