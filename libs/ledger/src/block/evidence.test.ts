import * as model from '@iroha-ts/model';
import { alice, peer, registerPeer, TestChain } from '../chain.fixture.js';
import { tables } from '../index.js';
import { MAX_OFFENCES_PER_PEER } from './evidence.js';

const HASHES = ['11'.repeat(32), '33'.repeat(32)];

function doubleVote(chain, { by = 1, height = 2, view = 0, genesisHash = undefined } = {}) {
  const [first, second] = HASHES.map((block_hash) => {
    const subject = { phase: 'Commit', height, view, block_hash, result_hash: HASHES[0] };
    const message = model.voteMessage(genesisHash ?? chain.ledger.context.genesis_hash, subject);
    return { subject, signature: peer(by).signer.sign(message) };
  });
  return { kind: 'DoubleVote', value: { key: peer(by).key, first, second } };
}

function doubleProposal(chain) {
  const [first, second] = HASHES.map((block_hash) => {
    const message = model.proposalMessage(chain.ledger.context.genesis_hash, 2, 0, block_hash);
    return { block_hash, signature: peer(1).signer.sign(message) };
  });
  return { kind: 'DoubleProposal', value: { key: peer(1).key, height: 2, view: 0, first, second } };
}

const start = () => TestChain.start([registerPeer(1)]);
const report = (chain, ...value) =>
  chain.commit(chain.block([], { sections: [{ kind: 'Evidence', value }] }));
const offences = (chain) => chain.ledger.get(tables.offences, peer(1).key);

describe('evidence', () => {
  it('is recorded once, however often and in whichever order its halves come', () => {
    const chain = start();
    const vote = doubleVote(chain);
    const { first, second } = vote.value;
    report(chain, vote, doubleProposal(chain), vote);
    expect(offences(chain)).toEqual([
      { height: 2, view: 0, step: 'Proposal', recorded_at: 2 },
      { height: 2, view: 0, step: 'Commit', recorded_at: 2 },
    ]);
    chain.ledger = chain.restored();
    const swapped = { ...vote, value: { ...vote.value, first: second, second: first } };
    expect(report(chain, vote, swapped).changes).toEqual([]);
  });

  it('invalidates the block unless its key signed two conflicting statements on this chain', () => {
    const chain = start();
    const { kind, value } = doubleVote(chain);
    report(chain, { kind, value });
    const forgeries = [
      { kind, value: { ...value, key: peer(0).key } },
      { kind, value: { ...value, second: value.first } },
      { kind, value: { ...value, second: { ...value.second, signature: value.first.signature } } },
      doubleVote(chain, { genesisHash: HASHES[0] }),
    ];
    for (const forgery of forgeries) {
      expect(() => report(chain, forgery)).toThrow(expect.objectContaining({ rule: 'evidence' }));
    }
  });

  it('changes nothing if its key was not a validator then, or its height is still to come', () => {
    const chain = start();
    const idle = [{ by: 2 }, { height: 1 }, { height: 3 }].map((how) => doubleVote(chain, how));
    expect(report(chain, ...idle).changes).toEqual([]);
  });

  it("keeps a peer's latest offences, and does not count a forgotten one again", () => {
    const chain = start();
    const votes = Array.from({ length: MAX_OFFENCES_PER_PEER + 1 }, (_, view) =>
      doubleVote(chain, { view }),
    );
    report(chain, votes[0]);
    report(chain, ...votes.slice(1));
    expect(offences(chain).map(({ view }) => view)).toEqual(votes.slice(1).map((_, at) => at + 1));
    expect(report(chain, votes[0]).changes).toEqual([]);
  });

  it('outlasts its peer, and is not recorded again when the peer comes back', () => {
    const chain = start();
    report(chain, doubleVote(chain));
    chain.run(alice, model.unregisterPeer(peer(1).key), registerPeer(1));
    expect(report(chain, doubleVote(chain)).changes).toEqual([]);
    expect(offences(chain)).toMatchObject([{ height: 2, recorded_at: 2 }]);
  });
});
