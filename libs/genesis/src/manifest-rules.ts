import { TRANSACTION_LIFETIME_BOUNDS_MS } from '@iroha-ts/ledger';
import { cryptoProblem, type Instruction, placeOfParameter } from '@iroha-ts/model';
import { checkConsensusMode } from './consensus-mode.js';
import { invalidManifest } from './genesis-error.js';
import { isInjected } from './injected.js';
import type { GenesisManifest } from './manifest.js';

/** What can be told of a manifest without running it. */
export function checkManifestRules(manifest: GenesisManifest): void {
  if (manifest.chain === '' || manifest.chain !== manifest.chain.trim()) {
    throw invalidManifest('chain', 'expected an id that is not empty and has no space around it');
  }
  checkConsensusMode(manifest);
  const [leastMs, mostMs] = TRANSACTION_LIFETIME_BOUNDS_MS;
  const lifetimeMs = manifest.max_transaction_lifetime_ms;
  if (!(lifetimeMs >= leastMs && lifetimeMs <= mostMs)) {
    const reason = `expected an integer from ${leastMs} to ${mostMs}, got ${lifetimeMs}`;
    throw invalidManifest('max_transaction_lifetime_ms', reason);
  }
  const problem = cryptoProblem(manifest.crypto);
  if (problem) throw invalidManifest(`crypto.${problem.field}`, problem.reason);
  manifest.transactions.forEach(({ parameters, instructions }, transaction) => {
    const injected = parameters.find(isInjected);
    if (injected) {
      throw invalidManifest(
        `transactions[${transaction}].parameters.${placeOfParameter(injected).join('.')}`,
        'signing generates this parameter; leave it out of the manifest',
      );
    }
    instructions.forEach((instruction, index) => {
      const reason = refusalOf(instruction);
      if (reason)
        throw invalidManifest(`transactions[${transaction}].instructions[${index}]`, reason);
    });
  });
}

function refusalOf({ kind, value }: Instruction): string | undefined {
  if (kind === 'SetParameter') {
    return isInjected(value)
      ? 'SetParameter is not accepted here, and signing generates this one; leave it out'
      : 'SetParameter is not accepted here; put the value in the "parameters" block';
  }
  if (kind !== 'Rwa' || value.kind !== 'Register') return undefined;
  // A lot's id comes from the hash of its transaction, so no manifest can name it to hand it over.
  const { force_transfer_enabled, controller_accounts, controller_roles } = value.value.controls;
  if (force_transfer_enabled && controller_accounts.length + controller_roles.length > 0)
    return undefined;
  return 'the lot would belong to the genesis key for ever; give it a controller and force_transfer_enabled';
}
