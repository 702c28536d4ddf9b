import { appendFileSync, renameSync, statSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { makeOwnFolder } from './host-folder.js';

/** What replicas print: `<service>.log`, and before it `<service>.log.1`, each of a bounded size. */
export class OutputLogs {
  constructor(
    private readonly dir: string,
    private readonly maxBytes: number,
  ) {}

  open(): Promise<void> {
    return makeOwnFolder(this.dir);
  }

  write(service: string, output: Uint8Array): void {
    const path = join(this.dir, `${service}.log`);
    const bytes = output.subarray(-this.maxBytes);
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (size + bytes.length > this.maxBytes) renameSync(path, `${path}.1`);
      appendFileSync(path, bytes, { mode: 0o600 });
    } catch {
      // A full disk loses output, and must not end the replica.
    }
  }

  /** A line of the host's own, between what the replicas print. */
  note(service: string, text: string): void {
    this.write(service, Buffer.from(`--- ${new Date().toISOString()} ${text}\n`));
  }

  async keepOnly(services: ReadonlySet<string>): Promise<void> {
    for (const name of await readdir(this.dir)) {
      const [, service] = /^(.+)\.log(\.1)?$/.exec(name) ?? [];
      if (service !== undefined && !services.has(service)) await rm(join(this.dir, name));
    }
  }
}
