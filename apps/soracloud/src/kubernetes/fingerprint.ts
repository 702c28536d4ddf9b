import { createHmac, randomBytes } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ReplicaSpec } from '../driver.js';
import type { KubernetesSettings } from './settings.js';

const KEY_FILE = 'fingerprint.v1.key';
const KEY_BYTES = 32;

/** With a key that is lost or damaged, the only loss is that no pod is adopted. */
export async function loadFingerprintKey(dir: string): Promise<Buffer> {
  const file = join(dir, KEY_FILE);
  const stored = await readFile(file).catch(() => undefined);
  if (stored?.length === KEY_BYTES) return stored;
  const key = randomBytes(KEY_BYTES);
  await mkdir(dir, { recursive: true });
  await writeFile(file, key, { mode: 0o600 });
  return key;
}

/** Stands for all that a pod runs. It is keyed, so whoever reads the pod cannot guess a secret by it. */
export function fingerprintOf(
  key: Buffer,
  { image, runtime_class }: KubernetesSettings,
  spec: ReplicaSpec,
): string {
  const files = spec.files.map(({ path, content }) => [path, Buffer.from(content).toString('hex')]);
  const { lease, version, bundle, command, env, port, volumes, limits, stopGraceMs } = spec;
  const facts = [lease, version, bundle.digest, command, env, port, volumes, limits, stopGraceMs];
  const text = JSON.stringify([image, runtime_class, facts, files]);
  return createHmac('sha256', key).update(text).digest('hex');
}
