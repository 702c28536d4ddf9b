import { writeFileSync } from 'node:fs';
import { fromJson, isJsonObject, type JsonValue, parseJsonFile } from '@iroha-ts/codec';
import { algorithmOf, parsePublicKey, type PublicKey } from '@iroha-ts/crypto';
import {
  formatManifest,
  generateManifest,
  parseManifest,
  TEST_GENESIS_KEY,
} from '@iroha-ts/genesis';
import { migrateGenesis, v2 } from '@iroha-ts/iroha2';
import { DEFAULT_CHAIN_DISCRIMINANT } from '@iroha-ts/model';
import { reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { inform, oneLine } from '../terminal/output.js';

export interface MigrateFlags {
  readonly outFile?: string;
  readonly genesisPublicKey?: string;
  readonly chainDiscriminant?: number;
}

/** An account id of Iroha 2's genesis domain, alone or at the end of an asset id. */
const GENESIS_ACCOUNT = /(?<=^|#)[0-9a-f]{70,200}(?=@genesis\s*$)/i;

function mapGenesisKeys(json: JsonValue, change: (key: string) => string): JsonValue {
  if (typeof json === 'string') return json.replace(GENESIS_ACCOUNT, change);
  if (Array.isArray(json)) return json.map((each: JsonValue) => mapGenesisKeys(each, change));
  if (!isJsonObject(json)) return json;
  return Object.fromEntries(
    Object.entries(json).map(([name, member]) => [name, mapGenesisKeys(member, change)]),
  );
}

function signerNotes(named: ReadonlySet<PublicKey>, signer: PublicKey | undefined): string[] {
  return [...named].map((key) =>
    signer === undefined || signer === key
      ? `it names ${key}@genesis, so sign it with that key`
      : `the genesis key ${key} is now ${signer}`,
  );
}

/** The new manifest's text, and what changed. */
export function migrateText(
  content: Uint8Array,
  flags: MigrateFlags,
): { text: string; changes: string[] } {
  const { genesisPublicKey, chainDiscriminant = DEFAULT_CHAIN_DISCRIMINANT } = flags;
  const signer =
    genesisPublicKey === undefined
      ? undefined
      : reading('--genesis-public-key', () => parsePublicKey(genesisPublicKey));
  const named = new Set<PublicKey>();
  const json = mapGenesisKeys(parseJsonFile(content), (key) => {
    named.add(parsePublicKey(key));
    return signer ?? key;
  });
  if (isJsonObject(json) && 'transactions' in json) {
    throw new Error(
      "it has transactions, so it is not Iroha 2's genesis.json and needs no migration",
    );
  }
  const raw = fromJson(v2.RawGenesisTransaction, json, v2.JSON_CONTEXT);
  const { chain, parameters, instructions, peers, accountKeys, changes } = migrateGenesis(raw, {
    chainDiscriminant,
  });
  const base = generateManifest({
    template: 'empty',
    genesisPublicKey: signer ?? [...named][0] ?? TEST_GENESIS_KEY.publicKey,
    chain,
    chainDiscriminant,
    crypto: { allowed_signing: accountKeys.map(algorithmOf) },
  });
  const text = formatManifest({
    ...base,
    transactions: [
      { parameters, instructions, topology: peers.map((peer) => ({ peer, pop: null })) },
    ],
  });
  // Read back, so that what a manifest cannot hold is refused now and not at signing.
  parseManifest(Buffer.from(text));
  return {
    text: `${text.trimEnd()}\n`,
    changes: [
      ...changes,
      ...signerNotes(named, signer),
      `accounts may use ${base.crypto.allowed_signing.join(', ')} keys`,
      "a domain's owner has no power over the accounts and definitions in it",
      'the genesis key cannot act after the first block, so hand over whatever it registers',
      ...(peers.length === 0 ? ['it has no validator: give --peer-pop when signing'] : []),
    ],
  };
}

export async function migrate(file: string, flags: MigrateFlags): Promise<void> {
  const content = await readInputFile(file);
  const { text, changes } = reading(file, () => migrateText(content, flags));
  const { outFile } = flags;
  if (outFile === undefined) process.stdout.write(text);
  else reading('--out-file', () => writeFileSync(outFile, text));
  inform('Migrated, with these changes:');
  for (const change of changes) inform(`- ${oneLine(change)}`);
}
