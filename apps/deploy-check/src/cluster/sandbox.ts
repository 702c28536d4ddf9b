import { chmodSync, chownSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { IVolume } from 'kubernetes-models/v1';
import type { Image } from '../image.js';
import type { PodPlan } from '../manifest.js';
import type { ObjectStore } from './object-store.js';

export interface SandboxInputs {
  readonly plan: PodPlan;
  readonly image: Image;
  readonly objects: ObjectStore;
  /** The pod's own folder, and the one that holds every claim. */
  readonly root: string;
  readonly claims: string;
  readonly ip: string;
}

/**
 * A container's volumes and environment on this machine. Only two things change from what the chart
 * rendered: mount paths become folders, and 0.0.0.0 and 127.0.0.1 the pod's own address.
 */
export class Sandbox {
  readonly env: Record<string, string>;
  private readonly mounts = new Map<string, string>();

  constructor(private readonly inputs: SandboxInputs) {
    const { plan, root, claims, image } = inputs;
    const mounted = (plan.container.volumeMounts ?? []).map(({ name, mountPath }) => {
      const volume = plan.spec.volumes?.find((each) => each.name === name);
      // A volume that the pod does not declare comes from its StatefulSet's template.
      const claim = volume
        ? volume.persistentVolumeClaim?.claimName
        : `${name}-${plan.owner.metadata.name}-0`;
      const folder = claim === undefined ? join(root, mountPath) : join(claims, claim);
      this.mounts.set(mountPath, folder);
      mkdirSync(folder, { recursive: true });
      const { uid, gid = -1 } = image.account;
      if (claim !== undefined && uid !== undefined) chownSync(folder, uid, gid);
      return { volume, folder };
    });
    for (const { volume, folder } of mounted) if (volume) this.fill(folder, volume);
    // A hosted pod's gate has left it a script, which names paths and addresses as a command does.
    const [shell, script] = (plan.container.command ?? []).map((word) => this.localize(word));
    if (plan.spec.initContainers && shell === '/bin/sh' && script) {
      writeFileSync(script, this.localize(readFileSync(script, 'utf8')));
    }
    this.env = this.environment();
  }

  localize(text: string): string {
    const paths = text.replace(/(?<![\w/.-])\/[\w/.-]+/g, (path) => {
      const mount = [...this.mounts].find(([at]) => path === at || path.startsWith(`${at}/`));
      return mount ? mount[1] + path.slice(mount[0].length) : path;
    });
    return paths.replace(/\b(0\.0\.0\.0|127\.0\.0\.1)\b/g, this.inputs.ip);
  }

  private fill(folder: string, volume: IVolume): void {
    const { objects, image } = this.inputs;
    const { projected, secret, configMap } = volume;
    const sources = projected?.sources ?? [
      { configMap, secret: secret && { ...secret, name: secret.secretName } },
    ];
    for (const source of sources) {
      const reference = source.secret ?? source.configMap;
      if (reference === undefined) continue;
      const files = objects.files(source.secret ? 'Secret' : 'ConfigMap', reference.name);
      const items = reference.items ?? [...files.keys()].map((key) => ({ key, path: key }));
      for (const { key, path } of items) {
        const bytes = files.get(key);
        if (bytes === undefined) throw new Error(`${reference.name ?? ''} has no ${key}`);
        const file = join(folder, path);
        writeFileSync(file, source.secret ? bytes : this.localize(bytes.toString()), {
          mode: 0o600,
        });
        if (image.account.gid === undefined) continue;
        // As under `fsGroup`: root owns the file, and the pod's group may read it.
        chownSync(file, 0, image.account.gid);
        chmodSync(file, (projected ?? secret ?? configMap)?.defaultMode ?? 0o644);
      }
    }
  }

  private environment(): Record<string, string> {
    const { plan, objects, image } = this.inputs;
    const env: Record<string, string> = { ...image.env };
    for (const { configMapRef } of plan.container.envFrom ?? []) {
      for (const [name, value] of objects.files('ConfigMap', configMapRef?.name)) {
        env[name] = this.localize(value.toString());
      }
    }
    for (const { name, value = '', valueFrom } of plan.container.env ?? []) {
      const { name: secret = '', key } = valueFrom?.secretKeyRef ?? {};
      env[name] = key === undefined ? this.localize(value) : objects.secretText(secret, key);
    }
    return env;
  }
}
