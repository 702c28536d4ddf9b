import { encodeUtf8 } from '@iroha-ts/codec';
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto as crypto } from '@iroha-ts/crypto/native';
import { BlockResultFrame, registerPeer, signerBitmap, voteMessage } from '@iroha-ts/model';
import { TestChain } from './chain.fixture.js';

const MINUTE_MS = 60_000;
/** The default lifetime, and the highest drift that a chain may allow. */
const REACH_MS = 70 * MINUTE_MS;

/** The first is the validator of every `TestChain`. */
const keys = [7, 8, 9].map((seed) =>
  privateKeyFromSeed('bls_normal', new Uint8Array(32).fill(seed)),
);
const signers = keys.map((key) => crypto.signer(key));

/**
 * Nine blocks over hours, whose snapshot leaves out blocks 2 to 4. Blocks 3 and 7 each add a
 * validator. Block 5 is the last that is too old for a live payload, block 6 holds one that lives
 * by its drift alone, and block 8 holds a rejection.
 */
export class LongChain extends TestChain {
  constructor() {
    super();
    const startMs = Date.now();
    const at = (minutes, make) => {
      const creationTimeMs = startMs + minutes * MINUTE_MS;
      this.commit(make({ creationTimeMs }), creationTimeMs);
    };
    const register = (index) => (fields) => [
      this.sign(
        [registerPeer(signers[index].publicKey, crypto.bls.provePossession(keys[index]))],
        fields,
      ),
    ];
    const pay = (fields) => [this.transfer('1', fields)];
    at(0, pay);
    at(1, register(1));
    at(2, pay);
    at(3, pay);
    at(60, ({ creationTimeMs }) => pay({ creationTimeMs: creationTimeMs + 500 }));
    at(100, register(2));
    at(110, (fields) => [this.transfer('99', fields), this.transfer('1', fields)]);
    at(120, pay);
  }

  at(height) {
    return this.blocks[height - 1];
  }

  /** The block at a height as an entry of Kura's index of validator changes. */
  change(height) {
    const previousResult = BlockResultFrame.encode(this.at(height - 1).commit.result);
    return { commit: this.at(height).stored.commit, previousResult };
  }

  /** The state at a height, as the executor exports it. */
  entries(height = this.tip.height) {
    const latest = new Map();
    for (const { execution } of this.blocks.slice(0, height)) {
      for (const change of execution.changes) latest.set(`${change.table}:${change.key}`, change);
    }
    return [...latest.values()]
      .filter(({ value }) => value !== null)
      .map(({ table, key, value }) => ({ table, key: encodeUtf8(key), value }))
      .sort((a, b) => a.table - b.table || Buffer.compare(a.key, b.key));
  }

  /** One more block, with a transfer. */
  extend() {
    const creationTimeMs = this.tip.commit.header.creation_time_ms + 1;
    return this.commit([this.transfer('0.5', { creationTimeMs })], creationTimeMs);
  }

  async stageBlocks(kura, attempt, heights = [9, 8, 7, 6, 5]) {
    await kura.beginSnapshot({ attempt });
    await kura.stageValidatorChanges({ attempt, changes: [this.change(3), this.change(7)] });
    const blocks = heights.map((height) => this.at(height).stored);
    await kura.stageBlocks({ attempt, blocks });
    return () => kura.installSnapshot({ attempt, height: 9, payloadReachMs: REACH_MS });
  }

  async stageState(executor, attempt, entries = this.entries(9)) {
    await executor.beginStateImport({ attempt });
    await executor.stageStateImport({ attempt, entries });
    await executor.sealStateImport({ attempt, commit: this.at(9).stored.commit });
  }

  /** A certificate that all of these validators have signed. */
  certificate(subject, validators) {
    const message = voteMessage(this.blocks[0].hash, subject);
    const signatures = validators.map(({ key }) =>
      signers.find(({ publicKey }) => publicKey === key).sign(message),
    );
    const bitmap = signerBitmap(validators.length, validators.keys());
    return { subject, signers: bitmap, signature: crypto.bls.aggregate(signatures) };
  }

  protected execute(position, transactions, sections) {
    const { validators, leaders } = this.ledger.context ?? {};
    const proposer = validators?.[leaders[0]].key ?? position.proposer;
    return super.execute({ ...position, proposer }, transactions, sections);
  }

  protected certify(execution) {
    return this.certificate(super.certify(execution).subject, this.ledger.context.validators);
  }
}
