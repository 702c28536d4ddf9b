import { parseAssetAlias, parseNumeric } from '@iroha-ts/model';
import { parsedField, publicKeyField, textField, z } from '@iroha-ts/platform';

const nameField = textField.regex(/^[a-z\d][-a-z\d.]*$/, 'expected the name of a Secret');

/** A Secret that is made if it is missing, or one that the operator must have made. */
const secretField = z.strictObject({ name: nameField, generate: z.boolean() });
export type PlannedSecret = z.output<typeof secretField>;

const peerField = z.strictObject({
  name: nameField,
  role: z.enum(['validator', 'observer']),
  address: textField,
  key: secretField,
  credentials: secretField,
  /** One for each plane. Sumeragi derives the key of a plane that is given none. */
  service_keys: z.array(secretField).default([]),
});
export type PlannedPeer = z.output<typeof peerField>;

export const Plan = z.strictObject({
  version: z.literal(1),
  chain: textField,
  /** The Secret that gets each peer's file, and the record of what has been made. */
  network: nameField,
  genesis: secretField.extend({
    manifest_base64: z.base64().optional(),
    admin: z
      .union([
        z.strictObject({ public_key: publicKeyField }),
        z.strictObject({ name: nameField, torii_url: textField }),
      ])
      .optional(),
    asset: z
      .strictObject({ alias: parsedField(parseAssetAlias), quantity: parsedField(parseNumeric) })
      .optional(),
  }),
  peers: z.array(peerField).min(1),
  da_governance: secretField.optional(),
  trusted_peers: z.array(textField).default([]),
  allowed_observers: z.array(publicKeyField).default([]),
});
export type Plan = z.output<typeof Plan>;
