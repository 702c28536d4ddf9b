// Alice's instructions that give the default chain something of nearly every kind.
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { ALICE, BOB, ROSE } from '@iroha-ts/testing/services';

export const JSON_CONTEXT = { chainDiscriminant: model.DEFAULT_CHAIN_DISCRIMINANT };
export const WONDERLAND = 'wonderland.universal';
export const [UAID, OPEN, CANCELLED] = ['11', '21', '31'].map((byte) => byte.repeat(32));
const carolKey = privateKeyFromSeed('ed25519', new Uint8Array(32).fill(3));
export const CAROL = model.accountIdOf(nativeCrypto.signer(carolKey).publicKey);
export const CHIP = model.deriveAssetDefinitionId(`chip#${WONDERLAND}`);
/** Names that a URL would mangle. */
export const ODD_ROLES = ['..', 'a/b?c%d+e', 'query', '役割'];
export const RANKS = [7, 3, 10, 1, 9];
export const addressOf = (id) => model.formatAccountId(id, JSON_CONTEXT.chainDiscriminant);
export const hat = (rank) =>
  model.registerNft(`hat${rank}$${WONDERLAND}`, model.metadataOf({ rank }));

const BANK = 7n;
const amount = model.parseNumeric;
const note = { kind: 'Log', value: { level: 'INFO', msg: 'tea' } };
const multisig = (kind, value) => model.multisigInstruction({ kind, value }, JSON_CONTEXT);

const offer = (escrow_id) => ({
  kind: 'OpenAssetEscrow',
  value: { escrow_id, asset_definition: ROSE.id, amount: amount('1'), evidence_hashes: [] },
});

function publish(dataspace, activation_epoch) {
  const scope = { dataspace: null, program: null, method: null, asset: null, role: null };
  const effect = { kind: 'Allow', value: { max_amount: amount('500'), window: 'PerDay' } };
  const dates = { issued_ms: 1, activation_epoch, expiry_epoch: null };
  const entries = [{ scope, effect, notes: null }];
  const manifest = { version: 'V1', uaid: UAID, dataspace, ...dates, entries };
  const right = { kind: 'CanPublishSpaceDirectoryManifest', value: dataspace };
  return [
    model.grantPermission(right, ALICE.id, JSON_CONTEXT),
    { kind: 'PublishSpaceDirectoryManifest', value: { manifest } },
  ];
}

const lot = {
  domain: WONDERLAND,
  quantity: amount('20'),
  spec: { scale: 0 },
  primary_reference: 'deed',
  status: null,
  metadata: model.EMPTY_METADATA,
  parents: [],
  controls: {
    controller_accounts: [],
    controller_roles: [],
    freeze_enabled: false,
    hold_enabled: false,
    force_transfer_enabled: false,
    redeem_enabled: true,
  },
};

export const MARKET = [
  model.setParameter(
    model.catalogParameter({
      dataspaces: [{ id: BANK, alias: 'bank', description: null }],
      lanes: [],
    }),
  ),
  model.registerAccount(CAROL, {
    home: WONDERLAND,
    uaid: UAID,
    label: { label: 'carol', domain: 'wonderland', dataspace: 0n },
  }),
  model.registerAssetDefinition(`chip#${WONDERLAND}`, {
    balance_scope_policy: 'DataspaceRestricted',
  }),
  model.mintAsset(model.assetIdOf(CHIP, CAROL, { kind: 'Dataspace', value: BANK }), amount('5')),
  model.transferAsset(model.assetIdOf(ROSE.id, ALICE.id), amount('0.25'), CAROL),
  model.transferAsset(model.assetIdOf(ROSE.id, ALICE.id), amount('2'), BOB.id),
  ...publish(BANK, 1),
  ...publish(0n, 1_000_000),
  ...RANKS.map(hat),
  ...ODD_ROLES.map((id) => model.registerRole(id, BOB.id)),
  model.registerTrigger('tea', {
    authority: ALICE.id,
    instructions: [note],
    filter: { kind: 'ExecuteTrigger', value: { trigger_id: null, authority: null } },
  }),
  { kind: 'Rwa', value: { kind: 'Register', value: lot } },
  { kind: 'RegisterSoradnsName', value: { name: 'docs.sora', manifest_digest: null } },
  offer(OPEN),
  offer(CANCELLED),
  { kind: 'CancelAssetEscrow', value: { escrow_id: CANCELLED } },
  multisig('Register', {
    account: ALICE.id,
    spec: {
      signatories: [BOB.id, CAROL].sort().map((account) => ({ account, weight: 1 })),
      quorum: 2,
      transaction_ttl_ms: 3_600_000,
    },
  }),
];

/** Bob's. */
export const PROPOSAL = multisig('Propose', {
  account: ALICE.id,
  instructions: [note],
  transaction_ttl_ms: null,
});
