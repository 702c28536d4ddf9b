import { Sumeragi } from '@iroha-ts/consensus';
import type { Signer } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { GENESIS_HEIGHT } from '@iroha-ts/model';
import {
  connectNats,
  type Database,
  ExitCode,
  FatalError,
  type ServiceContext,
} from '@iroha-ts/platform';
import { AbstentionReports } from './agreement/abstention-reports.js';
import { BlockBuilder } from './agreement/block-builder.js';
import { BlockChecker } from './agreement/block-checker.js';
import { Driver } from './agreement/driver.js';
import { EvidencePool } from './agreement/evidence-pool.js';
import { SafetyStore } from './agreement/safety-store.js';
import { every } from './background.js';
import { serveBlocks } from './chain/block-server.js';
import { BlockSync } from './chain/block-sync.js';
import type { ChainServices } from './chain/chain-services.js';
import { Chain } from './chain/chain.js';
import { ensureGenesis, type Genesis } from './chain/genesis.js';
import { PeerHeights } from './chain/peer-heights.js';
import { type SumeragiConfig, tuningOf } from './config.js';
import { Connector } from './network/connector.js';
import { Links } from './network/links.js';
import { Admissions } from './queue/admission.js';
import { Backlog } from './queue/backlog.js';
import { EarlierPayloads } from './queue/earlier-payloads.js';
import { Gossip } from './queue/gossip.js';
import { Intake } from './queue/intake.js';
import { Journal } from './queue/journal.js';
import { QueueUpkeep } from './queue/queue-upkeep.js';
import { SettlementStore } from './queue/settlement-store.js';
import { TransactionQueue } from './queue/transaction-queue.js';
import { canUseSnapshot } from './snapshot/can-use-snapshot.js';
import { SnapshotServer } from './snapshot/snapshot-server.js';
import { SnapshotStart } from './snapshot/snapshot-start.js';
import { meterJournal } from './telemetry/journal-metrics.js';

export interface PeerInputs {
  readonly config: SumeragiConfig;
  readonly context: ServiceContext;
  readonly signer: Signer;
  readonly genesis: Genesis;
  readonly database: Database;
  readonly services: ChainServices;
}

/** A started peer: the parts that its gRPC methods, reports and metrics read. */
export interface Peer {
  readonly config: SumeragiConfig;
  readonly chain: Chain;
  readonly core: Sumeragi;
  readonly driver: Driver;
  readonly builder: BlockBuilder;
  readonly queue: TransactionQueue;
  readonly journal: Journal;
  readonly admissions: Admissions;
  readonly settlements: SettlementStore;
  readonly links: Links;
  readonly connector: Connector;
  readonly heights: PeerHeights;
  readonly sync: BlockSync;
  /** Resolves when the service has stopped. */
  run(): Promise<void>;
}

const FENCE_CHECK_MS = 2000;

