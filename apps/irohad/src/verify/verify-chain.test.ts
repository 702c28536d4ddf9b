import { hashToBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { executorService } from '@iroha-ts/executor';
import { KuraArchive, kuraService } from '@iroha-ts/kura';
import { BlockCommitFrame, BlockReportFrame, resultHash, signTransaction } from '@iroha-ts/model';
import { connectExecutor, connectKura } from '@iroha-ts/platform';
import { startBackends, waitFor } from '@iroha-ts/testing';
import { ALICE, LongChain, TestChain, TestPeer } from '@iroha-ts/testing/services';
import { loadStoredState } from './stored-state.js';
import { verifyChain } from './verify-chain.js';

let backends;
let chain;
const peers = [];

beforeAll(async () => {
  backends = await startBackends();
  chain = new LongChain();
  chain.extend();
});
afterAll(async () => {
  for (const peer of peers) await peer.stop();
  await backends.stop();
});

/** Lets a real Kura and executor store what `fill` gives them, and stops them. */
async function storedBy(fill) {
  const peer = await TestPeer.create(backends);
  peers.push(peer);
  const running = await peer.host([kuraService, executorService]);
  await peer.ready('executor');
  const [kura, executor] = [
    peer.client(connectKura, 'kura'),
    peer.client(connectExecutor, 'executor'),
  ];
  const { height } = await fill(kura, executor);
  await executor.getContext({});
  await waitFor(async () => (await executor.getChainState({})).height === height, 'the state');
  await running.stop();
  return peer.sql();
}

/** Verifies with some damage done, and undoes it. */
async function verify(sql, damage = async () => {}, hash = chain.at(1).hash) {
  const genesis = { hash, constants: chain.ledger.context.constants };
  // One connection, on which the state's own transaction joins this one.
  const joined = { begin: (_options, read) => read(sql) };
  const sources = {
    archive: new KuraArchive(sql),
    genesis,
    loadState: () => loadStoredState(joined),
  };
  await sql`begin`;
  try {
    await damage(sql);
    return await verifyChain({ ...sources, onProgress() {} });
  } catch (error) {
    return `${error.height}: ${error.message}`;
  } finally {
    await sql`rollback`;
  }
}

const statement = (text) => (sql) => sql.unsafe(text);
const setFrame = (height, column, frame) => (sql) =>
  sql`update kura.blocks set ${sql(column)} = ${frame()} where height = ${height}`;
const commitWith = (height, change) =>
  setFrame(height, 'commit', () => {
    const { commit } = chain.at(height);
    return BlockCommitFrame.encode({ ...commit, ...change(commit) });
  });
const flipped = (column) => `${column} = set_byte(${column}, 45, get_byte(${column}, 45) # 1)`;

/** Damage that is found with or without the blocks before the snapshot. */
const DAMAGE = [
  [
    'a flipped bit',
    statement(`update kura.blocks set ${flipped('body')} where height in (6, 8)`),
    /^6: its body does not decode/,
  ],
  [
    'damaged events',
    statement(`update kura.blocks set ${flipped('events')} where height = 10`),
    /^10: its list of events/,
  ],
  ['a lost block', statement('delete from kura.blocks where height = 6'), /^6: Kura has lost/],
  [
    'a lost tip',
    statement('delete from kura.blocks where height = 10'),
    /^10: Kura lacks this block/,
  ],
  [
    "another block's body",
    setFrame(6, 'body', () => chain.at(5).stored.body),
    /^6: its body is not its header's/,
  ],
  [
    "another block's commit",
    setFrame(6, 'commit', () => chain.at(5).stored.commit),
    /^6: its row holds block 5/,
  ],
  [
    'a broken link',
    commitWith(6, ({ header }) => ({ header: { ...header, prev_block_hash: chain.at(1).hash } })),
    /^6: it does not link/,
  ],
  [
    'a certificate of the earlier set',
    commitWith(8, ({ certificate }) => ({
      certificate: chain.certificate(certificate.subject, chain.at(3).commit.next_validators),
    })),
    /^8: it has no valid commit certificate/,
  ],
  [
    'a rejection turned into a success',
    setFrame(8, 'report', () => {
      const { transactions } = chain.at(8).execution.report;
      return BlockReportFrame.encode({
        transactions: transactions.map((it) => ({ ...it, rejection: null })),
      });
    }),
    /^8: its report is not the certified one/,
  ],
  [
    'a lost index row',
    statement('delete from kura.transactions where height = 6'),
    /^6: transaction 0 .* is missing from the index/,
  ],
  [
    'a wrong outcome in the index',
    statement('update kura.transactions set rejection = null'),
    /^8: the index has another/,
  ],
  [
    'an invented index row',
    statement(`insert into kura.transactions values (6, 1, 'a', 'b', 0)`),
    /^6: it has 1 transactions, and the index 2/,
  ],
  [
    'an index row past the tip',
    statement(`insert into kura.transactions values (12, 0, 'a', 'b', 0)`),
    /^12: Kura holds no such block/,
  ],
  [
    'a lost change of validators',
    statement('delete from kura.validator_changes where height = 7'),
    /^7: it changes the validators/,
  ],
  [
    'a payload that would be forgotten early',
    statement('update kura.transactions set expires_at_ms = 0 where height = 9'),
    /^9: .*index/,
  ],
  [
    'a lost state entry',
    statement('delete from executor.state where table_id = 10'),
    /^10: the executor's stored state is corrupt/,
  ],
  [
    'a wrong stored context',
    statement(`update executor.tip set ${flipped('context')}`),
    /^10: .*executor.tip does not describe/,
  ],
];

describe('a whole chain', () => {
  let sql;
  beforeAll(async () => (sql = await storedBy((kura) => kura.append({ blocks: chain.stored }))));

  test('is good, and only under its own genesis', async () => {
    const { state_root } = chain.tip.commit.result;
    expect(await verify(sql)).toMatchObject({
      tip: { height: 10 },
      stateHeight: 10,
      stateRoot: state_root,
    });
    expect(await verify(sql, undefined, chain.at(2).hash)).toMatch(
      /^1: .*but genesis.file has hash/,
    );
  });

  test.each(DAMAGE)('is bad with %s', async (_name, damage, verdict) => {
    expect(await verify(sql, damage)).toMatch(verdict);
  });

  test('is bad where validators certified a root that execution does not give', async () => {
    const { commit } = chain.at(4);
    const result = { ...commit.result, state_root: chain.at(2).commit.result.state_root };
    const subject = {
      ...commit.certificate.subject,
      result_hash: resultHash(chain.hasher, result),
    };
    const certificate = chain.certificate(subject, chain.at(3).commit.next_validators);
    const damage = async () => {
      await commitWith(4, () => ({ result, certificate }))(sql);
      await setFrame(4, 'result_hash', () => hashToBytes(subject.result_hash))(sql);
    };
    expect(await verify(sql, damage)).toMatch(/^4: executing it gives the state_root/);
  });
});

describe('a chain that started from a snapshot', () => {
  let sql;
  beforeAll(async () => {
    sql = await storedBy(async (kura, executor) => {
      await kura.append({ blocks: [chain.at(1).stored] });
      const install = await chain.stageBlocks(kura, 'only');
      await chain.stageState(executor, 'only');
      await install();
      return kura.append({ blocks: [chain.at(10).stored] });
    });
  });

  test('is good', async () => {
    expect(await verify(sql)).toMatchObject({
      tip: { height: 10, firstHeight: 5 },
      stateHeight: 10,
    });
  });

  test.each([
    ...DAMAGE,
    [
      'a lost change in the gap',
      statement('delete from kura.validator_changes where height = 3'),
      /^5: it has no valid commit/,
    ],
    [
      'too short a window',
      statement(
        `update kura.chain set first_height = 6; delete from kura.transactions where height = 5`,
      ),
      /^5: Kura does not keep this block/,
    ],
  ])('is bad with %s', async (_name, damage, verdict) => {
    expect(await verify(sql, damage)).toMatch(verdict);
  });
});

test('finds a wrong signature and a repeated payload in blocks that were certified', async () => {
  const careless = new TestChain();
  const transfer = careless.transfer();
  careless.commit([transfer]);
  const sql = await storedBy((kura) => kura.append({ blocks: careless.stored }));
  const withBlock =
    ({ stored, execution, commit }) =>
    async () => {
      const [hash, result] = [execution.blockHash, execution.resultHash].map(hashToBytes);
      await sql`insert into kura.blocks values (3, ${hash}, ${result}, ${commit.header.creation_time_ms},
      ${commit.header.transaction_count},
      ${stored.commit}, ${stored.body}, ${stored.report}, ${stored.events}, ${stored.body.length})`;
    };
  const { payload } = careless.transfer();
  const forger = { publicKey: ALICE.publicKey, sign: () => transfer.signature };
  const forged = signTransaction(payload, forger, nativeCrypto);
  expect(await verify(sql, withBlock(careless.propose([transfer])))).toMatch(
    /^3: .*repeats a payload .* in block 2/,
  );
  expect(await verify(sql, withBlock(careless.propose([forged])))).toMatch(
    /^3: .*has a wrong signature/,
  );
});
