import {
  BlockCommitFrame,
  BlockReportFrame,
  BlockResultFrame,
  registerDomain,
  parseDomainId,
  resultHash,
  validatorsHash,
} from '@iroha-ts/model';
import { connectExecutor, connectKura } from '@iroha-ts/platform';
import { startBackends, waitFor } from '@iroha-ts/testing';
import { LongChain, TestChain, TestPeer } from '@iroha-ts/testing/services';
import { ChainServices } from '../chain/chain-services.js';
import { PeerHeights } from '../chain/peer-heights.js';
import { openContext } from '../context.fixture.js';
import { startNode } from '../network/node.fixture.js';
import { SnapshotDownload } from './snapshot-download.js';
import { SnapshotServer } from './snapshot-server.js';
import { SnapshotSource } from './snapshot-source.js';
import { SnapshotStart } from './snapshot-start.js';

let backends;
let chain;
let source;
let newcomer;
const started = [];

/** A real Kura and executor that hold the chain up to a height. */
async function storesAt(height, of = chain) {
  const peer = await TestPeer.create(backends);
  started.push(peer);
  peer.spawn('irohad', ['--services', 'kura,executor']);
  const { context } = await openContext(peer);
  const kura = peer.client(connectKura, 'kura');
  const services = new ChainServices(context, kura, peer.client(connectExecutor, 'executor'));
  await services.call('kura', () => kura.append({ blocks: of.stored.slice(0, height) }));
  await waitFor(
    async () => (await services.executor.getChainState({})).height === height,
    'its state',
  );
  return { services, server: new SnapshotServer(context, services) };
}

beforeAll(async () => {
  backends = await startBackends();
  chain = new LongChain();
  [source, newcomer] = await Promise.all([storesAt(9), storesAt(1)]);
}, 180_000);
afterAll(async () => {
  for (const part of started.reverse()) await part.stop();
  await backends.stop();
});

const atGenesis = () => chain.at(1).execution.nextContext;

/** `lies` rewrites the answers of each kind that it names. */
const lying = (server, lies) => async (from, query) => {
  const { kind, value } = await server.answer(from, query);
  return { kind, value: lies[kind] ? lies[kind](value, query.value) : value };
};

function download(lies = {}, { from = source, to = newcomer } = {}) {
  const genesis = { commit: chain.at(1).commit, context: atGenesis() };
  return new SnapshotDownload(
    { services: to.services, genesis, maxStateBytes: 1e8, onProgress() {} },
    new SnapshotSource((query) => lying(from.server, lies)('newcomer', query)),
  ).run();
}

const edited = (frame, field, change) => (item) => ({
  ...item,
  [field]: frame.encode(change(frame.decode(item[field]))),
});
const withCommit = (change) =>
  edited(BlockCommitFrame, 'commit', (it) => ({ ...it, ...change(it) }));
const withOutcomes = (change) =>
  edited(BlockReportFrame, 'report', (it) => ({ transactions: change(it.transactions) }));
const heightOf = ({ commit }) => BlockCommitFrame.decode(commit).header.height;
const only = (height, change) => (items) =>
  items.flatMap((item) => (heightOf(item) === height ? change(item) : item));
const setAfter = (height) => chain.at(height).execution.nextContext.validators;
const signedBySetAfter = (height) =>
  withCommit(({ certificate }) => ({
    certificate: chain.certificate(certificate.subject, setAfter(height)),
  }));
const forged = withCommit(({ certificate }) => ({
  certificate: { ...certificate, signature: chain.at(2).commit.certificate.signature },
}));
const wrongEntry = ({ entries, last }) => ({ entries: entries.slice(0, -1), last });

