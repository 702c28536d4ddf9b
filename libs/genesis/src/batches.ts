import { CodecError, encodeNorito } from '@iroha-ts/codec';
import type { CryptoSuite } from '@iroha-ts/crypto';
import {
  DEFAULT_PARAMETERS,
  Instruction,
  type Parameter,
  placeOfParameter,
  registerPeer,
  setParameter,
  upgradeExecutor,
} from '@iroha-ts/model';
import { modeParameters } from './consensus-mode.js';
import { invalidManifest } from './genesis-error.js';
import { type GenesisFacts, injectedParameters } from './injected.js';
import { registrationOf } from './json/programs.js';
import type { GenesisManifest, ManifestTransaction } from './manifest.js';

/** An instruction of the block, and the place in the manifest that asked for it. */
export interface Step {
  readonly instruction: Instruction;
  readonly path: string;
}

/** The first block is held to the default limits, whatever it sets for later ones. */
const { max_instructions: MAX_STEPS, max_tx_bytes } = DEFAULT_PARAMETERS.transaction;
/** Leaves room for the signature, the chain id and the authority. */
const MAX_BATCH_BYTES = max_tx_bytes - 4096;
const LENGTH_BYTES = 8;

/** What the injected metadata is computed from. */
export function factsOf(manifest: GenesisManifest): GenesisFacts {
  const written = manifest.transactions.flatMap(({ parameters }) => parameters);
  return { ...manifest, parameters: [...written, ...modeParameters(manifest)] };
}

/** The instructions of each transaction of the block. A manifest's entry may need several. */
export function batchesOf(manifest: GenesisManifest, crypto: CryptoSuite): Step[][] {
  const entries = manifest.transactions.map((entry, at) => stepsOf(entry, `transactions[${at}]`));
  const setting =
    (path: string) =>
    (parameter: Parameter): Step => ({
      instruction: setParameter(parameter),
      path,
    });
  const last = [
    ...(entries.pop() ?? []),
    ...modeParameters(manifest).map(setting('consensus_mode')),
    ...injectedParameters(factsOf(manifest), crypto).map(setting('')),
  ];
  const { executor } = manifest;
  const upgrade = executor ? [{ instruction: upgradeExecutor(executor), path: 'executor' }] : [];
  return [upgrade, ...entries, last].flatMap(split);
}

function stepsOf(
  { parameters, instructions, ivm_triggers = [], topology }: ManifestTransaction,
  at: string,
): Step[] {
  return [
    ...parameters.map((parameter) => ({
      instruction: setParameter(parameter),
      path: `${at}.parameters.${placeOfParameter(parameter).join('.')}`,
    })),
    ...instructions.map((instruction, index) => ({
      instruction,
      path: `${at}.instructions[${index}]`,
    })),
    ...ivm_triggers.map((trigger, index) => ({
      instruction: registrationOf(trigger),
      path: `${at}.ivm_triggers[${index}]`,
    })),
    ...topology.map(({ peer, pop }, index) => {
      const path = `${at}.topology[${index}]`;
      if (pop !== null) return { instruction: registerPeer(peer, pop), path };
      const reason = "signing needs the peer's proof of possession, from `kagami keys --pop`";
      throw invalidManifest(`${path}.pop_hex`, reason);
    }),
  ];
}

function split(steps: readonly Step[]): Step[][] {
  const batches: Step[][] = [];
  let bytes = 0;
  for (const step of steps) {
    const size = sizeOf(step);
    const batch = batches.at(-1);
    if (batch && batch.length < MAX_STEPS && bytes + size <= MAX_BATCH_BYTES) {
      batch.push(step);
      bytes += size;
    } else {
      batches.push([step]);
      bytes = size;
    }
  }
  return batches;
}

function sizeOf({ instruction, path }: Step): number {
  try {
    const size = LENGTH_BYTES + encodeNorito(Instruction, instruction).length;
    if (size <= MAX_BATCH_BYTES) return size;
    const reason = `it has ${size} bytes, and a transaction holds ${MAX_BATCH_BYTES}`;
    throw invalidManifest(path, reason);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw invalidManifest(path, error.message);
  }
}
