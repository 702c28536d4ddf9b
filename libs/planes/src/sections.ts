import { isGatewayUrl, isServiceAddress } from '@iroha-ts/model';
import {
  addressField,
  ConfigError,
  formatAddress,
  internalSection,
  listenerSection,
  natsSection,
  neighbourSection,
  privateKeyField,
  publicKeyField,
  textField,
  z,
} from '@iroha-ts/platform';

/** The top-level keys that every plane reads. */
export const planeKeys = {
  chain: textField,
  internal: internalSection,
  nats: natsSection,
  kura: neighbourSection,
  executor: neighbourSection,
  sumeragi: neighbourSection,
  network: z.looseObject({ allowed_observers: z.array(publicKeyField).default([]) }),
};
export type PlaneKeys = z.output<z.ZodObject<typeof planeKeys>>;

/** The keys that every plane has in its own section. Extend it with `.extend({...})`. */
export const planeSection = listenerSection.extend({
  peer_address: addressField.optional(),
  public_address: addressField.optional(),
  gateway_url: textField
    .refine(isGatewayUrl, 'expected an http or https URL, without credentials or a query')
    .optional(),
  private_key: privateKeyField
    .refine(({ algorithm }) => algorithm === 'ed25519', 'expected an ed25519 key')
    .optional(),
});
export type PlaneSection = z.output<typeof planeSection>;

/** Where other peers are told to dial, or null if they cannot. */
export function advertisedAddress(plane: string, section: PlaneSection): string | null {
  const { peer_address, public_address } = section;
  if (!peer_address) {
    if (!public_address) return null;
    throw new ConfigError(`${plane}.public_address needs ${plane}.peer_address to listen on`);
  }
  const address = public_address ?? peer_address;
  const text = formatAddress(address);
  if (!['0.0.0.0', '::'].includes(address.host) && isServiceAddress(text)) return text;
  throw new ConfigError(`other peers cannot dial ${text}: set ${plane}.public_address`);
}
