import { parentOfName, unregister } from '@iroha-ts/model';
import { canonicalLabelOf, deriveSoradnsGatewayHosts, signGar } from '@iroha-ts/soradns';
import fc from 'fast-check';
import { alice, bob, carol, GENESIS_TIME_MS, seeded, stranger } from '../chain.fixture.js';
import { tables } from '../state/tables.js';
import { chainWith, content, does, signer } from './soradns.fixture.js';

const DOCS = 'docs.sora';
const register = (name, manifest_digest = null) =>
  does('RegisterSoradnsName', { name, manifest_digest });
const bind = (name, manifest_digest) => does('BindSoradnsName', { name, manifest_digest });
const transfer = (name, destination) => does('TransferSoradnsName', { name, destination });
const release = (name) => does('ReleaseSoradnsName', { name });
const noGar = does('SetSoradnsGar', { name: DOCS, gar: null });

let site, other, chain;
beforeAll(async () => {
  [site, other] = [await content('site'), await content('other')];
});
beforeEach(() => {
  chain = chainWith([site, other]);
  expect(chain.run(bob, register(DOCS, site.digest))).toBeNull();
});

const recordOf = (name) => chain.ledger.get(tables.names, name);

function gar(fields = {}, public_key = signer('gar').publicKey) {
  const payload = {
    ...{ version: 1, name: DOCS, manifest_cid: site.root, manifest_digest: null, cdn_policy: null },
    host_patterns: deriveSoradnsGatewayHosts(DOCS).hostPatterns,
    ...{ csp_template: 'c', hsts_template: null, valid_from_epoch: 0, valid_until_epoch: null },
    ...fields,
  };
  return does('SetSoradnsGar', {
    name: DOCS,
    gar: { jws: signGar(payload, signer('gar'), 'k'), public_key },
  });
}

test('a name belongs to whoever registered it, and only its owner changes it', () => {
  expect(recordOf(DOCS)).toMatchObject({ owned_by: bob, registered_at_ms: chain.nextTimeMs - 100 });
  expect(chain.outcome(carol, register(DOCS))).toBe('already_exists');
  for (const change of [bind(DOCS, null), transfer(DOCS, alice), release(DOCS), gar()]) {
    expect(chain.outcome(alice, change)).toBe('not_permitted');
  }
  expect(chain.outcome(bob, transfer(DOCS, stranger))).toBe('not_found');
  expect(chain.outcome(bob, bind(DOCS, other.digest), transfer(DOCS, carol))).toBe('applied');
  expect(chain.eventNames).toEqual(['SoradnsName.Bound', 'SoradnsName.OwnerChanged']);
  expect(chain.outcome(bob, release(DOCS))).toBe('not_permitted');
  expect(chain.outcome(carol, release(DOCS))).toBe('applied');
  expect(chain.outcome(alice, register(DOCS))).toBe('applied');
});

test.each(['localhost', '127.0.0.1', 'sora', 'taira.sora.org', 'docs.sora.gw.sora.name'])(
  'nobody can register %s',
  (name) => expect(chain.run(alice, register(name)).message).toMatch('must end in .sora'),
);

test('on a private chain a name takes CanRegisterDomain, and a sub-name does not', () => {
  chain = chainWith([site], { access: 'Private' });
  expect(chain.outcome(bob, register(DOCS))).toBe('not_permitted');
  expect(chain.outcome(alice, register(DOCS), transfer(DOCS, bob))).toBe('applied');
  expect(chain.outcome(bob, register('v2.docs.sora'))).toBe('applied');
});

test("a sub-name is its parent's to give and to end, but not to change", () => {
  const [child, grandchild] = ['v2.docs.sora', 'en.v2.docs.sora'];
  expect(chain.outcome(carol, register(child))).toBe('not_permitted');
  expect(chain.outcome(bob, register(grandchild))).toBe('not_found');
  expect(chain.outcome(bob, register(child), transfer(child, carol))).toBe('applied');
  expect(chain.outcome(bob, bind(child, site.digest))).toBe('not_permitted');
  expect(chain.outcome(bob, register(grandchild))).toBe('not_permitted');
  expect(chain.outcome(carol, register(grandchild))).toBe('applied');
  expect(chain.outcome(bob, release(DOCS))).toBe('in_use');
  expect(chain.outcome(bob, release(grandchild), release(child), release(DOCS))).toBe('applied');
});

