import { createHash } from 'node:crypto';
import { decodeNorito, decodeUtf8, encodeUtf8 } from '@iroha-ts/codec';
import { packInMemory } from '@iroha-ts/sorafs';
import fc from 'fast-check';
import { attested, claim, crypto, governor, idOf, operator } from './directory.fixture.js';
import * as dns from './index.js';

const { AttestationFrame, examine, judgeNow } = dns;
const council = { release_signers: [governor.publicKey], revocations: [] };
const dates = { created_at_ms: 7, previous_root: null };
const build = (rads) =>
  dns.buildDirectory(new Map(rads.map((it, at) => [`r${at}.norito`, it])), dates);
const { files, summary } = build([attested(2), attested(1), attested(3)]);
const listing = dns.readListing(files.get('directory.json'));
const statusOf = (rad, timeMs = 1_500_000, by = council) =>
  judgeNow(examine(AttestationFrame.encode(rad), listing, crypto), by, timeMs).status;

async function packed(contents = files) {
  const { car, root } = await packInMemory(Object.fromEntries(contents));
  return { car, record: dns.signRecord({ ...summary, proof_manifest_cid: root }, governor) };
}

describe('an attestation', () => {
  const rad = attested(1);
  const odoh_relay = { endpoint: 'e', key_id: 'k', public_key: new Uint8Array(1) };

  test.each([
    ['trusted', 'as it was listed', rad],
    ['unsigned', 'with no signature', claim(1)],
    ['unsigned', 'that only its operator signed', dns.signAsOperator(claim(1), operator)],
    [
      'unsigned',
      'with its signatures swapped',
      { ...rad, operator_signature: rad.governance_signature },
    ],
    ['unsigned', 'with a later end', { ...rad, valid_until_unix: 2001 }],
    ['unsigned', 'with another governance key', { ...rad, governance_key: operator.publicKey }],
    ['not_anchored', 'of a resolver that is not listed', attested(9)],
    ['not_anchored', 'that is not the listed one', attested(1, { valid_until_unix: 2001 })],
    ['malformed', 'with the hosts of another name', { ...rad, fqdn: 'other.sora' }],
    ['malformed', 'that outlasts its own policy', { ...rad, valid_until_unix: 1001 + 86_400 }],
    [
      'malformed',
      'with ODoH alone',
      { ...rad, transport: { ...rad.transport, dns: null, odoh_relay } },
    ],
  ])('is %s %s', (status, _, given) => expect(statusOf(given)).toBe(status));

  test('is judged by the time and by the council', () => {
    expect([999_999, 1_000_000, 1_999_999, 2_000_000].map((at) => statusOf(rad, at))).toEqual([
      'not_yet_valid',
      'trusted',
      'trusted',
      'expired',
    ]);
    const revocations = [{ resolver_id: idOf(1), reason: 'OperatorRequest' }];
    expect(statusOf(rad, 1_500_000, { ...council, revocations })).toBe('revoked');
    expect(statusOf(rad, 1_500_000, { ...council, release_signers: [] })).toBe('unsigned');
  });

  test('has no byte that can change without a signature failing', () => {
    const payload = AttestationFrame.payload(AttestationFrame.encode(rad));
    const property = fc.property(fc.nat(payload.length - 1), fc.nat(7), (at, bit) => {
      const changed = decodedOrNull(payload.with(at, payload[at] ^ (1 << bit)));
      fc.pre(changed !== null);
      expect(examine(AttestationFrame.encode(changed), null, crypto).status).not.toBe('trusted');
    });
    fc.assert(property, { seed: 8, numRuns: 300 });
  });

  test('is not endorsed before its operator has signed it', () => {
    expect(() => dns.signAsGovernance(claim(1), governor, crypto)).toThrow(
      'operator has not signed',
    );
  });

  test('keeps its digest, which published directories hold', () => {
    expect(dns.attestationDigest(rad)).toBe(
      '814abb4f1ab0e88978bfc74072c2185c6f4bf61f59956ea21267c712ac0948b7',
    );
  });
});