describe('a source is refused, and leaves the newcomer at genesis, when it', () => {
  test.each([
    ['leaves out a state entry', { State: wrongEntry }, /entries give the state root/],
    [
      'serves the state of another height',
      { State: () => ({ entries: chain.entries(8), last: true }) },
      /entries give the state root/,
    ],
    ['serves empty pages for ever', { State: () => ({ entries: [], last: false }) }, /is empty/],
    ['forges the certificate', { Offer: forged }, /offered block 9: .*no valid commit certificate/],
    [
      'offers another root under the certificate',
      { Offer: withCommit(() => ({ result: chain.at(8).commit.result })) },
      /result is not the certified one/,
    ],
    [
      'offers a block that is only prepared',
      {
        Offer: withCommit(({ certificate: { subject } }) => ({
          certificate: chain.certificate({ ...subject, phase: 'Prepare' }, setAfter(8)),
        })),
      },
      /no valid commit certificate/,
    ],
    [
      'offers bytes that do not decode',
      { Offer: (it) => ({ ...it, commit: Uint8Array.of(1) }) },
      /the offer/,
    ],
    ['forges a change', { Changes: only(3, forged) }, /no valid commit certificate/],
    [
      'lists other validators in a change',
      {
        Changes: only(
          7,
          withCommit(() => ({ next_validators: setAfter(1) })),
        ),
      },
      /list of next validators/,
    ],
    [
      'puts other validators in the result of a change',
      {
        Changes: only(
          7,
          withCommit(({ result, certificate }) => {
            const next_validators_hash = validatorsHash(chain.hasher, setAfter(1));
            const other = { ...result, next_validators_hash };
            const subject = {
              ...certificate.subject,
              result_hash: resultHash(chain.hasher, other),
            };
            return {
              result: other,
              next_validators: setAfter(1),
              certificate: { ...certificate, subject },
            };
          }),
        ),
      },
      /no valid commit certificate/,
    ],
    [
      'hides a change, so that true votes of part of the set look like a quorum',
      { Changes: only(7, () => []), Offer: signedBySetAfter(3) },
      /change of validators before it is missing/,
    ],
    [
      'hides a change behind a false previous result',
      {
        Changes: only(7, () => []),
        Offer: (offer) => ({
          ...signedBySetAfter(3)(offer),
          previous_result: BlockResultFrame.encode(chain.at(6).commit.result),
        }),
      },
      /not the one that it names/,
    ],
    [
      'repeats a change',
      { Changes: only(3, (change) => [change, change]) },
      /not after the change/,
    ],
    ['skips a block', { Window: only(7, () => []) }, /block 7: it is not the block/],
    [
      'ends the window early',
      { Window: (blocks) => blocks.filter((it) => heightOf(it) > 5) },
      /is empty/,
    ],
    ["forges a block's certificate", { Window: only(6, forged) }, /block 6: .*no valid commit/],
    [
      'swaps a body',
      { Window: only(6, (block) => ({ ...block, body: chain.at(5).stored.body })) },
      /block 6: the transactions do not match/,
    ],
    [
      'hides a payload',
      {
        Window: only(
          8,
          withOutcomes((all) => all.slice(1)),
        ),
      },
      /block 8: its report/,
    ],
    [
      'changes an expiry',
      {
        Window: only(
          6,
          withOutcomes(([first]) => [{ ...first, expires_at_ms: 1 }]),
        ),
      },
      /block 6: its report/,
    ],
    [
      'turns a rejection into a success',
      {
        Window: only(
          8,
          withOutcomes((all) => all.map((it) => ({ ...it, rejection: null }))),
        ),
      },
      /block 8: its report/,
    ],
  ])('%s', async (_name, lies, message) => {
    await expect(download(lies)).rejects.toMatchObject({
      fault: 'bad_snapshot',
      message: expect.stringMatching(message),
    });
    expect((await newcomer.services.nextContext()).height).toBe(2);
  });

  test('sends entries without end', async () => {
    // A table with no index, whose entries are not decoded until all have come.
    const entry = { table: 1, key: Uint8Array.of(1), value: new Uint8Array(1000) };
    const exchange = async (query) =>
      query.kind === 'State'
        ? { kind: 'State', value: { entries: [entry], last: false } }
        : source.server.answer('newcomer', query);
    const genesis = { commit: chain.at(1).commit, context: atGenesis() };
    const modules = { services: newcomer.services, genesis, maxStateBytes: 5000, onProgress() {} };
    await expect(
      new SnapshotDownload(modules, new SnapshotSource(exchange)).run(),
    ).rejects.toMatchObject({
      fault: 'oversized',
      message: expect.stringContaining('snapshot.max_state_bytes'),
    });
  });
});

