import { tables } from '@iroha-ts/ledger';
import {
  rewrapSoracloudSecret,
  type SecretRecipient,
  type SoracloudService,
} from '@iroha-ts/model';
import { type PlaneContext, TransactionRejected } from '@iroha-ts/planes';
import { rewrapSecret } from '@iroha-ts/soracloud';
import { type HostSelf, secretBinding } from './assignments.js';
import { submitUntilJudged } from './submit.js';

/** Passes the keys of this host's secrets on to hosts that are assigned later, until it drains. */
export function keepRewrapping(plane: PlaneContext, self: HostSelf): Promise<void> {
  const { soracloudServices, soracloudSecrets, soracloudHosts } = tables;
  return plane.ledger.watch([soracloudServices, soracloudSecrets, soracloudHosts], async () => {
    for await (const [, service] of plane.ledger.find(soracloudServices, 'host', self.peer)) {
      if (service.hosts.length > 1) await rewrap(plane, self, service);
    }
  });
}

async function rewrap(
  plane: PlaneContext,
  self: HostSelf,
  service: SoracloudService,
): Promise<void> {
  const { ledger, log } = plane;
  const { service_name } = service;
  const peers = service.hosts.map(({ host }) => host);
  const assigned = (await ledger.getAll(tables.soracloudHosts, peers)).flatMap(
    (host): SecretRecipient[] =>
      host ? [{ host: host.peer, encryption_key: host.encryption_key }] : [],
  );
  const identity = { host: self.peer, secretKey: self.secretKey };
  for await (const [, secret] of ledger.find(tables.soracloudSecrets, 'service', service_name)) {
    const { name, generation, envelope } = secret;
    const keys = rewrapSecret(envelope, secretBinding(self, service, name), identity, assigned);
    if (keys.length === 0) continue;
    const instruction = rewrapSoracloudSecret({ service_name, name, generation, keys });
    try {
      await submitUntilJudged(plane, instruction, plane.signal);
    } catch (error) {
      // The state has moved on, which brings another round.
      if (!(error instanceof TransactionRejected)) throw error;
      log.info({ hosted: service_name, cause: error.message }, 'the ledger rejected a rewrap');
    }
  }
}
