// The values behind golden.json. Every field differs from its neighbours, so a swap shows.
import type { PublicKey } from '@iroha-ts/crypto';
import * as model from '../index.js';
import { hashOf } from '../samples.fixture.js';
import { eventsOfObjects, objectInstructions } from './golden-objects.fixture.js';
import { daValues } from './golden-da.fixture.js';
import { serviceKeyValues } from './golden-service-keys.fixture.js';
import { soracloudGoldenValues } from '../soracloud/golden.fixture.js';
import { soradnsGoldenValues } from '../soradns/golden.fixture.js';
import { sorafsValues } from './golden-sorafs.fixture.js';
import { programValues } from './golden-programs.fixture.js';

const key = `ed0120${'A1'.repeat(32)}` as PublicKey;
const peer = `ea0130${'B2'.repeat(48)}` as PublicKey;
const owner = model.accountIdOf(key);
const other = model.multisigAccountId(1, [{ public_key: key, weight: 2 }]);
const signature = (byte: number) => new Uint8Array(96).fill(byte);
const metadata = model.metadataOf({ k: { v: 1 } });
const quantity = model.parseNumeric('12.50');
const home = model.parseDomainId('wonderland.universal');
const rose = model.deriveAssetDefinitionId('rose#wonderland.universal');
const asset = model.assetIdOf(rose, owner, { kind: 'Dataspace', value: 7n });

const newAccount = {
  id: owner,
  metadata,
  label: { label: model.parseName('alice'), domain: 'bank', dataspace: 3n },
  uaid: hashOf('0f'),
  opaque_ids: [],
};
const account = { ...newAccount, home };
const domain = { id: home, logo: 'sorafs://logo', metadata, owned_by: other };
const definition: model.AssetDefinition = {
  id: rose,
  name: 'rose',
  description: 'red',
  alias: model.parseAssetAlias('rose#wonderland.universal'),
  spec: { scale: 2 },
  mintable: { kind: 'Limited', value: 3 },
  logo: null,
  metadata,
  balance_scope_policy: 'DataspaceRestricted',
  owned_by: owner,
  total_quantity: quantity,
  confidential_policy: model.TRANSPARENT_POLICY,
};

export const constants: model.ChainConstants = {
  chain: 'golden',
  chain_discriminant: 369,
  default_hash: 'sm3-256',
  allowed_signing: ['ed25519', 'secp256k1', 'bls_normal', 'bls_small', 'sm2', 'ml_dsa'],
  allowed_curve_ids: [1, 15],
  sm2_distid_default: 'CN1',
  max_transaction_lifetime_ms: 3_600_000,
  access: 'Private',
  genesis_public_key: key,
};

const parameters: model.ChainParameters = {
  sumeragi: {
    block_time_ms: 1,
    commit_time_ms: 2,
    min_finality_ms: 3,
    pacing_factor_bps: 4,
    max_clock_drift_ms: 5,
    collectors_k: 6,
    redundant_send_r: 7,
    da_enabled: true,
    next_mode: 'Npos',
    mode_activation_height: 8,
  },
  block: { max_transactions: 9 },
  transaction: {
    max_signatures: 10,
    max_instructions: 11,
    ivm_bytecode_size: 12,
    max_tx_bytes: 13,
    max_decompressed_bytes: 14,
    max_metadata_depth: 15,
    require_height_ttl: true,
    require_sequence: false,
  },
  smart_contract: { fuel: 16, memory: 17, execution_depth: 18 },
  executor: { fuel: 19, memory: 20, execution_depth: 21 },
};

export const header: model.BlockHeader = {
  height: 2,
  prev_block_hash: hashOf('01'),
  prev_result_hash: hashOf('03'),
  creation_time_ms: 1_735_000_000_000,
  view: 3,
  proposer: peer,
  transaction_count: 1,
  transactions_root: hashOf('05'),
  sections_hash: hashOf('07'),
  da: null,
};
export const subject: model.VoteSubject = {
  phase: 'Commit',
  height: 2,
  view: 4,
  block_hash: hashOf('09'),
  result_hash: hashOf('0b'),
};
export const result = {
  state_root: hashOf('11'),
  outcomes_root: hashOf('13'),
  next_validators_hash: hashOf('15'),
};
export const validators = [{ key: peer, weight: 2n ** 63n }];

const certificate = { subject, signers: Uint8Array.of(0b1101), signature: signature(1) };
const doubleVote: model.Evidence = {
  kind: 'DoubleVote',
  value: {
    key: peer,
    first: { subject, signature: signature(2) },
    second: { subject: { ...subject, phase: 'Prepare' }, signature: signature(3) },
  },
};
const doubleProposal: model.Evidence = {
  kind: 'DoubleProposal',
  value: {
    key: peer,
    height: 2,
    view: 4,
    first: { block_hash: hashOf('17'), signature: signature(4) },
    second: { block_hash: hashOf('19'), signature: signature(5) },
  },
};
export const sections: model.BlockSection[] = [
  { kind: 'Genesis', value: constants },
  { kind: 'SeedReveal', value: Uint8Array.of(6) },
  { kind: 'Evidence', value: [doubleProposal] },
];
const body = { transactions: [Uint8Array.of(0, 1, 2)], sections: sections.slice(0, 2) };

const rejection: model.Rejection = { code: 'insufficient_funds', instruction: 1, message: 'no' };
export const report = {
  transactions: [rejection, null].map((outcome) => ({
    hash: hashOf('21'),
    payload_digest: hashOf('23'),
    expires_at_ms: 5,
    gas_used: 6,
    rejection: outcome,
  })),
};

