import {
  internalSection,
  listenerSection,
  postgresSection,
  textField,
  z,
} from '@iroha-ts/platform';

export const kuraConfig = z.object({
  chain: textField,
  internal: internalSection,
  postgres: postgresSection,
  kura: listenerSection,
});
