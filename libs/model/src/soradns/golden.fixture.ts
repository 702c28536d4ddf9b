// The values behind SoraDNS's entries in golden.json.
import { DEFAULT_DIRECTORY_COUNCIL } from './directory.js';

const digest = (byte: string) => byte.repeat(32);
const public_key = `ed0120${'A1'.repeat(32)}`;
const signature = new Uint8Array(64).fill(7);
const name = 'docs.sora';
const manifest_digest = digest('31');
const directory_id = digest('32');
const resolver_id = digest('33');
const directory_json_sha256 = digest('34');
const previous = digest('35');
const car_cid = 'bafyr6iexample';
const { policy } = DEFAULT_DIRECTORY_COUNCIL;
const change = { name, owned_by: public_key, manifest_digest };

const record = {
  root_hash: directory_id,
  record_version: 1,
  created_at_ms: 5,
  rad_count: 2,
  directory_json_sha256,
  previous_root: previous,
  proof_manifest_cid: car_cid,
  builder_public_key: public_key,
  builder_signature: signature,
};

const events = {
  SoradnsName: Object.fromEntries(
    'Registered Bound OwnerChanged Released GarSet GarRemoved'.split(' ').map((it) => [it, change]),
  ),
  Soradns: {
    DraftSubmitted: { directory_id, car_cid, builder_public_key: public_key },
    Published: { directory_id, car_cid, previous_directory_id: previous, directory_json_sha256 },
    Revoked: { resolver_id, reason: 'IntegrityViolation' },
    Unrevoked: { resolver_id },
    ReleaseSignerAdded: { public_key },
    ReleaseSignerRemoved: { public_key },
    PolicyUpdated: { policy },
    DraftApproved: { directory_id, public_key },
  },
};

const instructions = {
  RegisterSoradnsName: { name, manifest_digest },
  BindSoradnsName: { name, manifest_digest: null },
  TransferSoradnsName: { name, destination: public_key },
  ReleaseSoradnsName: { name },
  SetSoradnsGar: { name, gar: { jws: 'a.b.c', public_key } },
  SubmitDirectoryDraft: { record, manifest_digest },
  ApproveDirectoryDraft: { directory_id, public_key, signature },
  PublishDirectory: { directory_id, expected_prev: previous },
  RevokeResolver: { resolver_id, reason: 'OperatorRequest' },
  UnrevokeResolver: { resolver_id },
  AddReleaseSigner: { public_key },
  RemoveReleaseSigner: { public_key },
  SetDirectoryRotationPolicy: { policy },
};

const tagged = (bodies: object) => Object.entries(bodies).map(([kind, value]) => ({ kind, value }));

export const soradnsGoldenValues = Object.fromEntries([
  ...Object.entries(events).map(([kind, bodies]) => [
    `BlockEvents of ${kind}`,
    { events: tagged(bodies).map((value) => ({ transaction: 1, event: { kind, value } })) },
  ]),
  ...tagged(instructions).map((instruction) => [`Instruction ${instruction.kind}`, instruction]),
]);
