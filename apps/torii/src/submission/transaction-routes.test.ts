import { fromJson, printJson, toHex } from '@iroha-ts/codec';
import { Admission, QueueState } from '@iroha-ts/contracts';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  accountIdOf,
  DEFAULT_CHAIN_DISCRIMINANT,
  envelopeOf,
  envelopeToJson,
  envelopeToNoritoBody,
  metadataOf,
  BatchReplyFrame,
  jsonOf,
  removeKeyValue,
  setKeyValue,
  setParameter,
  SubmissionReceipt,
  SubmissionReceiptFrame,
  TransactionBatchFrame,
  verifyReceipt,
} from '@iroha-ts/model';
import { startBackends, waitFor } from '@iroha-ts/testing';
import { ALICE, BOB, GENESIS_KEY, ROSE } from '@iroha-ts/testing/services';
import fc from 'fast-check';
import { refusal, ToriiPeer } from '../peer.fixture.js';

const CONTEXT = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };
const AS_JSON = { 'content-type': 'application/json' };
const MAX_CONTENT_BYTES = 20_000;

const limit = (kind, value) => setParameter({ kind: 'Transaction', value: { kind, value } });

let backends;
let at;
let chain;

beforeAll(async () => {
  backends = await startBackends();
  at = await ToriiPeer.create(backends);
  ({ chain } = at);
  await at.stop('torii');
  await at.start('torii', {
    IROHA_TORII__MAX_CONTENT_LEN: `${MAX_CONTENT_BYTES}`,
    IROHA_TORII__RECEIPT_PRIVATE_KEY: BOB.privateKey,
  });
  await at.begin();
  await at.commit(
    chain.commit([chain.sign([limit('MaxTxBytes', 16_384), limit('MaxInstructions', 2)])]),
  );
  await at.get('/status');
});
afterAll(async () => {
  await at.peer.stop();
  await backends.stop();
});
beforeEach(() => at.resetQueue());

const asJson = ({ envelope }) => printJson(envelopeToJson(envelope, CONTEXT));
const resigned = ({ signature, payload }, change) => ({
  envelope: envelopeOf({
    signature,
    payload: { ...payload, ...change },
    attachments: null,
    multisig_signatures: null,
  }),
});

