import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { fromJson, toJson } from '@iroha-ts/codec';
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { TEST_ACCOUNTS } from '@iroha-ts/genesis';
import * as model from '@iroha-ts/model';
import { startNetwork, waitFor } from '@iroha-ts/testing';
import { balanceOf, LONG_MS, transfer } from './network.fixture.js';

jest.setTimeout(LONG_MS);

const ROSE = 'rose#wonderland.universal';
const n = model.parseNumeric;
const keyOf = (seed) => privateKeyFromSeed('ed25519', new Uint8Array(32).fill(seed));
const accountOf = (seed) => model.accountIdOf(nativeCrypto.signer(keyOf(seed)).publicKey);

let network;
let alice;
let anchor;
let roses;

beforeAll(async () => {
  const faucet = {
    enabled: true,
    private_key: TEST_ACCOUNTS.alice.privateKey,
    asset_definition_id: ROSE,
    amount: '0.5',
    pow_difficulty_bits: 10,
    pow_scrypt_log_n: 2,
  };
  network = await startNetwork({ validators: 2, peerSettings: () => ({ torii: { faucet } }) });
  alice = network.client(0);
  anchor = await alice.proofs.anchor();
  roses = (account) => model.assetIdOf(network.rose, account);
});
afterAll(() => network?.stop());

const filterOf = (json) => fromJson(model.EventFilter, json, alice.context);
const refusal = (status, code) => ({ status, code });

async function until(stream, isLast) {
  const seen = [];
  for await (const item of stream) if (seen.push(item) && isLast(item)) return seen;
}

const endOf = (height) => (event) => event.id === `${height}`;

test('the state of a chain at genesis is proved by the anchor', async () => {
  const proven = await alice.proofs.verifier(anchor).balance(roses(network.alice));
  expect(proven).toMatchObject({ height: 1, value: n('13') });
});

test.each(['norito', 'json'])('a batch in %s has a result for each transaction', async (format) => {
  const [first, last] = [
    alice.sign([transfer(network, '0.01')]),
    alice.sign([transfer(network, '99')]),
  ];
  const foreign = network.client(0, { chain: 'another' }).sign([transfer(network, '1')]);
  const reply = await alice.submitBatch([first, foreign, first, last], { format });
  expect(reply).toMatchObject({
    accepted: 2,
    refused: 2,
    results: [
      { hash: first.hash, accepted: true, error: null },
      { hash: foreign.hash, accepted: false, error: refusal(400, 'wrong_chain') },
      { hash: first.hash, accepted: false, error: refusal(409, 'duplicate_transaction') },
      { hash: last.hash, accepted: true, error: null },
    ],
  });
  expect((await alice.waitForFinalStatus(first.hash)).kind).toBe('Applied');
  expect((await alice.waitForFinalStatus(last.hash)).kind).toBe('Rejected');
});

test('a dry run gives the effects or the rejection, and changes nothing', async () => {
  const before = await balanceOf(network, 0, network.bob);
  const payment = alice.sign([transfer(network, '1')]);
  const outcome = await alice.dryRun(payment);
  expect(outcome).toMatchObject({ status: 'Applied', rejection: null, fee: null });
  expect(
    await alice.dryRun(alice.sign([transfer(network, '99')]), { format: 'json' }),
  ).toMatchObject({
    status: 'Rejected',
    rejection: { code: 'insufficient_funds', instruction: 0 },
    events: [],
  });
  expect(await alice.transactionStatus(payment.hash)).toBeUndefined();
  expect(await balanceOf(network, 0, network.bob)).toBe(before);

  await alice.submitAndWait(payment);
  const { events } = await alice.history.transaction(payment.hash);
  expect(events.map(({ event }) => event)).toContain('Asset.Transferred');
  expect(outcome.events).toEqual(events);
});

