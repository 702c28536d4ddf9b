import type { OpenedGenesis } from '@iroha-ts/genesis';
import type { ArchivedBlock, KuraArchive, Tip } from '@iroha-ts/kura';
import type { Ledger } from '@iroha-ts/ledger';
import { type ChainContext, GENESIS_HEIGHT } from '@iroha-ts/model';
import { payloadReachMs } from '@iroha-ts/sumeragi';
import { BlockAuditor } from './block-auditor.js';
import { Finding } from './finding.js';
import type { StoredState } from './stored-state.js';

export interface ChainSources {
  readonly archive: KuraArchive;
  readonly genesis: OpenedGenesis;
  /** Called before Kura's tip is read, so that a running peer's state is never ahead of that. */
  readonly loadState: () => Promise<StoredState | undefined>;
  readonly onProgress: (height: number, tipHeight: number) => void;
}

export interface Verified {
  readonly tip: Tip;
  readonly stateRoot: string;
  readonly transactions: number;
  /** The height of the executor's state, if it has one. */
  readonly stateHeight: number | undefined;
}

type StateClaim = { height: number; problem: string } | { height: number; context: ChainContext };

/** Undefined if there is no chain. Throws a `Finding` for the lowest height with something wrong. */
export async function verifyChain(sources: ChainSources): Promise<Verified | undefined> {
  const { archive, genesis, onProgress } = sources;
  const { tip, claim, resumeFrom } = await openStores(sources);
  if (!tip) {
    if (claim) throw stateAhead(claim, 0);
    const { done } = await archive.blocks(GENESIS_HEIGHT, GENESIS_HEIGHT).next();
    if (!done) throw new Finding(GENESIS_HEIGHT, 'the table kura.chain has lost its row');
    return undefined;
  }
  const strayHeight = (await archive.firstStrayHeight()) ?? Infinity;
  const auditor = new BlockAuditor(archive, genesis, tip.snapshotHeight);
  let stateRoot = '';
  let firstTimeMs = 0;
  for await (const block of keptBlocks(archive, tip, auditor)) {
    const { height } = block;
    if (strayHeight < height) throw stray(strayHeight);
    const commit = await auditor.audit(block);
    if (height === GENESIS_HEIGHT) checkChainRow(tip, genesis);
    if (height === tip.firstHeight) firstTimeMs = block.timeMs;
    if (height === tip.snapshotHeight && hasGap(tip))
      checkWindow(tip, genesis, block.timeMs - firstTimeMs);
    if (height === claim?.height) {
      checkState(claim, block);
      if (resumeFrom) auditor.ledger = resumeFrom;
    }
    stateRoot = commit.result.state_root;
    onProgress(height, tip.height);
  }
  if (claim && claim.height > tip.height) throw stateAhead(claim, tip.height);
  if (strayHeight < Infinity) throw stray(strayHeight);
  return { tip, stateRoot, transactions: auditor.transactions, stateHeight: claim?.height };
}

export function hasGap({ firstHeight }: Tip): boolean {
  return firstHeight > GENESIS_HEIGHT + 1;
}

/** Keeps the stored state's ledger only where the chain cannot be replayed up to it. */
async function openStores({ archive, loadState }: ChainSources): Promise<{
  tip: Tip | undefined;
  claim: StateClaim | undefined;
  resumeFrom?: Ledger;
}> {
  const state = await loadState();
  const tip = await archive.tip();
  if (!state || 'problem' in state) return { tip, claim: state };
  const { height, context, ledger } = state;
  if (!tip || !hasGap(tip)) return { tip, claim: { height, context } };
  if (height > GENESIS_HEIGHT && height < tip.firstHeight) {
    throw new Finding(height, "the executor's state is of a block that Kura does not keep");
  }
  return { tip, claim: { height, context }, resumeFrom: ledger };
}

/** Genesis, and then every block from the first kept one, with the gap's changes followed between. */
async function* keptBlocks(
  archive: KuraArchive,
  tip: Tip,
  auditor: BlockAuditor,
): AsyncGenerator<ArchivedBlock> {
  yield* everyBlock(archive, GENESIS_HEIGHT, GENESIS_HEIGHT);
  for await (const change of archive.validatorChanges(tip.firstHeight - 1)) {
    auditor.follow(change.height, change);
  }
  yield* everyBlock(archive, tip.firstHeight, Math.max(tip.height, tip.snapshotHeight));
}

async function* everyBlock(
  archive: KuraArchive,
  fromHeight: number,
  throughHeight: number,
): AsyncGenerator<ArchivedBlock> {
  let next = fromHeight;
  for await (const block of archive.blocks(fromHeight, throughHeight)) {
    if (block.height !== next) break;
    yield block;
    next += 1;
  }
  if (next <= throughHeight) throw new Finding(next, 'Kura has lost this block');
}

function checkChainRow(tip: Tip, { hash, constants }: OpenedGenesis): void {
  const { chain, default_hash } = constants;
  if (tip.genesisHash === hash && tip.chain === chain && tip.hashAlgorithm === default_hash) return;
  throw new Finding(GENESIS_HEIGHT, 'the row in kura.chain does not describe this genesis');
}

function checkWindow({ firstHeight }: Tip, { constants }: OpenedGenesis, spanMs: number): void {
  if (spanMs > payloadReachMs(constants)) return;
  const message =
    'Kura does not keep this block, and it may hold a payload that was live at the snapshot';
  throw new Finding(firstHeight - 1, message);
}

function checkState(claim: StateClaim, { height, hash, resultHash }: ArchivedBlock): void {
  if ('problem' in claim) {
    throw new Finding(height, `the executor's stored state is corrupt: ${claim.problem}`);
  }
  if (claim.context.prev_block_hash !== hash || claim.context.prev_result_hash !== resultHash) {
    throw new Finding(height, "the executor's stored state is not this block's");
  }
}

function stateAhead({ height }: StateClaim, tipHeight: number): Finding {
  return new Finding(
    tipHeight + 1,
    `Kura lacks this block, and the executor's state is at ${height}`,
  );
}

function stray(height: number): Finding {
  return new Finding(height, 'Kura holds no such block, but one of its indexes names it');
}
