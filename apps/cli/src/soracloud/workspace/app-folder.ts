import { dirname, isAbsolute, join, normalize } from 'node:path';
import { manifestDigest, type Path, type PinPolicy } from '@iroha-ts/sorafs';
import type { AppManifest } from '@iroha-ts/soracloud';
import { type DiskFile, listFiles, locate, readPieces } from '../../sorafs/files/source-files.js';
import { type Content, contentOf } from '../../sorafs/pinning.js';
import { CliError } from '../../terminal/cli-error.js';
import type { Findings, Place } from './findings.js';
import { type Leak, LeakGuard } from './leak-guard.js';

/** A revision names its bundle by a digest that covers this, so a change would alter every one. */
const PIN_POLICY: PinPolicy = { min_replicas: 3, storage_class: 'hot', retention_epoch: 0n };
const LITTER = ['.git', '.hg', '.svn', '.DS_Store', 'Thumbs.db', 'desktop.ini'];

export interface PackedFolder {
  readonly folder: string;
  readonly files: readonly DiskFile[];
  readonly content: Content;
  readonly digest: string;
}

function isLeftOut(path: Path): boolean {
  const [folder, name = ''] = [path.at(-2), path.at(-1)];
  return LITTER.includes(name) || (folder === 'node_modules' && name === '.bin');
}

/** The files around an app's manifest, of which only those that pass the guard become public. */
export class AppFolder {
  readonly guard = new LeakGuard();

  constructor(
    readonly manifestFile: string,
    readonly manifest: AppManifest,
    readonly findings: Findings,
  ) {}

  at(field: string): Place {
    return { file: this.manifestFile, field };
  }

  /** A manifest that was written on Windows may have backslashes. */
  pathOf(stated: string): string {
    const path = stated.trim().replaceAll('\\', '/');
    return isAbsolute(path) ? normalize(path) : join(dirname(this.manifestFile), path);
  }

  /** For a file whose content goes on the ledger. False if it must not. */
  async checkPublicFile(file: string): Promise<boolean> {
    const location = await locate(file);
    if (location === undefined) return true;
    return this.judge(file, await this.guard.inspect({ path: [], location }, readPieces(location)));
  }

  /** Undefined if the folder cannot be read. */
  pack(folder: string, namedAt: Place): Promise<PackedFolder | undefined> {
    return this.findings.attempt(namedAt, async () => {
      const files = await listFiles(folder, isLeftOut);
      if (files[0]?.path.length === 0) throw new CliError('bad_file', `${folder} is not a folder`);
      for (const file of files) {
        this.judge(join(folder, ...file.path), await this.guard.inspect(file, file.read()));
      }
      const content = await contentOf(files, PIN_POLICY);
      return { folder, files, content, digest: manifestDigest(content.manifest) };
    });
  }

  private judge(file: string, leak: Leak | undefined): boolean {
    if (leak === undefined) return true;
    const isListed = this.manifest.public_files.some((each) => this.pathOf(each) === file);
    if (leak.isGuess && isListed) return true;
    const advice = leak.isGuess ? "; move it, or list it in the app's public_files" : '';
    this.findings.problem({ file, field: '' }, `it ${leak.reason}, and would be public${advice}`);
    return false;
  }
}
