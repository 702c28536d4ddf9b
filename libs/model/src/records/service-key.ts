import {
  boundedString,
  enumeration,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  unitEnum,
} from '@iroha-ts/codec';
import type { Hash, PublicKey } from '@iroha-ts/crypto';
import { BlsSignatureType, HashType, PublicKeyType } from '../ids/crypto-types.js';
import { preimage } from '../versioned.js';

/** Stored by index: add at the end. */
export const PLANES = ['sorafs', 'da', 'soradns', 'soracloud'] as const;

export const Plane = named('Plane', unitEnum(PLANES));
export type Plane = Infer<typeof Plane>;

export const MAX_SERVICE_ADDRESS_LENGTH = 255;

/** The key with which one plane of one peer acts, and where that plane is reached. */
export const ServiceKey = named(
  'ServiceKey',
  struct({
    peer: PublicKeyType,
    plane: Plane,
    key: PublicKeyType,
    /** `host:port`, where the same plane of other peers dials. */
    address: option(boundedString(MAX_SERVICE_ADDRESS_LENGTH)),
    /** The peer's public Torii. */
    gateway_url: option(boundedString(MAX_SERVICE_ADDRESS_LENGTH)),
    /** By the peer's clock. Only a later certificate replaces this one. */
    issued_at_ms: safeU64,
  }),
);
export type ServiceKey = Infer<typeof ServiceKey>;

/** A certificate: `signature` is the peer key's, over `serviceKeyMessage`. */
export const RegisterServiceKey = struct({ service: ServiceKey, signature: BlsSignatureType });
export type RegisterServiceKey = Infer<typeof RegisterServiceKey>;

/** A key that replaces another is `Registered` too. One is `Lapsed` when its peer is removed. */
export const ServiceKeyEvent = enumeration({ Registered: ServiceKey, Lapsed: ServiceKey });
export type ServiceKeyEvent = Infer<typeof ServiceKeyEvent>;

const certificatePreimage = preimage(
  'ServiceKey',
  struct({ genesis: HashType, service: ServiceKey }),
);

export function serviceKeyMessage(genesisHash: Hash, service: ServiceKey): Uint8Array {
  return certificatePreimage({ genesis: genesisHash, service });
}

/** Its key in the state, and its id in queries. */
export function serviceKeyId(plane: Plane, peer: PublicKey): string {
  return `${plane}/${peer}`;
}

const HOST_AND_PORT = String.raw`(?:[\w.-]+|\[[\da-fA-F:.]+\])(?::\d{1,5})`;
const ADDRESS = new RegExp(`^${HOST_AND_PORT}$`);
const GATEWAY_URL = new RegExp(String.raw`^https?://${HOST_AND_PORT}?(?:/[\w.~/-]*)?$`);

export function isServiceAddress(text: string): boolean {
  return text.length <= MAX_SERVICE_ADDRESS_LENGTH && ADDRESS.test(text);
}

export function isGatewayUrl(text: string): boolean {
  return text.length <= MAX_SERVICE_ADDRESS_LENGTH && GATEWAY_URL.test(text);
}
