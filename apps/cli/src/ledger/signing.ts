import type { Signer } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  controllerOf,
  type Executable,
  type Instruction,
  type MultisigPolicy,
  signMultisigTransaction,
  type Transaction,
} from '@iroha-ts/model';
import { CliError } from '../terminal/cli-error.js';
import { readKeyFile } from './key-file.js';
import type { Session } from './session.js';

/** Torii would say only that the signature is wrong, so the cause is found here. */
async function signersFor(session: Session, policy: MultisigPolicy): Promise<Signer[]> {
  const keys = new Map([['the configured key', session.config.client.privateKey]]);
  for (const file of session.options.cosigner ?? []) {
    keys.set(`--cosigner ${file}`, await readKeyFile('--cosigner', file));
  }
  const signers: Signer[] = [];
  let weight = 0;
  for (const [source, key] of keys) {
    const signer = nativeCrypto.signer(key);
    const member = policy.members.find(({ public_key }) => public_key === signer.publicKey);
    if (!member) {
      const message = `${source}: ${signer.publicKey} is no member of the account that --as names`;
      throw new CliError('bad_argument', message);
    }
    if (signers.some(({ publicKey }) => publicKey === signer.publicKey)) continue;
    signers.push(signer);
    weight += member.weight;
  }
  if (weight >= policy.threshold) return signers;
  const message = `--as: the keys weigh ${weight} and the account needs ${policy.threshold}; add a --cosigner`;
  throw new CliError('bad_argument', message);
}

/** Signs with the configured key, or for `--as` with the members' keys. It attaches `--metadata`. */
export async function sign(
  session: Session,
  instructions: readonly Instruction[] | Executable,
  gasLimit?: number,
): Promise<Transaction> {
  const { client, options } = session;
  const building = { metadata: await session.metadata(), gasLimit };
  const authority = await session.authority();
  if (authority === client.account) {
    if (options.cosigner === undefined) return client.sign(instructions, building);
    throw new CliError('bad_argument', '--cosigner needs --as, to name the multisig account');
  }
  const controller = controllerOf(authority);
  if (controller.kind === 'Single') {
    const message = '--as: that account has one key; use its --config, or ledger multisig propose';
    throw new CliError('bad_argument', message);
  }
  const payload = { ...client.build(instructions, building), authority };
  return signMultisigTransaction(
    payload,
    await signersFor(session, controller.value),
    nativeCrypto,
  );
}
