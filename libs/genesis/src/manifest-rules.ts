import { TRANSACTION_LIFETIME_BOUNDS_MS } from '@iroha-ts/ledger';
import { checkConsensusMode } from './consensus-mode.js';
import { GenesisError } from './genesis-error.js';
import type { GenesisManifest } from './manifest.js';

/** What can be told of a manifest without running it. */
export function checkManifestRules(manifest: GenesisManifest): void {
  if (manifest.chain === '' || manifest.chain !== manifest.chain.trim()) {
    throw invalid('chain', 'expected an id that is not empty and has no space around it');
  }
  checkConsensusMode(manifest);
  const [leastMs, mostMs] = TRANSACTION_LIFETIME_BOUNDS_MS;
  const lifetimeMs = manifest.max_transaction_lifetime_ms;
  if (!(lifetimeMs >= leastMs && lifetimeMs <= mostMs)) {
    const reason = `expected an integer from ${leastMs} to ${mostMs}, got ${lifetimeMs}`;
    throw invalid('max_transaction_lifetime_ms', reason);
  }
  if (manifest.crypto.allowed_signing.length === 0) {
    throw invalid('crypto.allowed_signing', 'expected at least one algorithm, such as "ed25519"');
  }
  manifest.transactions.forEach(({ instructions }, transaction) => {
    const index = instructions.findIndex(({ kind }) => kind === 'SetParameter');
    if (index < 0) return;
    throw invalid(
      `transactions[${transaction}].instructions[${index}]`,
      'SetParameter is not accepted here; put the value in the "parameters" block',
    );
  });
}

function invalid(path: string, reason: string): GenesisError {
  return new GenesisError('invalid_manifest', path, reason);
}