/** Fences out earlier processes, recovers what they left, and joins the parts together. */
export async function startPeer(inputs: PeerInputs): Promise<Peer> {
  const { config, context, signer, genesis, database, services } = inputs;
  await database.open();
  const { store: safety, stored } = await SafetyStore.claim(
    database,
    genesis.hash,
    signer.publicKey,
  );
  watchFence(context, safety);
  await ensureGenesis(services, genesis);
  const chain = new Chain(context, services, await services.nextContext());
  const nats = await connectNats(context, config.nats);
  const journal = new Journal(nats, () => safety.checkFence(), meterJournal(context.metrics));
  const links = new Links(context, () => chain.height);
  const connector = connectorOf(inputs, links, chain);
  const heights = new PeerHeights(links);
  if (config.snapshot.enabled && chain.height === GENESIS_HEIGHT) {
    await startFromSnapshot(inputs, { chain, journal, links, connector, heights });
  }

  const { capacity, capacity_per_user, capacity_bytes, transaction_time_to_live_ms } = config.queue;
  const limits = {
    capacity,
    capacityPerUser: capacity_per_user,
    capacityBytes: capacity_bytes,
    maxWaitMs: config.queue.max_wait_ms,
  };
  const queue = new TransactionQueue(limits, chain.context.prev_time_ms);
  const intake = new Intake(queue, new EarlierPayloads(queue.committed, services), chain);
  const settlements = new SettlementStore(database);
  const upkeep = new QueueUpkeep(context, chain, intake, journal, settlements);
  await upkeep.restore(services);
  // Otherwise a block appended just now would look like a replay of its own payloads.
  await chain.followKura();

  const backlog = new Backlog(context, links, intake);
  const gossip = new Gossip(context, links, queue, backlog);
  const admissions = new Admissions(
    intake,
    journal,
    gossip,
    settlements,
    transaction_time_to_live_ms,
    context.metrics,
  );
  const sync = new BlockSync(context, links, heights, chain);
  serveBlocks(context, links, services);
  new SnapshotServer(context, services).listen(links);

  const contacts = [
    ...connector.addresses.trustedKeys(),
    ...config.network.allowed_observers,
  ].filter((key) => key !== signer.publicKey);
  const core = new Sumeragi({
    crypto: nativeCrypto,
    signer: config.sumeragi.role === 'validator' ? signer : null,
    lookup: (hash) => queue.get(hash)?.envelope ?? backlog.get(hash),
    ...stored,
    restored: stored.restored || config.sumeragi.restored_from_backup,
    hasPeers: contacts.length > 0,
    tuning: tuningOf(config),
  });
  const evidence = new EvidencePool(context.log, links, chain);
  const builder = new BlockBuilder(chain, queue, evidence, signer);
  const checker = new BlockChecker(chain, intake, backlog);
  const driver = new Driver({
    context,
    core,
    safety,
    chain,
    links,
    heights,
    gossip,
    builder,
    checker,
    evidence,
  });
  intake.onArrival(() => driver.noteWork());
  evidence.onArrival(() => driver.noteWork());
  driver.startHeight();
  const abstention = { context, core, driver, chain, links, heights };
  const overrideHeight = config.sumeragi.resume_signing_at_height;
  new AbstentionReports(abstention, { contacts, overrideHeight }).update();

  const run = async (): Promise<void> => {
    // Links that were made for a snapshot have missed what each side sends to a new one.
    for (const key of links.keys()) links.drop(key, new Error('this peer has finished starting'));
    await Promise.all([connector.run(), sync.run(), upkeep.run()]);
    await chain.idle();
  };
  return {
    config,
    chain,
    core,
    driver,
    builder,
    queue,
    journal,
    admissions,
    settlements,
    links,
    connector,
    heights,
    sync,
    run,
  };
}

/** The queue is restored afterwards, so that it learns of the payloads in the snapshot's blocks. */
async function startFromSnapshot(
  { config, context, services }: PeerInputs,
  parts: Pick<Peer, 'chain' | 'links' | 'connector' | 'heights'> & { journal: Journal },
): Promise<void> {
  const { chain, journal, links, connector, heights } = parts;
  const trusted = connector.addresses.trustedKeys();
  if (!(await canUseSnapshot(context, trusted, journal))) return;
  const maxStateBytes = config.snapshot.max_state_bytes;
  const start = new SnapshotStart({ context, links, heights, services, trusted, maxStateBytes });
  connector.keepsTrusted = true;
  const linking = connector.run().then(() => context.signal.throwIfAborted());
  await Promise.race([start.run(chain.context), linking]);
  await chain.skipToKura();
  connector.keepsTrusted = false;
}

function connectorOf(
  { config, context, signer, genesis }: PeerInputs,
  links: Links,
  chain: Chain,
): Connector {
  const { address, public_address = address, allowed_observers } = config.network;
  return new Connector(context, links, {
    identity: { chain: config.chain, genesisHash: genesis.hash, signer },
    address,
    publicAddress: public_address,
    trusted: config.trusted_peers,
    allowedObservers: allowed_observers,
    members: () => chain.context.peers,
    onOutvoted(peer, mismatch) {
      // Past genesis, certificates have shown that a quorum shares this peer's chain.
      if (chain.height > GENESIS_HEIGHT) return;
      const message = `most trusted peers are on another network. ${peer}: ${mismatch.message}`;
      context.fatal(`wrong_${mismatch.subject}`, message, ExitCode.configuration);
    },
  });
}

/** Every write is fenced. This only makes a replaced process leave when it has nothing to write. */
function watchFence(context: ServiceContext, safety: SafetyStore): void {
  let checking = false;
  every(context, FENCE_CHECK_MS, () => {
    if (checking) return;
    checking = true;
    void safety
      .checkFence()
      .catch((error: unknown) => {
        if (error instanceof FatalError) context.fatal(error.code, error.message, error.exitCode);
      })
      .finally(() => (checking = false));
  });
}