describe('accepts', () => {
  test('Norito, hands it on unchanged, and signs a receipt', async () => {
    const transfer = chain.transfer('1', { timeToLiveMs: 90_000 });
    const { status, body } = await at.post(transfer);
    const receipt = SubmissionReceiptFrame.decode(body);
    expect([status, verifyReceipt(receipt, nativeCrypto)]).toEqual([202, true]);
    expect(receipt.payload).toMatchObject({
      tx_hash: transfer.hash,
      submitted_at_height: 1,
      signer: BOB.publicKey,
    });
    const [[handed]] = at.queue.batches;
    expect(
      [handed.envelope, handed.hash, handed.payloadDigest].map((bytes) => toHex(bytes)),
    ).toEqual([toHex(transfer.envelope), transfer.hash, transfer.payloadDigest]);
    const creationTimeMs = transfer.payload.creation_time_ms;
    expect(handed).toMatchObject({
      authority: ALICE.id,
      creationTimeMs,
      expiresAtMs: creationTimeMs + 90_000,
    });
  });

  test.each([
    ['JSON', (text) => text],
    ['JSON with a BOM and CRLF', (text) => `\ufeff${text}\r\n`],
    ['JSON in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('%s, as the same transaction', async (_name, save) => {
    const transfer = chain.transfer();
    const headers = { 'content-type': 'Application/JSON; charset=utf-8' };
    const { status, body } = await at.post(save(asJson(transfer)), headers);
    const receipt = fromJson(SubmissionReceipt, body, CONTEXT);
    expect([status, receipt.payload.tx_hash]).toEqual([202, transfer.hash]);
    expect(verifyReceipt(receipt, nativeCrypto)).toBe(true);
  });

  test("on the SDK's path, and answers in the format that Accept prefers", async () => {
    const path = '/v1/pipeline/transactions';
    const reply = await at.post(chain.transfer(), { accept: 'application/json' }, path);
    expect(reply).toMatchObject({ status: 202, body: { payload: { signer: BOB.publicKey } } });
    const other = await at.post(asJson(chain.transfer()), {
      ...AS_JSON,
      accept: 'application/x-norito',
    });
    expect(other.headers.get('content-type')).toBe('application/x-norito');
  });

  test('only once the queue has answered, and batches what arrives meanwhile', async () => {
    let open;
    at.queue.gate = new Promise((resolve) => (open = resolve));
    const answered = jest.fn((reply) => reply.status);
    const replies = [at.post(chain.transfer()).then(answered)];
    await waitFor(() => at.queue.batches.length === 1, 'the first call');
    for (let count = 0; count < 20; count++) replies.push(at.post(chain.transfer()).then(answered));
    const waiting = () => at.peer.metric('torii', 'torii_submissions_in_flight');
    await waitFor(async () => (await waiting()) === 21, 'the others to arrive');
    expect(answered).not.toHaveBeenCalled();
    open();
    expect(await Promise.all(replies)).toEqual(Array(21).fill(202));
    expect(at.queue.batches.map((batch) => batch.length)).toEqual([1, 20]);
  });
});

describe('refuses, without troubling the queue,', () => {
  afterEach(() => expect(at.queue.batches).toEqual([]));

  const padded = (bytes) =>
    chain.transfer('1', { metadata: metadataOf({ note: 'x'.repeat(bytes) }) });
  const instruction = () => chain.transfer().payload.executable.value[0];
  // Bob signs these for alice, so each also shows that its check comes before the signature's.
  const forged = (fields) => chain.transfer('1', { signer: BOB, ...fields });

  test.each([
    [400, 'malformed_transaction', () => new Uint8Array()],
    [
      400,
      'malformed_transaction',
      () => envelopeToNoritoBody(chain.transfer().envelope).subarray(0, 99),
    ],
    [
      400,
      'limit_exceeded',
      () => resigned(chain.transfer(), { executable: { kind: 'Ivm', value: Uint8Array.of(1) } }),
    ],
    [400, 'wrong_chain', () => forged({ chain: 'another' })],
    [400, 'genesis_authority', () => forged({ authority: accountIdOf(GENESIS_KEY.publicKey) })],
    [
      400,
      'algorithm_not_allowed',
      () => forged({ authority: accountIdOf(`ea0130${'02'.repeat(48)}`) }),
    ],
    [400, 'limit_exceeded', () => chain.sign(Array(3).fill(instruction()))],
    [400, 'transaction_from_future', () => forged({ creationTimeMs: Date.now() + 600_000 })],
    [
      400,
      'transaction_expired',
      () => forged({ creationTimeMs: Date.now() - 5000, timeToLiveMs: 1000 }),
    ],
    [401, 'bad_signature', () => forged({})],
    [401, 'bad_signature', () => resigned(chain.transfer(), { nonce: 999_999 })],
    [413, 'too_large', () => padded(17_000)],
  ])('with %i %s (%#)', async (status, code, body) => {
    expect(await at.post(body())).toMatchObject(refusal(status, code));
    expect(
      await at.peer.metric('torii', `torii_submissions_total{outcome="${code}"}`),
    ).toBeGreaterThan(0);
  });

  test('a body over the limit, declared or streamed', async () => {
    const body = new Uint8Array(MAX_CONTENT_BYTES + 1);
    const expected = refusal(413, 'too_large', { message: expect.stringContaining('20000 bytes') });
    expect(await at.post(body)).toMatchObject(expected);
    expect(await at.post(new Blob([body]).stream())).toMatchObject(expected);
  });

  test.each([{ 'content-type': 'text/plain' }, { 'content-encoding': 'gzip' }])(
    'a body sent with %j',
    async (headers) => {
      expect(await at.post(chain.transfer(), headers)).toMatchObject(
        refusal(415, 'unsupported_media_type'),
      );
    },
  );

  test("a native transaction under curl's default type, and says how it was read", async () => {
    const headers = {
      'content-type': 'application/x-www-form-urlencoded',
      accept: 'application/json',
    };
    const message = expect.stringContaining("read as Iroha 2's SCALE");
    for (const body of [chain.transfer(), asJson(chain.transfer())]) {
      expect(await at.post(body, headers)).toMatchObject(
        refusal(400, 'malformed_transaction', { message }),
      );
    }
  });

  test('JSON with a bad field, which it names, or nested too deeply', async () => {
    const json = JSON.parse(asJson(chain.transfer()));
    json.payload.creation_time_ms = 'noon';
    expect(await at.post(JSON.stringify(json), AS_JSON)).toMatchObject(
      refusal(400, 'malformed_transaction', { path: 'payload.creation_time_ms' }),
    );
    expect(await at.post('['.repeat(15_000), AS_JSON)).toMatchObject(
      refusal(400, 'malformed_transaction'),
    );
  });

  test('a late repeat as a duplicate, and not as expired', async () => {
    const late = () =>
      chain.transfer('1', { creationTimeMs: Date.now() - 30_000, timeToLiveMs: 29_000 });
    const queued = late();
    at.queue.statuses.set(queued.hash, { state: QueueState.QUEUE_STATE_QUEUED });
    expect(await at.post(queued)).toMatchObject(
      refusal(409, 'duplicate_transaction', { state: 'queued' }),
    );

    const timeMs = chain.ledger.context.prev_time_ms + 1;
    const committed = chain.transfer('1', { creationTimeMs: timeMs - 1000, timeToLiveMs: 1000 });
    await at.commit(chain.commit([committed], timeMs));
    expect(await at.post(committed)).toMatchObject(
      refusal(409, 'duplicate_transaction', { state: 'committed' }),
    );
  });

  test('the repeat of a payment as a duplicate, though a limit has been lowered since', async () => {
    const most = (value) => limit('MaxInstructions', value);
    const payment = chain.sign([most(3), most(2)]);
    await at.commit(chain.commit([payment]));
    await at.apply([most(1)]);
    await at.get('/status');
    const replies = [await at.post(payment), await at.post(chain.sign([most(3), most(2)]))];
    await at.apply([most(2)]);
    await at.get('/status');
    expect(replies).toMatchObject([
      refusal(409, 'duplicate_transaction', { state: 'committed' }),
      refusal(400, 'limit_exceeded'),
    ]);
  });
});

test.each([
  [Admission.ADMISSION_ALREADY_QUEUED, 409, 'duplicate_transaction'],
  [Admission.ADMISSION_ALREADY_COMMITTED, 409, 'duplicate_transaction'],
  [Admission.ADMISSION_EXPIRED, 400, 'transaction_expired'],
  [Admission.ADMISSION_FROM_THE_FUTURE, 400, 'transaction_from_future'],
  [Admission.ADMISSION_QUEUE_FULL, 429, 'queue_full'],
  [Admission.ADMISSION_ACCOUNT_QUEUE_FULL, 429, 'account_queue_full'],
  [Admission.ADMISSION_TOO_LARGE, 413, 'too_large'],
])('admission %i is %i %s', async (admission, status, code) => {
  at.queue.admission = admission;
  const reply = await at.post(chain.transfer());
  expect(reply).toMatchObject(refusal(status, code));
  expect(reply.headers.get('retry-after')).toBe(status === 429 ? '1' : null);
});

test('sheds before the signature check while the queue is full, and then asks it again', async () => {
  const clock = jest.spyOn(performance, 'now').mockReturnValue(performance.now());
  try {
    at.queue.admission = Admission.ADMISSION_QUEUE_FULL;
    at.queue.depth = { depth: 100, capacity: 100, saturated: true };
    await at.post(chain.transfer());
    const queue = { state: 'saturated', queued: 100, capacity: 100, saturated: true };
    expect(await at.post(chain.transfer('1', { signer: BOB }))).toMatchObject(
      refusal(429, 'queue_full', { queue, retry_after_seconds: 1 }),
    );
    expect(at.queue.batches).toHaveLength(1);
  } finally {
    clock.mockRestore();
  }
  at.resetQueue();
  await waitFor(async () => (await at.post(chain.transfer())).status === 202, 'an acceptance');
});

test('names Sumeragi while it is away', async () => {
  await at.without('sumeragi', async () => {
    const reply = await at.post(chain.transfer());
    expect(reply).toMatchObject(refusal(503, 'service_unavailable', { service: 'sumeragi' }));
    expect(reply.headers.get('retry-after')).toBe('1');
  });
  expect((await at.post(chain.transfer())).status).toBe(202);
});

test('a changed byte is refused with a 4xx, and never taken as another transaction', async () => {
  const transfer = chain.transfer();
  const bodies = [
    [envelopeToNoritoBody(transfer.envelope), {}],
    [Buffer.from(asJson(transfer)), AS_JSON],
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.nat(1),
      fc.nat(99_999),
      fc.integer({ min: 1, max: 255 }),
      async (form, place, bits) => {
        const [original, headers] = bodies[form];
        const body = Uint8Array.from(original);
        body[place % body.length] ^= bits;
        expect([202, 400, 401]).toContain((await at.post(body, headers)).status);
      },
    ),
    { seed: 1, numRuns: 400 },
  );
  expect(at.queue.batches.flat().filter(({ hash }) => toHex(hash) !== transfer.hash)).toEqual([]);
});

