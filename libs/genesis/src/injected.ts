// The three custom parameters that signing adds to the first block, and that a peer computes again
// at each start. Stored chains hold them, so a change here needs a new version of the signed file.
import { encodeNorito, quote, string, struct, vec } from '@iroha-ts/codec';
import type { CryptoSuite } from '@iroha-ts/crypto';
import {
  type ConsensusMode,
  type CryptoSettings,
  GENESIS_HEIGHT,
  GENESIS_ONLY_PARAMETERS,
  jsonOf,
  type Name,
  NPOS_PARAMETERS_ID,
  Parameter,
  placeOfParameter,
} from '@iroha-ts/model';
import { cryptoJson } from './json/crypto-block.js';

/** What the tag of everything that validators sign starts with. */
const BLS_DOMAIN = 'iroha_ts::v1';

/** What the metadata is computed from, be it a manifest's or a signed block's. */
export interface GenesisFacts {
  readonly chain: string;
  readonly crypto: CryptoSettings;
  /** Every change of a parameter, in order. */
  readonly parameters: readonly Parameter[];
}

export interface HandshakeMeta {
  readonly mode: ConsensusMode;
  readonly bls_domain: string;
  readonly wire_proto_versions: readonly number[];
  readonly consensus_fingerprint: string;
}

const Fingerprinted = struct({ tag: string, chain: string, parameters: vec(Parameter) });

export function isInjected(parameter: Parameter): boolean {
  return parameter.kind === 'Custom' && GENESIS_ONLY_PARAMETERS.includes(parameter.value.id);
}

function concernsConsensus({ kind, value }: Parameter): boolean {
  return kind === 'Custom'
    ? value.id === NPOS_PARAMETERS_ID
    : kind === 'Sumeragi' || kind === 'Block';
}

export function handshakeMeta(facts: GenesisFacts, crypto: CryptoSuite): HandshakeMeta {
  const last = new Map(
    facts.parameters.filter(concernsConsensus).map((it) => [placeOfParameter(it).join('.'), it]),
  );
  const valueAt = (place: string): unknown => {
    const parameter = last.get(place);
    return parameter?.kind === 'Sumeragi' ? parameter.value.value : undefined;
  };
  const startsInNpos =
    valueAt('sumeragi.next_mode') === 'Npos' &&
    valueAt('sumeragi.mode_activation_height') === GENESIS_HEIGHT + 1;
  const bytes = encodeNorito(Fingerprinted, {
    tag: `${BLS_DOMAIN}::ConsensusFingerprint`,
    chain: facts.chain,
    parameters: [...last.keys()].sort().flatMap((place) => last.get(place) ?? []),
  });
  return {
    mode: startsInNpos ? 'Npos' : 'Permissioned',
    bls_domain: BLS_DOMAIN,
    wire_proto_versions: [1],
    consensus_fingerprint: `0x${crypto.hashFunction(facts.crypto.default_hash).hash(bytes)}`,
  };
}

type Custom = Extract<Parameter, { kind: 'Custom' }>;

export function injectedParameters(facts: GenesisFacts, crypto: CryptoSuite): Custom[] {
  const payloads = {
    consensus_handshake_meta: handshakeMeta(facts, crypto),
    // There are no shielded assets, and so no verifying keys to register.
    confidential_registry_root: { vk_set_hash: null },
    crypto_manifest_meta: cryptoJson(facts.crypto),
  };
  return Object.entries(payloads).map(([id, payload]) => ({
    kind: 'Custom',
    value: { id: id as Name, payload: jsonOf(payload) },
  }));
}

/** How a block's metadata differs from what the rest of it gives, if it does. */
export function injectedProblem(facts: GenesisFacts, crypto: CryptoSuite): string | undefined {
  for (const { value: expected } of injectedParameters(facts, crypto)) {
    const found = facts.parameters.flatMap(({ kind, value }) =>
      kind === 'Custom' && value.id === expected.id ? [value.payload] : [],
    );
    const [payload] = found;
    if (payload === undefined || found.length > 1) {
      return `it sets ${expected.id} ${found.length} times; expected once`;
    }
    if (payload !== expected.payload) {
      return `its ${expected.id} is ${quote(payload, 400)}, but the block gives ${expected.payload}`;
    }
  }
  return undefined;
}
