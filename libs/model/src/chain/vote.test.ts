import * as model from '../index.js';
import { crypto, hasher, hashOf, refusal, signerOf } from '../samples.fixture.js';

const genesis = hashOf('01');
const signers = [1, 2, 3, 4]
  .map((seed) => signerOf(seed, 'bls_normal'))
  .sort((a, b) => (a.publicKey < b.publicKey ? -1 : 1));
const validators = signers.map(({ publicKey }) => ({ key: publicKey, weight: 1n }));
const subject: model.VoteSubject = {
  phase: 'Commit',
  height: 5,
  view: 0,
  block_hash: hashOf('03'),
  result_hash: hashOf('05'),
};
const OTHER_ROUNDS = [{ phase: 'Prepare' }, { height: 6 }, { view: 1 }] as const;
const OTHER_VALUES = [{ block_hash: hashOf('07') }, { result_hash: hashOf('07') }];

describe('a quorum', () => {
  const weighted = (weights: bigint[]) => weights.map((weight) => ({ ...validators[0], weight }));

  test('of equal weights is n - f', () => {
    for (let n = 1; n <= 40; n++) {
      const set = weighted(Array(n).fill(1n));
      const quorum = n - Math.floor((n - 1) / 3);
      expect(model.hasQuorum(set, Array(quorum).keys())).toBe(true);
      expect(model.hasQuorum(set, Array(quorum - 1).keys())).toBe(false);
    }
  });

  test('of stake is more than two thirds, exactly', () => {
    expect(model.hasQuorum(weighted([2n ** 63n, 2n ** 62n]), [0])).toBe(false);
    expect(model.hasQuorum(weighted([2n ** 63n + 1n, 2n ** 62n]), [0])).toBe(true);
  });

  test('counts nobody twice and no stranger, and an empty set has none', () => {
    expect(model.hasQuorum(validators, [0, 1, 1, 4, -1])).toBe(false);
    expect(model.hasQuorum([], [])).toBe(false);
  });
});

test('a signer bitmap has one form', () => {
  expect(model.signerBitmap(9, [0, 8])).toEqual(Uint8Array.of(1, 1));
  expect(model.signerIndexes(9, Uint8Array.of(1, 1))).toEqual([0, 8]);
  for (const bitmap of [[1], [1, 2], [1, 1, 0]]) {
    expect(model.signerIndexes(9, Uint8Array.from(bitmap))).toBeUndefined();
  }
  expect(() => model.signerBitmap(9, [9])).toThrow('no validator 9');
});

test('a validator set is sorted and distinct', () => {
  for (const set of [validators.toReversed(), [validators[0], validators[0]]]) {
    expect(refusal(() => model.validatorsHash(hasher, set)).code).toBe('non_canonical');
  }
});

describe('a certificate', () => {
  const certificateOf = (indexes: number[], claimed = indexes): model.Certificate => ({
    subject,
    signers: model.signerBitmap(4, claimed),
    signature: crypto.bls.aggregate(
      indexes.map((index) => signers[index].sign(model.voteMessage(genesis, subject))),
    ),
  });
  const verify = (certificate: model.Certificate, chain = genesis) =>
    model.verifyCertificate(crypto, chain, validators, certificate);
  const sound = certificateOf([0, 2, 3]);

  test('needs a quorum that really signed', () => {
    expect(verify(sound)).toBe(true);
    expect(verify(certificateOf([0, 2]))).toBe(false);
    expect(verify(certificateOf([0, 2], [0, 1, 2]))).toBe(false);
    expect(verify({ ...sound, signers: Uint8Array.of(0b11101) })).toBe(false);
  });

  test('holds for one chain and one subject', () => {
    expect(verify(sound, hashOf('09'))).toBe(false);
    for (const change of [...OTHER_ROUNDS, ...OTHER_VALUES]) {
      expect(verify({ ...sound, subject: { ...subject, ...change } })).toBe(false);
    }
  });
});

describe('evidence', () => {
  const [liar, other] = signers;
  const key = liar.publicKey;
  const vote = (change = {}, signer = liar) => {
    const changed = { ...subject, ...change };
    return { subject: changed, signature: signer.sign(model.voteMessage(genesis, changed)) };
  };
  const doubleVote = (second: model.SignedVote, chain = genesis) =>
    model.verifyEvidence(crypto, chain, {
      kind: 'DoubleVote',
      value: { key, first: vote(), second },
    });

  test('of two votes needs one round, two values and both signatures', () => {
    for (const value of OTHER_VALUES) expect(doubleVote(vote(value))).toBe(true);
    for (const round of OTHER_ROUNDS)
      expect(doubleVote(vote({ ...round, ...OTHER_VALUES[0] }))).toBe(false);
    expect(doubleVote(vote())).toBe(false);
    expect(doubleVote(vote(OTHER_VALUES[0], other))).toBe(false);
    expect(doubleVote(vote(OTHER_VALUES[0]), hashOf('09'))).toBe(false);
  });

  test('of two proposals needs one view and two blocks', () => {
    const proposal = (byte: string, view: number) => ({
      block_hash: hashOf(byte),
      signature: liar.sign(model.proposalMessage(genesis, 5, view, hashOf(byte))),
    });
    const against = (second: model.SignedProposal) =>
      model.verifyEvidence(crypto, genesis, {
        kind: 'DoubleProposal',
        value: { key, height: 5, view: 0, first: proposal('03', 0), second },
      });
    expect([proposal('07', 0), proposal('03', 0), proposal('07', 1)].map(against)).toEqual([
      true,
      false,
      false,
    ]);
  });
});
