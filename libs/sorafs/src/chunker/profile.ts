import { quote } from '@iroha-ts/codec';
import { SorafsError } from '../errors.js';

export interface ChunkProfile {
  readonly id: number;
  readonly name: string;
  readonly handle: string;
  readonly aliases: readonly string[];
  /** Every chunk but a file's last is longer than this. */
  readonly minSize: number;
  /** Manifests record it, but it plays no part in cutting. */
  readonly targetSize: number;
  readonly maxSize: number;
  readonly breakMask: number;
}

export const PROFILE_NAMESPACE = 'sorafs';
export const PROFILE_VERSION = '1.0.0';

function identity(id: number): Pick<ChunkProfile, 'id' | 'name' | 'handle' | 'aliases'> {
  const name = `sf${id}`;
  const handle = `${PROFILE_NAMESPACE}.${name}@${PROFILE_VERSION}`;
  return { id, name, handle, aliases: [handle, `${PROFILE_NAMESPACE}-${name}`] };
}

export const SF1: ChunkProfile = {
  ...identity(1),
  minSize: 65_536,
  targetSize: 262_144,
  maxSize: 524_288,
  breakMask: 0xffff,
};

export const SF2: ChunkProfile = {
  ...identity(2),
  minSize: 32_768,
  targetSize: 131_072,
  maxSize: 393_216,
  breakMask: 0x7fff,
};

export const PROFILES: readonly ChunkProfile[] = [SF1, SF2];
export const MAX_CHUNK_BYTES: number = Math.max(...PROFILES.map(({ maxSize }) => maxSize));

/** Takes a handle, an alias or a bare name such as `sf1`. */
export function findProfile(text: string): ChunkProfile {
  const wanted = text.trim().toLowerCase();
  const profile = PROFILES.find(({ name, aliases }) => [name, ...aliases].includes(wanted));
  if (profile) return profile;
  const known = PROFILES.map(({ handle }) => handle).join(' or ');
  throw new SorafsError('unsupported_chunker', `unknown chunker ${quote(text)}; expected ${known}`);
}