describe('a batch', () => {
  const post = (body, headers = {}) => at.post(body, headers, '/v1/pipeline/transactions/batch');
  const frameOf = (...transactions) => TransactionBatchFrame.encode({ transactions });

  test('is not spoilt by bytes that are no transaction', async () => {
    const { envelope, hash } = at.chain.transfer();
    const { body } = await post(frameOf(envelope.subarray(0, 50), new Uint8Array(), envelope));
    const malformed = { hash: null, error: { code: 'malformed_transaction' } };
    expect(BatchReplyFrame.decode(body).results).toMatchObject([
      malformed,
      malformed,
      { hash, accepted: true },
    ]);
  });

  test('is refused whole if it is no list, or too long a one', async () => {
    const json = { 'content-type': 'application/json' };
    const tooMany = JSON.stringify({ transactions: Array(2049).fill({}) });
    for (const answer of [post(frameOf().subarray(1)), post('[]', json), post(tooMany, json)]) {
      expect(await answer).toMatchObject(refusal(400, 'malformed_batch'));
    }
  });

  test('names Sumeragi while it is away', () =>
    at.without('sumeragi', async () => {
      expect(await post(frameOf(at.chain.transfer().envelope))).toMatchObject(
        refusal(503, 'service_unavailable', { service: 'sumeragi' }),
      );
    }));
});