test('a source that answers each query just in time runs out of patience', async () => {
  let nowMs = 0;
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => nowMs);
  const slow = new SnapshotSource(async (_query, timeoutMs) => {
    nowMs += Math.min(4000, timeoutMs);
    return timeoutMs > 4000 ? { kind: 'Changes', value: [] } : undefined;
  });
  const ask = () => slow.ask({ kind: 'Changes', value: { after_height: 1, through_height: 2 } });
  try {
    for (let answers = 0; answers < 3; answers += 1) expect(await ask()).toEqual([]);
    await expect(ask()).rejects.toMatchObject({ fault: 'stalled' });
  } finally {
    clock.mockRestore();
  }
});

test('a liar is dropped, counted, named in readiness and replaced; the newcomer then serves too', async () => {
  const members = ['newcomer', 'liar', 'honest'];
  const join = async (name, options) => {
    started.push(await startNode(name, { members, ...options }));
    return started.at(-1);
  };
  const own = await join('newcomer', {});
  const trusted = [{ key: own.key, address: own.address }];
  const heights = new PeerHeights(own.links);
  const liar = await join('liar', { trusted, height: () => 9 });
  const untrue = new SnapshotServer(liar.context, source.services);
  Object.assign(untrue, { answer: lying(source.server, { State: wrongEntry }) }).listen(liar.links);
  const { services } = newcomer;
  const modules = { ...own, heights, services, trusted: [liar.key], maxStateBytes: 1e6 };
  const installed = new SnapshotStart(modules).run(atGenesis());
  await own.drops('bad_snapshot');
  await own.host.waitsFor('sumeragi', 'snapshot', /no peer has served a snapshot.*state root/);

  const honest = await join('honest', { trusted, height: () => 9 });
  new SnapshotServer(honest.context, source.services).listen(honest.links);
  await installed;
  expect(await services.nextContext()).toEqual(chain.ledger.context);
  await own.host.ready('sumeragi');
  expect(await services.blocks(2, { maxCount: 9, maxBytes: 0 }, 'body')).toEqual([]);

  const third = await storesAt(1);
  const reworded = withOutcomes((all) =>
    all.map((it) => ({ ...it, rejection: it.rejection && { ...it.rejection, message: 'pay me' } })),
  );
  expect(await download({ Window: only(8, reworded) }, { from: newcomer, to: third })).toBe(9);
  expect(await third.services.nextContext()).toEqual(chain.ledger.context);
  const live = [];
  await third.services.forEachLivePayload((digest) => live.push(digest));
  const outcomes = chain.blocks.slice(5).flatMap(({ execution }) => execution.report.transactions);
  expect(live.sort()).toEqual(outcomes.map(({ payload_digest }) => payload_digest).sort());
  const [{ report }] = await third.services.blocks(8, { maxCount: 1, maxBytes: 0 }, 'report');
  expect(BlockReportFrame.decode(report).transactions[0].rejection).toMatchObject({
    code: 'insufficient_funds',
    message: expect.stringContaining('from a snapshot'),
  });
}, 180_000);

test('a state and a window of several pages arrive whole', async () => {
  const large = new TestChain();
  for (let batch = 0; batch < 9; batch += 1) {
    const ids = Array.from({ length: 1000 }, (_, index) => `d${batch}-${index}.universal`);
    large.commit([large.sign(ids.map((id) => registerDomain(parseDomainId(id))))]);
    expect(large.tip.execution.changes.length).toBeGreaterThanOrEqual(1000);
  }
  while (large.tip.height < 300) large.commit();
  const [from, to] = await Promise.all([storesAt(300, large), storesAt(1, large)]);
  const asked = [];
  const note = (kind) => (value) => (asked.push(kind), value);
  const notes = { State: note('State'), Window: note('Window') };
  expect(await download(notes, { from, to })).toBe(300);
  expect(await to.services.nextContext()).toEqual(large.ledger.context);
  expect(asked.join()).toMatch(/^State(,State)+,Window(,Window)+$/);
}, 180_000);
