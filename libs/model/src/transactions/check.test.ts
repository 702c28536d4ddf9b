import * as model from '../index.js';
import { aliceSigner, crypto, payloadOf, signerOf } from '../samples.fixture.js';

const genesisSigner = signerOf(9);
const constants: model.ChainConstants = {
  chain: 'test',
  chain_discriminant: 753,
  default_hash: 'blake2b-256',
  allowed_signing: ['ed25519'],
  allowed_curve_ids: [1],
  sm2_distid_default: '1234567812345678',
  max_transaction_lifetime_ms: 1000,
  access: 'Public',
  genesis_public_key: genesisSigner.publicKey,
};
const limits = {
  max_instructions: 2,
  max_tx_bytes: 4096,
  max_metadata_depth: 2,
  max_signatures: 1,
};
const parameters = {
  ...model.DEFAULT_PARAMETERS,
  transaction: { ...model.DEFAULT_PARAMETERS.transaction, ...limits },
};

const log: model.Instruction = { kind: 'Log', value: { level: 'INFO', msg: '' } };
const check = (payload: model.TransactionPayload, inGenesis?: boolean) =>
  model.checkTransaction(
    model.signTransaction(payload, aliceSigner, crypto),
    constants,
    parameters,
    inGenesis,
  );

test('a transaction at the limits passes', () => {
  expect(
    check(payloadOf({ instructions: [log, log], metadata: model.metadataOf({ a: [] }) })),
  ).toBeUndefined();
});

const bls = signerOf(1, 'bls_normal');

test.each<[string, string, model.TransactionPayload]>([
  ['wrong_chain', '"other"', payloadOf({ chain: 'other' })],
  ['too_large', 'max_tx_bytes', payloadOf({ metadata: model.metadataOf({ a: 'x'.repeat(4096) }) })],
  ['limit_exceeded', 'max_instructions', payloadOf({ instructions: [log, log, log] })],
  ['limit_exceeded', 'max_metadata_depth', payloadOf({ metadata: model.metadataOf({ a: [[]] }) })],
  [
    'algorithm_not_allowed',
    'bls_normal',
    payloadOf({ authority: model.accountIdOf(bls.publicKey) }),
  ],
  [
    'limit_exceeded',
    'gas_limit',
    { ...payloadOf(), executable: { kind: 'Ivm', value: new Uint8Array() } },
  ],
])('%s names %s', (code, words, payload) => {
  expect(check(payload)).toEqual({ code, message: expect.stringContaining(words) });
});

test('the genesis key acts in genesis only', () => {
  const payload = payloadOf({ authority: model.accountIdOf(genesisSigner.publicKey) });
  expect(check(payload)?.code).toBe('genesis_authority');
  expect(check(payload, true)).toBeUndefined();
});

test("a multisig authority's signers are counted, and each needs an allowed algorithm", () => {
  const signers = [aliceSigner, signerOf(2), bls];
  const authority = model.multisigAccountId(
    1,
    signers.map(({ publicKey }) => ({ public_key: publicKey, weight: 1 })),
  );
  const codeFor = (chosen: typeof signers) => {
    const transaction = model.signMultisigTransaction(payloadOf({ authority }), chosen, crypto);
    return model.checkTransaction(transaction, constants, parameters)?.code;
  };
  expect([[aliceSigner], signers.slice(0, 2), [bls]].map(codeFor)).toEqual([
    undefined,
    'limit_exceeded',
    'algorithm_not_allowed',
  ]);
});