describe('a dry run', () => {
  const dryRun = (transaction) => at.post(transaction, {}, '/v1/pipeline/transactions/dry-run');
  const note = (length) =>
    setKeyValue({ kind: 'Account', value: ALICE.id }, 'note', jsonOf('x'.repeat(length)));

  test('is refused if it is too large, or for another chain', async () => {
    expect(await dryRun(at.chain.sign([note(70_000)]))).toMatchObject(refusal(413, 'too_large'));
    expect(await dryRun(at.chain.transfer('1', { chain: 'another' }))).toMatchObject(
      refusal(400, 'wrong_chain'),
    );
  });

  test('is cut short if it touches too much state', async () => {
    const keys = ['a', 'b', 'c'];
    const targets = [
      { kind: 'Account', value: ALICE.id },
      { kind: 'AssetDefinition', value: ROSE.id },
      { kind: 'Domain', value: 'wonderland.universal' },
    ];
    const large = jsonOf('x'.repeat(250_000));
    await at.apply([limit('MaxTxBytes', 1_000_000), limit('MaxInstructions', 3)]);
    await at.apply(targets.map((target, index) => setKeyValue(target, keys[index], large)));
    const removal = at.chain.sign(
      targets.map((target, index) => removeKeyValue(target, keys[index])),
    );
    expect(await dryRun(removal)).toMatchObject(refusal(413, 'dry_run_too_large'));
  });
});

test("a service key's registration is refused, since it would cost the chain a free check", async () => {
  const { publicKey } = ALICE;
  const service = {
    peer: publicKey,
    plane: 'da',
    key: publicKey,
    address: null,
    gateway_url: null,
    issued_at_ms: 1,
  };
  const value = { service, signature: new Uint8Array(96) };
  expect(await at.post(chain.sign([{ kind: 'RegisterServiceKey', value }]))).toMatchObject(
    refusal(400, 'not_permitted'),
  );
});
