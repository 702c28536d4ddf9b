import { equalBytes } from '@iroha-ts/codec';
import type { ValidatorChange } from '@iroha-ts/contracts';
import type { HashFunction } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import type { OpenedGenesis } from '@iroha-ts/genesis';
import type { ArchivedBlock, KuraArchive } from '@iroha-ts/kura';
import { Ledger } from '@iroha-ts/ledger';
import {
  type BlockBody,
  BlockBodyFrame,
  type BlockCommit,
  BlockCommitFrame,
  BlockEventsFrame,
  blockHash,
  BlockReportFrame,
  GENESIS_HEIGHT,
  outcomesRoot,
  resultHash,
} from '@iroha-ts/model';
import { checkBody, ValidatorTrail } from '@iroha-ts/sumeragi';
import { checking, Finding } from './finding.js';
import { checkIndex, checkTransactions } from './transaction-checks.js';

const RESULT_FIELDS = ['state_root', 'outcomes_root', 'next_validators_hash'] as const;

/** Checks stored blocks in order, from genesis. It throws a `Finding` at the first bad one. */
export class BlockAuditor {
  /** Blocks are executed while they follow this state. */
  ledger = Ledger.empty(nativeCrypto);
  transactions = 0;
  private readonly hasher: HashFunction;
  private trail: ValidatorTrail | undefined;
  private previous: ArchivedBlock | undefined;

  /** @param snapshotHeight blocks up to it may have no events */
  constructor(
    private readonly archive: KuraArchive,
    private readonly genesis: OpenedGenesis,
    private readonly snapshotHeight: number,
  ) {
    this.hasher = nativeCrypto.hashFunction(genesis.constants.default_hash);
  }

  async audit(block: ArchivedBlock): Promise<BlockCommit> {
    const { height } = block;
    const read = <T>(part: string, decode: () => T): T =>
      checking(height, `its ${part} does not decode: `, decode);
    const commit = read('commit', () => BlockCommitFrame.decode(block.commit));
    this.checkPlace(block, commit);
    checking(height, '', () => this.checkSigners(block, commit));
    const body = read('body', () => BlockBodyFrame.decode(block.body));
    checking(height, "its body is not its header's: ", () =>
      checkBody(this.hasher, commit.header, block.body),
    );
    const report = read('report', () => BlockReportFrame.decode(block.report));
    if (outcomesRoot(this.hasher, report) !== commit.result.outcomes_root) {
      throw new Finding(height, 'its report is not the certified one');
    }
    if (height > this.snapshotHeight || block.events.length > 0) {
      read('list of events', () => BlockEventsFrame.decode(block.events));
    }
    checkTransactions(height, body, report, this.genesis.constants);
    await checkIndex(this.archive, block, report);
    if (height === (this.ledger.context?.height ?? GENESIS_HEIGHT)) this.execute(commit, body);
    this.previous = block;
    this.transactions += body.transactions.length;
    return commit;
  }

  /** Takes the next change of validators, from a block or from a gap. */
  follow(height: number, { commit, previousResult }: ValidatorChange): void {
    const followed = checking(height, 'its entry in kura.validator_changes: ', () =>
      this.trail?.follow({ commit, previous_result: previousResult }),
    );
    if (followed?.header.height !== height) {
      throw new Finding(height, "its entry in kura.validator_changes is another block's");
    }
  }

  private checkPlace(block: ArchivedBlock, { header, result }: BlockCommit): void {
    const { height } = block;
    const { previous, genesis } = this;
    const hash = blockHash(this.hasher, header);
    if (header.height !== height) throw new Finding(height, `its row holds block ${header.height}`);
    if (height === GENESIS_HEIGHT && hash !== genesis.hash) {
      throw new Finding(height, `its hash is ${hash}, but genesis.file has hash ${genesis.hash}`);
    }
    if (
      previous?.height === height - 1 &&
      (header.prev_block_hash !== previous.hash || header.prev_result_hash !== previous.resultHash)
    ) {
      throw new Finding(height, 'it does not link to the block and result before it');
    }
    if (
      block.hash !== hash ||
      block.resultHash !== resultHash(this.hasher, result) ||
      block.timeMs !== header.creation_time_ms
    ) {
      throw new Finding(
        height,
        'its columns hash, result_hash and time_ms do not match its commit',
      );
    }
  }

  private checkSigners(
    { height, change, commit: frame }: ArchivedBlock,
    commit: BlockCommit,
  ): void {
    if (!this.trail) {
      this.trail = new ValidatorTrail(this.hasher, this.genesis.hash, commit, 0);
    } else if (!change) {
      this.trail.check(commit);
    } else {
      this.follow(height, change);
      // A snapshot's source gives the two apart, and each may have another quorum's certificate.
      if (!equalBytes(change.commit, frame)) this.trail.check(commit);
    }
  }

  private execute({ header, result }: BlockCommit, body: BlockBody): void {
    const execution = checking(header.height, 'it is invalid: ', () =>
      this.ledger.execute({ header, body }),
    );
    const field = RESULT_FIELDS.find((name) => execution.result[name] !== result[name]);
    if (field) {
      const message = `executing it gives the ${field} ${execution.result[field]}, not ${result[field]}`;
      throw new Finding(header.height, message);
    }
    this.ledger.commit(execution);
  }
}
