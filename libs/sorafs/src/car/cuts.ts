import { Boundary } from '../chunker/chunker.js';
import type { ChunkProfile } from '../chunker/profile.js';
import type { FileOutline } from '../plan/plan.js';
import { invalid } from './walk.js';

/** Finds which chunker cut an archive, whose chunks come before it says where its files end. */
export class CutCheck {
  /** For each profile that still fits, the chunks in which it finds no cut. Each must end a file. */
  private readonly uncut: Map<ChunkProfile, number[]>;

  constructor(private readonly profiles: readonly ChunkProfile[]) {
    this.uncut = new Map(profiles.map((profile) => [profile, []]));
  }

  add(bytes: Uint8Array, index: number): void {
    for (const [profile, uncut] of this.uncut) {
      const cut = new Boundary(profile).findIn(bytes);
      if (cut === undefined) uncut.push(index);
      else if (cut < bytes.length) this.uncut.delete(profile);
    }
    if (this.uncut.size === 0) throw this.misfit();
  }

  profileFor(files: readonly FileOutline[]): ChunkProfile {
    let end = 0;
    const lastChunks = new Set(files.map(({ chunkCount }) => (end += chunkCount) - 1));
    for (const [profile, uncut] of this.uncut) {
      if (uncut.every((index) => lastChunks.has(index))) return profile;
    }
    throw this.misfit();
  }

  private misfit(): Error {
    const handles = this.profiles.map(({ handle }) => handle).join(' or ');
    return invalid(`its chunks are not cut where ${handles} cuts`);
  }
}
