import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseJsonFile } from '@iroha-ts/codec';
import { errorMessage, LocalnetError } from '../errors.js';
import type { PlaneName } from './shape.js';

export const DESCRIPTION_FILE = 'network.json';
export const CLIENT_CONFIG_FILE = 'client.toml';

export interface PeerDescription {
  readonly name: string;
  readonly role: 'validator' | 'observer';
  readonly public_key: string;
  /** The key's proof of possession, in hex, as `iroha ledger peer register` takes it. */
  readonly pop: string;
  readonly torii_urls: readonly [string, ...string[]];
  /** Where other peers dial. */
  readonly network_address: string;
  readonly admin_urls: Readonly<
    Record<'sumeragi' | 'executor' | 'kura', string> & Partial<Record<PlaneName, string>>
  >;
  /** Where its resolver answers over UDP and TCP. Absent without the planes. */
  readonly dns_address?: string;
  /** Where it answers DNS over HTTP/2, in the clear. */
  readonly doh_address?: string;
}

export interface AccountDescription {
  readonly id: string;
  readonly public_key: string;
  readonly private_key: string;
}

/** `network.json`: what a script needs to use a local network. Fields are only ever added. */
export interface NetworkDescription {
  readonly version: 1;
  readonly chain: string;
  readonly chain_discriminant: number;
  readonly peers: readonly PeerDescription[];
  readonly accounts: Readonly<Record<'alice' | 'bob', AccountDescription>>;
  /** The address of `rose#wonderland.universal`. */
  readonly rose: string;
}

export function readDescription(dir: string): NetworkDescription {
  const path = join(dir, DESCRIPTION_FILE);
  try {
    return parseJsonFile(readFileSync(path)) as unknown as NetworkDescription;
  } catch (error) {
    throw new LocalnetError('bad_folder', `cannot read ${path}: ${errorMessage(error)}`);
  }
}