test('the tree pairs an odd node with itself', () => {
  const sha = (hex) => createHash('sha256').update(Buffer.from(hex, 'hex')).digest('hex');
  const [a, b, c] = listing.rad.map(({ rad_sha256 }) => sha(`00${rad_sha256}`));
  expect(summary.root_hash).toBe(sha(`01${sha(`01${a}${b}`)}${sha(`01${c}${c}`)}`));
});

test('the builder signs these bytes', () => {
  const record = dns.signRecord({ ...summary, proof_manifest_cid: 'bafy' }, governor);
  expect(decodeUtf8(dns.builderMessage(record))).toBe(
    `{"record_version":1,"created_at_ms":7,"rad_count":3,"root_hash_hex":"${summary.root_hash}",` +
      `"directory_json_sha256_hex":"${summary.directory_json_sha256}","proof_manifest_cid":"bafy",` +
      `"builder_public_key_hex":"${governor.publicKey.slice(6).toLowerCase()}"}`,
  );
  expect(dns.recordProblem(record, crypto)).toBeUndefined();
  expect(dns.recordProblem({ ...record, rad_count: 4 }, crypto)).toMatch('not signed');
});

test('a listing is the same however it was saved', () => {
  const text = `\ufeff${JSON.stringify(listing, null, 2).replaceAll('\n', '\r\n')}`;
  const saved = Buffer.from(
    text.replace(listing.merkle_root, (it) => it.toUpperCase()),
    'utf16le',
  );
  expect(dns.summaryOf(dns.readListing(saved))).toEqual(summary);
});

test.each([
  [
    'a file outside rad/',
    ([a, ...rest]) => [{ ...a, file: 'rad/../../x.norito' }, ...rest],
    /is not rad/,
  ],
  ['its last leaf twice, which has the same root', (all) => [...all, all[2]], /listed twice/],
  ['a resolver left out', (all) => all.slice(1), /give the root/],
  ['another digest', ([a, ...rest]) => [{ ...a, rad_sha256: idOf(0) }, ...rest], /leaf of/],
])('a listing with %s is refused', (_, change, reason) => {
  const rad = change(listing.rad);
  const bytes = encodeUtf8(JSON.stringify({ ...listing, rad, rad_count: rad.length }));
  expect(() => dns.readListing(bytes)).toThrow(reason);
});

test("an archive opens only under its own record, and each resolver's file is judged", async () => {
  const damaged = new Map(files).set('rad/r0.norito', files.get('rad/r2.norito'));
  damaged.delete('rad/r1.norito');
  const [whole, broken] = [await packed(), await packed(damaged)];
  const statuses = async ({ car, record }) =>
    (await dns.openDirectory(car, record, crypto)).resolvers.map(({ status }) => status);
  expect(await statuses(whole)).toEqual(['trusted', 'trusted', 'trusted']);
  expect(await statuses(broken)).toEqual(['missing', 'not_anchored', 'trusted']);
  await expect(statuses({ ...whole, car: broken.car })).rejects.toThrow('the record has');
  const record = { ...whole.record, root_hash: idOf(0) };
  await expect(statuses({ ...whole, record })).rejects.toThrow('its root_hash is');
});

test('the cache reads a directory once, forgets a failure, and stops an endless archive', async () => {
  const { car, record } = await packed();
  let reads = 0;
  const cache = new dns.DirectoryCache(async function* () {
    for (reads++; reads === 1;) yield new Uint8Array(1 << 20);
    yield car;
  }, crypto);
  const published = { sequence: 1, manifest_digest: idOf(1), record };
  await expect(cache.load(published)).rejects.toThrow('its archive is over');
  expect(await cache.load(published)).toBe(await cache.load(published));
  expect(reads).toBe(2);
});

function decodedOrNull(payload) {
  try {
    return decodeNorito(dns.Attestation, payload, 'compact');
  } catch {
    return null;
  }
}