test("a name's new owner takes back a sub-name, whatever its holder has put under it", () => {
  const [child, grandchild] = ['login.docs.sora', 'x.login.docs.sora'];
  const sale = [register(child), register(grandchild), transfer(DOCS, carol)];
  expect(chain.outcome(bob, ...sale)).toBe('applied');
  expect(chain.outcome(bob, transfer(DOCS, bob))).toBe('not_permitted');
  expect(chain.outcome(alice, transfer(child, alice))).toBe('not_permitted');
  expect(chain.outcome(carol, release(child))).toBe('in_use');
  expect(chain.outcome(carol, transfer(child, carol), bind(child, other.digest))).toBe('applied');
  expect(chain.outcome(bob, register('y.login.docs.sora'))).toBe('not_permitted');
});

test('a name binds only a live pin, and does not keep a pin from being retired', () => {
  expect(chain.outcome(bob, bind(DOCS, '00'.repeat(32)))).toBe('not_found');
  expect(chain.outcome(alice, site.retire)).toBe('applied');
  expect(recordOf(DOCS).manifest_digest).toBe(site.digest);
  expect(chain.outcome(bob, register('new.sora', site.digest))).toBe('not_found');
  expect(chain.outcome(bob, gar())).toBe('not_found');
  expect(chain.outcome(bob, bind(DOCS, other.digest))).toBe('applied');
});

test('an account is not unregistered while it owns a name', () => {
  chain.run(bob, transfer(DOCS, carol));
  expect(chain.run(carol, unregister('Account', carol)).message).toMatch('SoraDNS names (1)');
  expect(chain.outcome(alice, unregister('Account', carol))).toBe('not_permitted');
  expect(chain.outcome(carol, release(DOCS), unregister('Account', carol))).toBe('applied');
});

test('a GAR is verified against its key, its name, its content, its hosts and the block time', () => {
  const refusals = [
    [gar({}, signer('other').publicKey), 'was not signed by'],
    [gar({ name: 'other.sora' }), 'is for other.sora'],
    [gar({ manifest_cid: other.root }), 'is for the content'],
    [gar({ manifest_digest: other.digest }), 'another manifest'],
    [gar({ host_patterns: ['*.gw.sora.id'] }), 'host_patterns lack'],
    [gar({ valid_until_epoch: GENESIS_TIME_MS / 1000 }), 'already expired'],
  ];
  for (const [set, reason] of refusals) expect(chain.run(bob, set).message).toMatch(reason);
  expect(chain.outcome(bob, gar({ valid_until_epoch: GENESIS_TIME_MS / 1000 + 60 }))).toBe(
    'applied',
  );
  expect(recordOf(DOCS).gar.payload.csp_template).toBe('c');
});

test('new content never goes out under an old GAR, nor quietly without one', () => {
  chain.run(bob, gar());
  expect(chain.outcome(bob, bind(DOCS, other.digest))).toBe('invalid_state');
  const renewal = [noGar, bind(DOCS, other.digest), gar({ manifest_cid: other.root })];
  expect(chain.outcome(bob, ...renewal)).toBe('applied');
  expect(chain.outcome(bob, noGar, noGar)).toBe('not_found');
});

test('after any history each name has its owner, its parent and its label, and a restart agrees', () => {
  const names = ['a.sora', 'b.a.sora', 'c.b.a.sora', 'd.a.sora'];
  const [name, who] = [fc.constantFrom(...names), fc.constantFrom(alice, carol)];
  const move = fc.oneof(
    { arbitrary: name.map((it) => register(it)), weight: 3 },
    name.map(release),
    fc.tuple(name, who).map(([it, to]) => transfer(it, to)),
  );
  const outcomes = new Set();
  const property = fc.property(who, move, (authority, instruction) => {
    outcomes.add(chain.outcome(authority, instruction));
    for (const each of names) {
      const record = recordOf(each);
      expect(chain.ledger.get(tables.nameLabels, canonicalLabelOf(each))).toBe(record?.name);
      if (record && parentOfName(each)) expect(recordOf(parentOfName(each))).toBeDefined();
    }
  });
  fc.assert(property, { ...seeded, numRuns: 150 });
  expect([...outcomes].sort()).toEqual([
    'already_exists',
    'applied',
    'in_use',
    'not_found',
    'not_permitted',
  ]);
  const block = chain.block(
    [alice, carol].flatMap((by) => names.map((it) => chain.transaction(by, [release(it)]))),
  );
  expect(chain.restored().execute(block).result).toEqual(chain.ledger.execute(block).result);
});
