import {
  internalSection,
  listenerSection,
  natsSection,
  neighbourSection,
  postgresSection,
  textField,
  z,
} from '@iroha-ts/platform';

export const executorConfig = z.object({
  chain: textField,
  internal: internalSection,
  postgres: postgresSection,
  nats: natsSection,
  kura: neighbourSection,
  executor: listenerSection,
});
