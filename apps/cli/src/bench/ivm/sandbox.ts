import { generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  type GasMeter,
  type Host,
  IvmError,
  type Outcome,
  type Program,
  run,
  type RunOptions,
} from '@iroha-ts/ivm';
import {
  accountIdOf,
  assetIdOf,
  DEFAULT_CHAIN_DISCRIMINANT,
  deriveAssetDefinitionId,
  transferAsset,
  ZERO,
} from '@iroha-ts/model';

/** Does some work, until it ends or the gas does. */
export interface Probe {
  readonly name: string;
  readonly spend: (gas: GasMeter) => void;
}

export const context = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };
export const signer = nativeCrypto.signer(generatePrivateKey('ed25519'));
export const authority = accountIdOf(signer.publicKey);
export const definition = deriveAssetDefinitionId('coin#bench.universal');

/** It does no ledger work, so that the machine's own time is what is measured. */
const host: Host = {
  crypto: nativeCrypto,
  context,
  authority,
  timeMs: 0,
  height: 1,
  instruction: transferAsset(assetIdOf(definition, authority), ZERO, authority),
  state: new Map<string, Uint8Array>(),
  execute: () => undefined,
  balance: () => ZERO,
};

export function runIn(
  program: Program,
  gas: GasMeter,
  options: Pick<RunOptions, 'entry' | 'payload'> = {},
): Outcome {
  return run(program, { host, gas, limits: { memory: 2 ** 30, depth: 1 }, ...options });
}

/** Repeats the work until the gas is gone. */
export function probe(name: string, work: (gas: GasMeter) => void): Probe {
  const spend = (gas: GasMeter): void => {
    try {
      for (;;) work(gas);
    } catch (error) {
      if (!(error instanceof IvmError) || error.code !== 'out_of_gas') throw error;
    }
  };
  return { name, spend };
}
