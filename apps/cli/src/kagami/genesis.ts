import { writeFileSync } from 'node:fs';
import { decodeText, fromHex } from '@iroha-ts/codec';
import {
  type HashAlgorithm,
  parseAlgorithm,
  parsePublicKey,
  type PrivateKey,
} from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  formatManifest,
  generateManifest,
  type GenesisManifest,
  parseManifest,
  signManifest,
  TEST_GENESIS_KEY,
  type TopologyEntry,
  withTopology,
} from '@iroha-ts/genesis';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { inform } from '../terminal/output.js';
import { type KeyFlags, keyFromFlags } from './keys.js';
import { type NposFlags, nposOf } from './npos-flags.js';

export interface GenerateFlags extends NposFlags {
  readonly genesisPublicKey?: string;
  readonly ivmDir?: string;
  readonly chainId?: string;
  readonly chainDiscriminant?: number;
  readonly defaultHash?: HashAlgorithm;
  readonly allowedSigning?: readonly string[];
}

export interface SignFlags extends KeyFlags {
  readonly privateKeyFile?: string;
  readonly publicKey?: string;
  readonly peerPop?: readonly string[];
  readonly consensusMode?: GenesisManifest['consensus_mode'];
  readonly outFile?: string;
}

export function generate(template: 'default' | 'empty', flags: GenerateFlags): void {
  const { genesisPublicKey = TEST_GENESIS_KEY.publicKey, allowedSigning = [] } = flags;
  const base = generateManifest({
    template,
    genesisPublicKey: reading('--genesis-public-key', () => parsePublicKey(genesisPublicKey)),
    chain: flags.chainId?.trim(),
    chainDiscriminant: flags.chainDiscriminant,
    npos: nposOf(template, flags),
  });
  const added = reading('--allowed-signing', () => allowedSigning.map(parseAlgorithm));
  const text = formatManifest({
    ...base,
    ivm_dir: flags.ivmDir,
    crypto: {
      default_hash: flags.defaultHash ?? base.crypto.default_hash,
      allowed_signing: [...new Set([...base.crypto.allowed_signing, ...added])],
    },
  });
  // Read back, so that flags which contradict one another are refused now and not at signing.
  parseManifest(Buffer.from(text));
  process.stdout.write(`${text.trimEnd()}\n`);
  if (template === 'default' && genesisPublicKey !== TEST_GENESIS_KEY.publicKey) {
    inform(
      "This template gives every permission to a public test key. Start a real chain from 'empty'.",
    );
  }
}

async function genesisKey(flags: SignFlags): Promise<PrivateKey> {
  const file = flags.privateKeyFile;
  const privateKey = file === undefined ? flags.privateKey : decodeText(await readInputFile(file));
  if (privateKey === undefined && flags.seed === undefined) {
    throw new CliError('bad_argument', 'give --private-key, --private-key-file or --seed');
  }
  const key = keyFromFlags({ ...flags, privateKey });
  const { publicKey } = nativeCrypto.signer(key);
  if (reading('--public-key', () => parsePublicKey(flags.publicKey ?? publicKey)) !== publicKey) {
    const message = `--public-key does not belong to the private key, whose public key is ${publicKey}`;
    throw new CliError('bad_argument', message);
  }
  return key;
}

function parsePeerPop(text: string): TopologyEntry {
  const [key = '', pop, extra] = text.split('=');
  if (pop === undefined || extra !== undefined) throw new Error('expected <public key>=<hex>');
  return { peer: parsePublicKey(key), pop: fromHex(pop.trim()) };
}

function withPeers(manifest: GenesisManifest, peers: readonly TopologyEntry[]): GenesisManifest {
  if (peers.length === 0) return manifest;
  const all = [...manifest.transactions.flatMap(({ topology }) => topology), ...peers];
  return withTopology(manifest, [...new Map(all.map((entry) => [entry.peer, entry])).values()]);
}

export async function sign(file: string, flags: SignFlags): Promise<void> {
  const { outFile } = flags;
  if (outFile === undefined && process.stdout.isTTY) {
    throw new CliError(
      'bad_argument',
      'the block is binary; give --out-file or redirect the output',
    );
  }
  const key = await genesisKey(flags);
  const peers = reading('--peer-pop', () => (flags.peerPop ?? []).map(parsePeerPop));
  const content = await readInputFile(file);
  const { bytes, hash, publicKey } = reading(file, () => {
    const manifest = withPeers(parseManifest(content), peers);
    const consensus_mode = flags.consensusMode ?? manifest.consensus_mode;
    return signManifest({ ...manifest, consensus_mode }, key, nativeCrypto);
  });
  if (outFile === undefined) process.stdout.write(bytes);
  else reading('--out-file', () => writeFileSync(outFile, bytes));
  inform(`Genesis block ${hash}, signed by ${publicKey}`);
}
