// Registered names: their records, instructions and events.
import {
  bool,
  boundedString,
  enumeration,
  fixedHex,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  u16,
  u32,
  vec,
  withDefault,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { PublicKeyType } from '../ids/crypto-types.js';
import { MAX_DNS_NAME_LENGTH, SoradnsName } from './name.js';

export const MAX_GAR_BYTES = 8192;
const MAX_HOST_PATTERNS = 32;
const MAX_HEADER_BYTES = 2048;

const manifest_digest = option(fixedHex(32));

/** What a gateway authorisation record (GAR) says. Its JSON form is the payload of the JWS. */
export const GarPayload = named(
  'GarPayload',
  struct({
    version: u16,
    name: SoradnsName,
    manifest_cid: boundedString(128),
    manifest_digest,
    host_patterns: vec(boundedString(MAX_DNS_NAME_LENGTH), { max: MAX_HOST_PATTERNS }),
    csp_template: option(boundedString(MAX_HEADER_BYTES)),
    hsts_template: option(boundedString(MAX_HEADER_BYTES)),
    /** Unix seconds, as is the end, which is the first second that it does not cover. */
    valid_from_epoch: withDefault(safeU64, 0),
    valid_until_epoch: option(safeU64),
    cdn_policy: option(
      struct({ ttl_override_secs: option(u32), legal_hold: withDefault(bool, false) }),
    ),
  }),
);
export type GarPayload = Infer<typeof GarPayload>;

const signedGar = { jws: boundedString(MAX_GAR_BYTES), public_key: PublicKeyType };

/** The ledger has verified the JWS under the key, and `payload` is what it holds. */
export const GarRecord = named('GarRecord', struct({ ...signedGar, payload: GarPayload }));
export type GarRecord = Infer<typeof GarRecord>;

export const NameRecord = named(
  'NameRecord',
  struct({
    name: SoradnsName,
    /** The first label of its canonical gateway host. */
    canonical_label: string,
    owned_by: AccountId,
    /** Of the pinned manifest that is served under it. */
    manifest_digest,
    gar: option(GarRecord),
    registered_at_ms: safeU64,
    updated_at_ms: safeU64,
  }),
);
export type NameRecord = Infer<typeof NameRecord>;

/** The body of registering a name, and of binding it anew. */
export const NameBinding = struct({ name: SoradnsName, manifest_digest });
export type NameBinding = Infer<typeof NameBinding>;

export const TransferSoradnsName = struct({ name: SoradnsName, destination: AccountId });
export type TransferSoradnsName = Infer<typeof TransferSoradnsName>;

export const ReleaseSoradnsName = struct({ name: SoradnsName });
export type ReleaseSoradnsName = Infer<typeof ReleaseSoradnsName>;

/** Null removes the name's GAR. */
export const SetSoradnsGar = struct({ name: SoradnsName, gar: option(struct(signedGar)) });
export type SetSoradnsGar = Infer<typeof SetSoradnsGar>;

const nameChange = { name: SoradnsName, owned_by: AccountId, manifest_digest };

/** Each has the name as it is afterwards, and `Released` as it last was. */
export const SoradnsNameEvent = enumeration({
  Registered: nameChange,
  Bound: nameChange,
  OwnerChanged: nameChange,
  Released: nameChange,
  GarSet: nameChange,
  GarRemoved: nameChange,
});
export type SoradnsNameEvent = Infer<typeof SoradnsNameEvent>;
