import type { CryptoSuite } from '@iroha-ts/crypto';
import {
  type Block,
  type BlockEvents,
  blockHash,
  type BlockReport,
  type ChainConstants,
  type ChainContext,
  DEFAULT_PARAMETERS,
  expiresAtMs,
} from '@iroha-ts/model';
import { applyDaSection } from '../da/bundling.js';
import { checkGenesisFees } from '../nexus/fees.js';
import { failLateRollouts } from '../soracloud/rollout.js';
import { settleSorafs } from '../sorafs/settle.js';
import { releaseUnbonded } from '../staking/releases.js';
import { mixReveal } from '../staking/seed.js';
import { checkGenesisSettings } from '../staking/settings.js';
import type { Overlay } from '../state/overlay.js';
import { World } from '../state/world.js';
import { Dispatcher } from '../triggers/dispatcher.js';
import { endBlock } from './end-of-block.js';
import { recordEvidence } from './evidence.js';
import {
  checkGenesisAuthority,
  genesisConstants,
  GenesisRejectedError,
  seedState,
} from './genesis-block.js';
import { gasOfTransaction, runTransaction } from './run-transaction.js';
import { checkSuccession, openBody } from './validity.js';

export interface BlockRun {
  readonly constants: ChainConstants;
  readonly report: BlockReport;
  readonly events: BlockEvents;
  readonly triggerGas: number;
}

/** Checks a block and writes its effects to the overlay. Without a context it must be genesis. */
export function runBlock(
  block: Block,
  context: ChainContext | undefined,
  overlay: Overlay,
  crypto: CryptoSuite,
): BlockRun {
  const { header, body } = block;
  if (context) checkSuccession(block, context);
  const constants = context?.constants ?? genesisConstants(block);
  const limits = context?.parameters ?? DEFAULT_PARAMETERS;
  const transactions = openBody(block, constants, limits, crypto);

  const { height, creation_time_ms: timeMs } = header;
  const moment = { height, timeMs, previousTimeMs: context?.prev_time_ms ?? 0 };
  const world = new World(overlay, constants, moment, crypto);
  const dispatcher = new Dispatcher(world);
  if (context) {
    mixReveal(world, block);
    recordEvidence(world, body.sections, context.genesis_hash);
    applyDaSection(world, header, context);
  } else {
    checkGenesisAuthority(transactions, constants);
    seedState(overlay, constants, blockHash(crypto.hashFunction(constants.default_hash), header));
  }

  const outcomes = transactions.map((transaction, index) => {
    const gas = gasOfTransaction(world, transaction, limits);
    const rejection = runTransaction(world, transaction, index, limits, gas);
    if (rejection && world.isGenesis) throw new GenesisRejectedError(index, rejection);
    dispatcher.noteTransaction(transaction, rejection);
    return {
      hash: transaction.hash,
      payload_digest: transaction.payloadDigest,
      expires_at_ms: expiresAtMs(transaction.payload, constants.max_transaction_lifetime_ms),
      gas_used: gas.used,
      rejection,
    };
  });
  world.meter.allow(Infinity);
  if (world.isGenesis) {
    checkGenesisSettings(world);
    checkGenesisFees(world);
  }
  releaseUnbonded(world);
  settleSorafs(world, header);
  failLateRollouts(world);
  dispatcher.finish(transactions.length);
  endBlock(world, header, context);
  return {
    constants,
    report: { transactions: outcomes },
    events: { events: world.events },
    triggerGas: dispatcher.gasUsed,
  };
}
