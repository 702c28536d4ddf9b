import type { Client } from '@iroha-ts/client';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import type { Code } from '../workspace/local-service.js';

export interface ContractChoice {
  readonly address: model.ContractAddress;
  /** Undefined if the ledger has the contract. */
  readonly deployment: model.Instruction | undefined;
  /** Given if the service is about to leave the state of its present contract behind. */
  readonly warning: string | undefined;
}

interface Revisions {
  readonly active: model.SoracloudRevision | undefined;
  /** That of the version in the files, if it has been deployed before. */
  readonly stored: model.SoracloudRevision | undefined;
}

/** The same code keeps its address, and so its state, through every version of the service. */
export async function chooseContract(
  client: Client,
  serviceName: string,
  { bytecode, initArgs, hash, source }: Extract<Code, { kind: 'contract' }>,
  { active, stored }: Revisions,
): Promise<ContractChoice> {
  // Two services with the same code get a contract each.
  const salt = `soracloud/${serviceName}`;
  const address =
    [stored, active].find((revision) => revision?.container.bundle_hash === hash)?.contract ??
    model.contractAddressOf(
      nativeCrypto,
      client.account,
      model.codeHashOf(nativeCrypto, bytecode),
      salt,
    );
  const exists = (await client.find('contracts', address)) !== undefined;
  const deployment = exists
    ? undefined
    : model.deployContract(bytecode, { salt, payload: initArgs });
  if (!active?.contract || active.contract === address) {
    return { address, deployment, warning: undefined };
  }
  const next = exists
    ? `goes back to the contract ${address}, with the state that it had`
    : 'gets a new contract, which starts with EMPTY state';
  const warning = `${source} has changed, so ${serviceName} ${next}. The present state and any funds stay with ${active.contract}, to which a rollback to ${active.version} returns.`;
  return { address, deployment, warning };
}
