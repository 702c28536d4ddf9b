import { parsePrivateKey } from '@iroha-ts/crypto';
import { TEST_ACCOUNTS } from '@iroha-ts/genesis';
import { crypto, keepSigner, signerOfKey, Town, TestChain } from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import { unpackFrame } from '@iroha-ts/platform';
import { withDatabase } from './dump.fixture.js';

export const keyOf = (privateKey) => keepSigner(crypto.signer(parsePrivateKey(privateKey)));

/** The local network's own. Alice has every global permission. */
export const [alice, bob] = [TEST_ACCOUNTS.alice, TEST_ACCOUNTS.bob].map(({ privateKey }) =>
  model.accountIdOf(keyOf(privateKey)),
);

/**
 * Goes on with a network's chain, holding every validator's key. So it can make what no healthy
 * network would: evidence, and a tip at which work is still waiting.
 */
export class Recorder extends Town {
  /** The new blocks, as Kura takes them. */
  stored = [];

  static async following(url) {
    const rows = await withDatabase(url, (sql) => sql`select * from kura.blocks order by height`);
    const blocks = rows.map(({ commit, body }) => ({
      header: model.BlockCommitFrame.decode(new Uint8Array(commit)).header,
      body: model.BlockBodyFrame.decode(new Uint8Array(unpackFrame(body))),
    }));
    const recorder = new Recorder(blocks[0].body.sections[0].value);
    for (const block of blocks) recorder.commit(block);
    recorder.stored = [];
    return recorder;
  }

  /** A town leaves its signatures blank. */
  transaction = TestChain.prototype.transaction;

  /** Commits a block of transactions that have to apply. */
  apply(...transactions) {
    const { report } = this.commit(this.block(transactions));
    expect(report.transactions.flatMap(({ rejection }) => rejection ?? [])).toEqual([]);
  }

  /** The same, for `[authority, ...instructions]` each. */
  steps(...steps) {
    this.apply(...steps.map(([authority, ...work]) => this.transaction(authority, work)));
  }

  commit(block = this.block()) {
    const { context } = this.ledger;
    const execution = super.commit(block);
    if (!context) return execution;
    const { header, result, nextValidators, report, events } = execution;
    const certificate = certify(execution, context);
    const commit = { header, result, certificate, next_validators: nextValidators };
    this.stored.push({
      commit: model.BlockCommitFrame.encode(commit),
      body: model.BlockBodyFrame.encode(block.body),
      report: model.BlockReportFrame.encode(report),
      events: model.BlockEventsFrame.encode(events),
    });
    return execution;
  }
}

function certify({ header: { height, view }, blockHash, resultHash }, context) {
  const { validators, genesis_hash } = context;
  const subject = { phase: 'Commit', height, view, block_hash: blockHash, result_hash: resultHash };
  const message = model.voteMessage(genesis_hash, subject);
  const signatures = validators.map(({ key }) => signerOfKey(key).sign(message));
  const signers = model.signerBitmap(validators.length, validators.keys());
  return { subject, signers, signature: crypto.bls.aggregate(signatures) };
}