describe('events', () => {
  test('arrive once and in order while connections are cut and moved between peers', async () => {
    let connections = 0;
    const proxy = createServer((socket) => {
      const upstream = connect(new URL(network.toriiUrl(connections++ % 2)).port, '127.0.0.1');
      let room = 1500 + ((connections * 617) % 2000);
      socket.on('error', () => upstream.destroy()).pipe(upstream);
      socket.on('close', () => upstream.destroy());
      upstream.on('error', () => socket.destroy());
      upstream.on('data', (chunk) => {
        if (room > 0) socket.write(chunk.subarray(0, room));
        if ((room -= chunk.length) <= 0) socket.end();
      });
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const client = network.client(0, { toriiUrl: `http://127.0.0.1:${proxy.address().port}` });
    const closing = alice.sign([transfer(network, '0.001')]);
    const send = async () => {
      for (let round = 0; round < 3; round++) {
        await Promise.all([1, 2, 3].map(() => alice.execute([transfer(network, '0.001')])));
      }
      await alice.submitAndWait(closing);
    };
    let sending;
    const isLast = ({ hash }) => hash === closing.hash;
    const seen = await until(client.events({ onOpen: () => (sending = send()) }), isLast);
    await sending;
    proxy.close();
    expect(connections).toBeGreaterThan(3);
    expect(seen.filter(({ status }) => status === 'Approved')).toHaveLength(10);
    expect(seen).toEqual(await until(alice.events({ fromHeight: seen[0].block_height }), isLast));
    for (const event of seen) {
      expect(
        toJson(model.StreamEvent, fromJson(model.StreamEvent, event, alice.context), alice.context),
      ).toEqual(event);
    }
  });

  test('are chosen by filters of every family', async () => {
    const escrow = {
      escrow_id: 'e5'.repeat(32),
      asset_definition: network.rose,
      amount: n('1'),
      evidence_hashes: [],
    };
    const trigger = model.registerTrigger('tip', {
      authority: network.alice,
      filter: filterOf({ ExecuteTrigger: { trigger_id: 'tip' } }),
      instructions: [transfer(network, '0.001')],
    });
    const { block_height: height } = await alice.execute([
      { kind: 'OpenAssetEscrow', value: escrow },
      trigger,
      model.executeTrigger('tip'),
    ]);
    const last = filterOf({ Pipeline: { Block: { height, status: 'Applied' } } });
    const namesFor = async (json) => {
      const stream = alice.events({ filters: [filterOf(json), last], fromHeight: height });
      return (await until(stream, endOf(height))).slice(0, -1).map(({ event }) => event);
    };
    const { alice: seller, bob: stranger } = network.description.accounts;
    expect(await namesFor({ Data: { Escrow: { seller_matcher: seller.id } } })).toEqual([
      'Escrow.Opened',
    ]);
    expect(await namesFor({ Data: { Escrow: { seller_matcher: stranger.id } } })).toEqual([]);
    expect(await namesFor({ Data: { Trigger: {} } })).toEqual(['Trigger.Created']);
    expect(await namesFor({ Data: { Domain: { id_matcher: 'wonderland.universal' } } })).toContain(
      'Asset.Transferred',
    );
    expect(await namesFor({ TriggerCompleted: { trigger_id: 'tip' } })).toEqual([
      'TriggerRun.Completed',
    ]);
    expect(await namesFor({ ExecuteTrigger: { trigger_id: 'other' } })).toEqual([]);
    expect(await namesFor({ Time: 'PreCommit' })).toEqual(['Time']);
    expect(await namesFor({ Pipeline: { Transaction: { status: 'Approved' } } })).toEqual([
      'Transaction',
    ]);
  });
});

describe('history', () => {
  async function pagesOf(read) {
    const items = [];
    for (let cursor, page = 0; cursor !== null; page++) {
      const reply = await read(network.client(page % 2).history, cursor);
      items.push(...reply.items);
      cursor = reply.next_cursor;
      if (page < 2) await alice.execute([transfer(network, '0.001')]);
    }
    return items;
  }

  test('a cursor goes on at another peer, with no gap or repeat while the chain grows', async () => {
    const blocks = await pagesOf((history, cursor) => history.blocks({ limit: 3, cursor }));
    const top = blocks[0].height;
    expect(blocks.map(({ height }) => height)).toEqual(blocks.map((_, index) => top - index));
    expect(blocks).toHaveLength(top);

    const listed = await pagesOf((history, cursor) => history.transactions({ limit: 2, cursor }));
    const followed = await until(
      alice.history.followBlocks(1),
      ({ height }) => height === listed[0].block_height,
    );
    const committed = followed.flatMap(({ transactions }) => transactions).reverse();
    expect(listed).toMatchObject(committed);
  });

  test('is narrowed to an account or a block', async () => {
    const bob = network.client(0, { account: 'bob' });
    const back = bob.sign([transfer(network, '0.001', network.bob, network.alice)]);
    const { block_height: block } = await bob.submitAndWait(back);
    await alice.execute([transfer(network, '0.001')]);
    const address = network.description.accounts.bob.id;
    const item = {
      hash: back.hash,
      authority: address,
      result_ok: true,
      timestamp_ms: back.payload.creation_time_ms,
    };
    const page = { items: [item], total: 1, next_cursor: null };
    expect(await alice.history.transactions({ authority: network.bob })).toMatchObject(page);
    expect(await alice.history.transactions({ block })).toMatchObject(page);
    const response = await fetch(`${network.toriiUrl(0)}/v1/accounts/${address}/transactions`);
    expect(await response.json()).toMatchObject(page);
    const { payload } = await alice.history.transaction(back.hash);
    expect(fromJson(model.TransactionPayload, payload, alice.context)).toEqual(back.payload);
    expect(await alice.history.transaction('ab'.repeat(32))).toBeUndefined();
  });
});

describe('the faucet', () => {
  test('registers and pays a newcomer once for each puzzle, whichever peer is asked', async () => {
    const account = accountOf(1);
    const claim = await alice.faucet.solve(await alice.faucet.puzzle(), account);
    const { tx_hash_hex: hash, amount } = await alice.faucet.submit(claim);
    expect([amount, (await alice.waitForFinalStatus(hash)).kind]).toEqual(['0.5', 'Applied']);
    for (const peer of [0, 1]) {
      const replay = network
        .client(peer)
        .faucet.submit(claim, { minHeight: (await alice.status()).blocks });
      await expect(replay).rejects.toMatchObject(refusal(409, 'already_claimed'));
    }
    expect(await balanceOf(network, 0, account)).toBe('0.5');
    await alice.waitForFinalStatus((await alice.faucet.claim(account)).tx_hash_hex);
    expect(await balanceOf(network, 0, account)).toBe('1.0');
  });

  test("refuses work that is another account's, or is for no block", async () => {
    const claim = await alice.faucet.solve(await alice.faucet.puzzle(), accountOf(2));
    const attempts = await Promise.allSettled(
      [3, 4, 5].map((seed) => alice.faucet.submit({ ...claim, account_id: accountOf(seed) })),
    );
    // One nonce in 512 solves another account's puzzle by chance.
    expect(attempts.map(({ reason }) => reason?.code)).toContain('bad_proof_of_work');
    await expect(alice.faucet.submit({ ...claim, pow_anchor_height: 0 })).rejects.toMatchObject(
      refusal(400, 'bad_anchor'),
    );
  });
});

describe('with fees', () => {
  const setFees = (tariffs) =>
    alice.execute([
      model.setParameter(model.feesParameter({ tariffs, sink: null }, alice.context)),
    ]);
  const paying = (fields = {}) => ({
    metadata: model.metadataOf({ gas_asset_id: ROSE, ...fields }),
  });
  beforeAll(async () => {
    await setFees([
      {
        asset_definition: network.rose,
        base: n('0.5'),
        per_instruction: n('0'),
        per_byte: n('0'),
        per_gas: n('0'),
      },
    ]);
    // Torii looks for a first tariff once a second.
    await waitFor(
      () =>
        alice.submit(alice.sign([transfer(network, '0.001')])).then(
          () => false,
          ({ code }) => code === 'fee_unpaid',
        ),
      'the fee',
    );
  });
  afterAll(() => setFees([]));

  test('what cannot pay is refused at the door, and the repeat of what has paid is a duplicate', async () => {
    const newcomer = network.client(0, { privateKey: keyOf(6) });
    const log = [{ kind: 'Log', value: { level: 'INFO', msg: 'hello' } }];
    const problemOf = (transaction) =>
      alice.submit(transaction).catch(({ code, message }) => `${code}: ${message}`);
    expect(await problemOf(alice.sign(log))).toMatch(/^fee_unpaid: .*must name rose#wonderland/);
    expect(await problemOf(alice.sign(log, paying({ fee_limit: '0.4' })))).toMatch(
      /^fee_unpaid: .*fee_limit of 0.4/,
    );
    const spending = newcomer.sign(log, paying());
    expect(await problemOf(spending)).toMatch(/^fee_unpaid: .*less than the fee of 0.5/);

    await alice.waitForFinalStatus((await alice.faucet.claim(newcomer.account)).tx_hash_hex);
    expect((await alice.dryRun(spending)).fee).toEqual({
      asset: network.description.rose,
      quantity: '0.5',
    });
    expect((await newcomer.submitAndWait(spending)).kind).toBe('Applied');
    expect(await problemOf(spending)).toMatch(/^duplicate_transaction/);
  });
});

test('proofs hold across a change of validators, and for no other chain', async () => {
  const overdraft = alice.sign([transfer(network, '99')]);
  await alice.submitAndWait(overdraft);
  await alice.execute([model.unregisterPeer(network.description.peers[1].public_key)]);
  const { hash, block_height: height } = await alice.execute([transfer(network, '0.001')]);

  const verifier = alice.proofs.verifier(anchor);
  expect(await verifier.transaction(hash)).toMatchObject({ status: 'Applied', height });
  expect(verifier.anchor.validators).toHaveLength(1);
  expect(await verifier.transaction(overdraft.hash)).toMatchObject({
    status: 'Rejected',
    rejection: { code: 'insufficient_funds' },
  });
  expect((await verifier.balance(roses(network.bob))).value).toEqual(
    await alice.balance(network.bob, network.rose),
  );
  expect((await verifier.account(network.bob)).value).toMatchObject({ id: network.bob });
  expect((await verifier.account(accountOf(9))).value).toBeNull();

  const stranger = alice.proofs.verifier({ ...anchor, genesis_hash: hash }, nativeCrypto);
  await expect(stranger.account(network.bob)).rejects.toMatchObject({ code: 'not_certified' });
});