const token: model.PermissionToken = { kind: 'CanRegisterAccount', value: home };
const change = (value: number): model.Parameter => ({
  kind: 'Block',
  value: { kind: 'MaxTransactions', value },
});
const eventsByFamily = {
  Domain: { Created: domain, Deleted: home, OwnerChanged: { domain: home, new_owner: owner } },
  Account: { Created: account, Deleted: account, Unlinked: { account: owner, domain: home } },
  AssetDefinition: {
    Created: definition,
    Deleted: definition,
    OwnerChanged: { definition: rose, new_owner: owner },
    MintabilityChanged: { definition: rose, mintable: { kind: 'Not' } },
    TotalQuantityChanged: { definition: rose, total_quantity: quantity },
  },
  Asset: {
    Created: asset,
    Deleted: asset,
    Minted: { asset, quantity },
    Burned: { asset, quantity },
    Transferred: { source: asset, quantity, destination: other },
    FeePaid: { source: asset, quantity, sink: other },
  },
  Permission: { Granted: { account: owner, token }, Revoked: { account: owner, token } },
  Peer: { Added: peer, Removed: peer },
  Parameter: { Changed: { old: change(1), new: change(2) } },
};
const events = Object.entries(eventsByFamily).flatMap(([family, variants], index) =>
  Object.entries(variants).map(([kind, value]) => ({
    transaction: index === 0 ? null : index,
    event: { kind: family, value: { kind, value } },
  })),
);

const epoch = { index: 1, seed: hashOf('2d'), first_height: 2, last_height: 3 };
const movement = { account: owner, peer, quantity };
const stakingEvents = Object.entries({
  Bonded: movement,
  Unbonded: movement,
  Released: movement,
  Slashed: { peer, quantity, offence_height: 4 },
  EpochStarted: epoch,
}).map(([kind, value]) => ({
  transaction: null,
  event: { kind: 'Staking', value: { kind, value } },
}));
const one = model.parseNumeric('1');
const nposParameters: model.NposParameters = {
  stake_asset: rose,
  epoch_length_blocks: 5,
  epoch_seed: hashOf('2f'),
  min_validators: 6,
  max_validators: 7,
  min_validator_stake: quantity,
  min_nomination_bond: one,
  evidence_horizon_blocks: 8,
  slash_fraction_bps: 9,
};

/** By the name of the frame, without `Frame`, and after a space what sets it apart. */
export const goldenValues: Record<string, unknown> = {
  ...daValues,
  Account: account,
  BatchReply: {
    accepted: 0,
    refused: 1,
    results: [
      { hash: hashOf('21'), accepted: false, error: { status: 400, code: 'c', message: 'm' } },
    ],
  },
  QueryBatch: { reader: { kind: 'Account', value: owner }, min_height: 3, queries: [] },
  Rehearsal: { height: 2, rejection, gas_used: 3, events: [] },
  StatePath: {
    branches: [{ bit: 5, sibling: hashOf('31') }],
    leaf: { path: hashOf('33'), value_hash: hashOf('35') },
  },
  TransactionBatch: { transactions: [Uint8Array.of(0, 7)] },
  Asset: { id: asset, value: quantity },
  AssetDefinition: definition,
  Domain: domain,
  Block: { header, body },
  BlockBody: body,
  BlockCommit: { header, result, certificate, next_validators: validators },
  BlockEvents: { events },
  'BlockEvents of staking': { events: stakingEvents },
  ...eventsOfObjects,
  ...soracloudGoldenValues,
  ...soradnsGoldenValues,
  BlockHeader: header,
  BlockManifest: { header, transaction_hashes: [hashOf('21')], sections },
  BlockReport: report,
  BlockResult: result,
  Certificate: certificate,
  ChainConstants: constants,
  ChainContext: {
    constants,
    genesis_hash: hashOf('25'),
    height: 3,
    prev_block_hash: hashOf('27'),
    prev_result_hash: hashOf('29'),
    prev_time_ms: 4,
    parameters,
    mode: 'Permissioned',
    epoch: 5,
    epoch_seed: hashOf('2b'),
    validators,
    leaders: [0],
    peers: [peer],
    wants_seed_reveal: true,
    next_due_ms: 6,
    da: null,
  },
  ChainParameters: parameters,
  Evidence: doubleVote,
  Instruction: { kind: 'RegisterAccountInDomain', value: { account: newAccount, domain: home } },
  'Instruction Bond': model.bond(peer, quantity),
  'Instruction Unbond': model.unbond(peer, quantity),
  ...objectInstructions,
  ...serviceKeyValues,
  ...sorafsValues,
  ...programValues,
  Rejection: rejection,
  SignedGenesis: { header, body, signature: Uint8Array.of(7) },
  'QueryBatch of a list': {
    reader: model.readerOf(owner),
    min_height: 1,
    queries: [
      model.getQuery('stakes', 'a'),
      model.listQuery('assets', {
        within: [{ field: 'b', id: 'c' }],
        filter: { op: 'eq', args: ['d', 2] },
        sort: { key: 'e', order: 'desc' },
        cursor: 'f',
      }),
    ],
  },
  StakingSummary: {
    height: 1,
    mode: 'Npos',
    parameters: nposParameters,
    epoch,
    peers: [{ peer, bonded: quantity, unbonding: one, weight: 2n, slashed_at: 3 }],
  },
  SubmissionReceipt: {
    payload: { tx_hash: hashOf('21'), submitted_at_ms: 1, submitted_at_height: 2, signer: key },
    signature: Uint8Array.of(8),
  },
};
