import { fromHex } from '@iroha-ts/codec';
import { parsePublicKey } from '@iroha-ts/crypto';
import { type GenesisManifest, parseManifest, type TopologyEntry } from '@iroha-ts/genesis';
import { reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { programsBeside } from './program-files.js';

export interface ManifestFlags {
  readonly peerPop?: readonly string[];
  readonly consensusMode?: GenesisManifest['consensus_mode'];
}

function parsePeerPop(text: string): TopologyEntry {
  const [key = '', pop, extra] = text.split('=');
  if (pop === undefined || extra !== undefined) throw new Error('expected <public key>=<hex>');
  return { peer: parsePublicKey(key), pop: fromHex(pop.trim()) };
}

/** A listed peer gets its proof where it stands, since later instructions may name it. */
function withPeers(manifest: GenesisManifest, peers: readonly TopologyEntry[]): GenesisManifest {
  if (peers.length === 0) return manifest;
  const given = new Map(peers.map((entry) => [entry.peer, entry]));
  const listed = new Set(
    manifest.transactions.flatMap((it) => it.topology.map(({ peer }) => peer)),
  );
  const transactions = manifest.transactions.map((transaction) => ({
    ...transaction,
    topology: transaction.topology.map((entry) => given.get(entry.peer) ?? entry),
  }));
  const last = transactions.pop() ?? { parameters: [], instructions: [], topology: [] };
  const topology = [
    ...last.topology,
    ...[...given.values()].filter(({ peer }) => !listed.has(peer)),
  ];
  return { ...manifest, transactions: [...transactions, { ...last, topology }] };
}

/** The manifest in that file, as the flags amend it. */
export async function readManifest(file: string, flags: ManifestFlags): Promise<GenesisManifest> {
  const peers = reading('--peer-pop', () => (flags.peerPop ?? []).map(parsePeerPop));
  const content = await readInputFile(file);
  const manifest = reading(file, () => parseManifest(content, programsBeside(file)));
  const consensus_mode = flags.consensusMode ?? manifest.consensus_mode;
  return { ...withPeers(manifest, peers), consensus_mode };
}
