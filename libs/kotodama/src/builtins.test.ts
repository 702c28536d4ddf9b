import { createHash } from 'node:crypto';
import { encodeUtf8, toHex } from '@iroha-ts/codec';
import { generatePrivateKey, publicKeyBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { ALICE, BOB, deploy, valueOf } from './program.fixture.js';

const ROSE = model.deriveAssetDefinitionId('rose#wonderland.universal');
const bob = `"${model.formatAccountId(BOB, 753)}"`;
const rose = `"${model.formatAssetDefinitionId(ROSE)}"`;
const roseOf = (account) => model.assetIdOf(ROSE, account);
const [two, half] = ['2', '0.5'].map(model.parseNumeric);
const hash = (text) => nativeCrypto.hashFunction('blake2b-256').hash(encodeUtf8(text));
const escrow = (kind, fields) => ({ kind, value: { escrow_id: hash('e'), ...fields } });
const rights = (kind, payload) => ({
  kind,
  value: { kind: 'Permission', value: { object: { name: 'CanGo', payload }, destination: BOB } },
});
const LOG = { kind: 'Log', value: { level: 'INFO', msg: 'hi' } };

test.each([
  [
    `transfer_asset(authority(), ${bob}, ${rose}, 1 + 1)`,
    model.transferAsset(roseOf(ALICE), two, BOB),
  ],
  [`mint_asset(${bob}, ${rose}, 0.5)`, model.mintAsset(roseOf(BOB), half)],
  [`burn_asset(${bob}, ${rose}, 2)`, model.burnAsset(roseOf(BOB), two)],
  [`unregister_asset(${rose})`, model.unregister('AssetDefinition', ROSE)],
  ['register_domain("a.b")', model.registerDomain('a.b')],
  ['unregister_domain("a.b")', model.unregister('Domain', 'a.b')],
  [`transfer_domain("a.b", ${bob})`, model.transferDomain(ALICE, 'a.b', BOB)],
  [`register_account(${bob})`, model.registerAccount(BOB)],
  [`unregister_account(${bob})`, model.unregister('Account', BOB)],
  [
    `set_account_detail(${bob}, "k", "v")`,
    model.setKeyValue({ kind: 'Account', value: BOB }, 'k', '"v"'),
  ],
  [
    `nft_mint_asset("n$a.b", ${bob})`,
    [model.registerNft('n$a.b'), model.transferNft(ALICE, 'n$a.b', BOB)],
  ],
  [`nft_transfer_asset(${bob}, "n$a.b", authority())`, model.transferNft(BOB, 'n$a.b', ALICE)],
  ['nft_burn_asset("n$a.b")', model.unregister('Nft', 'n$a.b')],
  [`grant_role(${bob}, "r")`, model.grantRole('r', BOB)],
  [`revoke_role(${bob}, "r")`, model.revokeRole('r', BOB)],
  ['delete_role("r")', model.unregister('Role', 'r')],
  [`grant_permission(${bob}, "CanGo")`, rights('Grant', 'null')],
  [`revoke_permission(${bob}, "CanGo", json("[1]"))`, rights('Revoke', '[1]')],
  ['execute_trigger("t", to_json(1))', model.executeTrigger('t', '1')],
  ['remove_trigger("t")', model.unregister('Trigger', 't')],
  [`execute_instruction(hex("${toHex(model.InstructionFrame.encode(LOG))}"))`, LOG],
  [
    `escrow_open_offer("e", ${rose}, 2)`,
    escrow('OpenAssetEscrow', { asset_definition: ROSE, amount: two, evidence_hashes: [] }),
  ],
  ['escrow_accept(hash("e"))', escrow('AcceptAssetEscrow')],
  ['escrow_mark_payment_sent("" + "e")', escrow('MarkEscrowPaymentSent')],
  ['escrow_release(name("e"))', escrow('ReleaseAssetEscrow')],
  [`escrow_cancel(hex("${hash('e')}"))`, escrow('CancelAssetEscrow')],
  [
    'escrow_open_dispute("e", "why")',
    escrow('OpenEscrowDispute', { evidence_hashes: [hash('why')] }),
  ],
  [
    'escrow_resolve_dispute("e", 2, 0.5)',
    escrow('ResolveEscrowDispute', { buyer_amount: two, seller_amount: half, evidence_hashes: [] }),
  ],
])('built-in %# asks the host for the right instruction', (statement, expected) => {
  const { call, instructions } = deploy(`fn main() { ${statement}; } view fn look() { main(); }`);
  call();
  expect(() => call('look')).toThrow(/read-only/);
  expect(instructions).toEqual([expected].flat());
});

test('reads and calls reach the host with their arguments', () => {
  const host = {
    contractAccount: BOB,
    balance: (account, definition) => (account === BOB && definition === ROSE ? half : two),
    hasPermission: (account, name, payload) =>
      `${account} ${name} ${payload}` === `${ALICE} CanGo [1]`,
    query: (request) => [request],
    call: (...args) => args,
    event: () => ({ n: 4 }),
  };
  expect(valueOf('Numeric', `balance(contract_account(), ${rose})`, host)).toBe('0.5');
  expect(valueOf('bool', 'has_permission(authority(), "CanGo", json("[1]"))', host)).toBe(true);
  expect(valueOf('bool', 'has_permission(authority(), "CanGo")', host)).toBe(false);
  expect(valueOf('Json', 'query(trigger_event())', host)).toEqual([{ n: 4 }]);
  expect(valueOf('Json', 'call_contract("c", "e", trigger_args())', host)).toEqual([
    'c',
    'e',
    null,
    false,
  ]);
  const viewer = deploy(
    'view fn look() -> Json { return call_contract("c", "e", json("1")); }',
    host,
  );
  expect(viewer.call('look')).toEqual(['c', 'e', 1, true]);
});

test('hashes and signatures', () => {
  const digest = (algorithm) => createHash(algorithm).update('abc').digest('hex');
  expect(valueOf('bytes', 'sha256("abc") + sha3(b"abc")')).toBe(
    digest('sha256') + digest('sha3-256'),
  );
  for (const algorithm of ['ed25519', 'secp256k1']) {
    const signer = nativeCrypto.signer(generatePrivateKey(algorithm));
    const proof = `hex("${toHex(signer.sign(encodeUtf8('abc')))}"), hex("${toHex(publicKeyBytes(signer.publicKey))}")`;
    const verify = (message) => valueOf('bool', `verify_${algorithm}("${message}", ${proof})`);
    expect([verify('abc'), verify('abd')]).toEqual([true, false]);
  }
});

test('an executor reads the instruction, and its verdict ends the run', () => {
  const source = `
    fn judge() -> int {
      if instruction_kind() == "Log" { deny(instruction_json().get_json("Log").get_string("msg")); }
      if instruction_destination() == ${bob} && instruction_quantity() > 1 { allow(); }
      skip();
    }
    kotoage fn validate() { judge(); fail("unreachable"); }`;
  const verdict = (instruction) => deploy(source, { instruction }).outcome('validate').verdict;
  expect(verdict(LOG)).toEqual({ kind: 'deny', reason: 'hi' });
  expect(verdict(model.mintAsset(roseOf(BOB), two))).toEqual({ kind: 'allow' });
  expect(verdict(model.transferAsset(roseOf(BOB), two, ALICE))).toEqual({ kind: 'skip' });
  expect(() => verdict(model.burnAsset(roseOf(BOB), two))).toThrow(/Burn.Asset has no destination/);
});
