import { existsSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { NewSecretData, SecretData, SecretStore } from './secret-store.js';

/** The group may read these, because Postgres and NATS run under other accounts. */
const FOR_BACKENDS = ['postgres_password', 'nats_password'];

/** A folder for each Secret. */
export class FolderStore implements SecretStore {
  constructor(private readonly root: string) {}

  async read(name: string): Promise<SecretData | undefined> {
    const folder = join(this.root, name);
    if (!existsSync(folder)) return undefined;
    const read = async (key: string): Promise<[string, Uint8Array]> => [
      key,
      await readFile(join(folder, key)),
    ];
    return Object.fromEntries(await Promise.all((await readdir(folder)).map(read)));
  }

  create(name: string, data: NewSecretData): Promise<void> {
    const folder = join(this.root, name);
    return this.withDraft(data, (draft) =>
      rename(draft, folder).catch((error: unknown) => {
        if (!existsSync(folder)) throw error;
      }),
    );
  }

  replace(name: string, data: NewSecretData): Promise<void> {
    return this.withDraft(data, async (draft) => {
      for (const key of Object.keys(data))
        await rename(join(draft, key), join(this.root, name, key));
    });
  }

  private async withDraft(
    data: NewSecretData,
    use: (draft: string) => Promise<void>,
  ): Promise<void> {
    await mkdir(this.root, { recursive: true, mode: 0o750 });
    const draft = await mkdtemp(join(this.root, '.draft-'));
    try {
      await chmod(draft, 0o750);
      for (const [key, value] of Object.entries(data)) {
        const mode = FOR_BACKENDS.includes(key) ? 0o640 : 0o600;
        await writeFile(join(draft, key), value, { mode, flush: true });
      }
      await use(draft);
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }
}
