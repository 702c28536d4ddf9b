import { DEFAULT_DIRECTORY_COUNCIL, MAX_RELEASE_SIGNERS, registerTrigger } from '@iroha-ts/model';
import { approveRelease, signRecord } from '@iroha-ts/soradns';
import { account, alice, bob, carol, grant, log } from '../chain.fixture.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import { chainWith, content, does, signer } from './soradns.fixture.js';

const [first, second, third, outsider] = ['bob', 'second', 'third', 'outsider'].map(signer);
const [A, B] = ['aa', 'bb'].map((byte) => byte.repeat(32));
const add = ({ publicKey }) => does('AddReleaseSigner', { public_key: publicKey });
const remove = ({ publicKey }) => does('RemoveReleaseSigner', { public_key: publicKey });
const policy = (fields) =>
  does('SetDirectoryRotationPolicy', {
    policy: { ...DEFAULT_DIRECTORY_COUNCIL.policy, ...fields },
  });
const publish = (directory_id, expected_prev = null) =>
  does('PublishDirectory', { directory_id, expected_prev });

let archive, chain;
beforeAll(async () => {
  archive = await content('a directory');
});
beforeEach(() => {
  chain = chainWith([archive]);
  expect(chain.run(alice, ...[first, second, third].map(add))).toBeNull();
});

const latest = () => chain.ledger.get(tables.directory, SOLE_KEY);
const draftOf = (id) => chain.ledger.get(tables.directoryDrafts, id);

function submit(root_hash, fields = {}, builder = first) {
  const previous_root = latest()?.directory_id_hex ?? null;
  const usual = {
    root_hash,
    record_version: 1,
    created_at_ms: chain.nextTimeMs,
    rad_count: 1,
    previous_root,
  };
  const rest = { directory_json_sha256: A, proof_manifest_cid: archive.root, ...fields };
  const record = signRecord({ ...usual, ...rest }, builder);
  return does('SubmitDirectoryDraft', { record, manifest_digest: archive.digest });
}

function approve(directory_id, by, fields = {}, genesis = chain.ledger.context.genesis_hash) {
  const approval = approveRelease({ ...draftOf(directory_id), ...fields }, genesis, by);
  return does('ApproveDirectoryDraft', { directory_id, ...approval });
}

/** Gives the outcome of publishing it once all three have approved. */
function release(id) {
  expect(chain.run(bob, submit(id))).toBeNull();
  expect(chain.run(bob, ...[first, second, third].map((by) => approve(id, by)))).toBeNull();
  return chain.run(bob, publish(id))?.message ?? 'applied';
}

test('a draft is published only with the approvals of three different signers', () => {
  chain.run(bob, submit(A));
  expect(chain.run(alice, publish(A)).message).toMatch('has 0 of the 3 approvals');
  expect(chain.outcome(bob, approve(A, first), approve(A, second))).toBe('applied');
  expect(chain.outcome(bob, approve(A, second))).toBe('already_exists');
  expect(chain.outcome(bob, approve(A, outsider))).toBe('not_permitted');
  expect(chain.run(alice, publish(A)).message).toMatch('has 2 of the 3 approvals');
  expect(chain.outcome(bob, approve(A, third), publish(A))).toBe('applied');
  expect(chain.eventNames).toEqual(['Soradns.DraftApproved', 'Soradns.Published']);
  const { height, creation_time_ms } = chain.tip.header;
  expect(latest().record).toMatchObject({
    published_at_block: height,
    published_at_unix: Math.floor(creation_time_ms / 1000),
  });
  expect(draftOf(A)).toBeUndefined();
});

test('a stored signature keeps no more bytes alive than its own', () => {
  const inBlock = (bytes) => Uint8Array.from([...bytes, 0]).subarray(0, bytes.length);
  const draft = submit(A);
  draft.value.record.builder_signature = inBlock(draft.value.record.builder_signature);
  chain.run(bob, draft);
  const approval = approve(A, first);
  approval.value.signature = inBlock(approval.value.signature);
  chain.run(bob, approval);
  const { record, approvals } = draftOf(A);
  const held = [record.builder_signature, approvals[0].signature];
  expect(held.map(({ buffer }) => buffer.byteLength)).toEqual([64, 64]);
});

test('an approval of anything else does not count', () => {
  chain.run(bob, submit(A));
  const { value: sound } = approve(A, first);
  const others = [
    approve(A, second, {}, B),
    approve(A, second, { sequence: 2 }),
    approve(A, second, { manifest_digest: B }),
    approve(A, second, { record: { ...draftOf(A).record, rad_count: 2 } }),
    does('ApproveDirectoryDraft', { ...sound, public_key: second.publicKey }),
  ];
  for (const each of others) expect(chain.run(bob, each).message).toMatch('is not an approval');
});

test('a removed signer takes its approvals and its draft with it', () => {
  chain.run(bob, submit(A), submit(B, {}, third));
  chain.run(bob, ...[first, second, third].map((by) => approve(A, by)));
  chain.run(alice, remove(third), add(third));
  expect(draftOf(B)).toBeUndefined();
  expect(chain.run(bob, publish(A)).message).toMatch('has 2 of the 3');
});

test('a draft is refused with the reason', () => {
  const forged = submit(A);
  forged.value.record.rad_count = 2;
  expect(chain.run(bob, forged).message).toMatch('not signed by its builder');
  const refusals = [
    [{ created_at_ms: chain.nextTimeMs + 400_000 }, 'the limit is 300000'],
    [{ created_at_ms: chain.nextTimeMs - 400_000 }, 'the limit is 300000'],
    [{ previous_root: B }, 'the latest directory is none'],
    [{ proof_manifest_cid: 'bafy' }, "not the record's archive"],
    [{ rad_count: 0 }, 'lists 0 resolvers'],
    [{ record_version: 2 }, 'record_version is 2'],
  ];
  for (const [fields, reason] of refusals) {
    expect(chain.run(bob, submit(A, fields)).message).toMatch(reason);
  }
  expect(chain.run(bob, submit(A, {}, outsider)).message).toMatch('is not a release signer');
  expect(chain.outcome(carol, submit(A))).toBe('not_permitted');
});

test('a builder has one draft, which neither a replay nor another builder can reset', () => {
  const old = submit(A);
  chain.run(bob, old);
  expect(chain.outcome(bob, old)).toBe('already_exists');
  expect(chain.outcome(bob, submit(A, {}, second))).toBe('already_exists');
  expect(chain.outcome(bob, submit(B))).toBe('applied');
  expect([draftOf(A), chain.outcome(bob, old)]).toEqual([undefined, 'already_exists']);
});

test('directories follow one another as the policy says, by block time', () => {
  expect(release(A)).toBe('applied');
  expect(chain.run(bob, submit(A)).message).toMatch('the same resolvers');
  expect(release(B)).toMatch('must be 21600000 ms apart');
  chain.commit(chain.block([], { creation_time_ms: chain.nextTimeMs + 21_600_000 }));
  expect(chain.run(bob, publish(B, B)).message).toMatch(`the latest directory is ${A}`);
  expect(chain.outcome(bob, publish(B, A))).toBe('applied');
  chain.run(alice, policy({ min_interval_ms: 0, require_change: false }));
  expect(release(B)).toBe('applied');
  expect(latest()).toMatchObject({ sequence: 3, record: { previous_root: B } });
});

test('a draft whose pin was retired meanwhile is not published', () => {
  chain.run(alice, policy({ council_threshold: 1 }), submit(A));
  chain.run(alice, approve(A, first), archive.retire);
  expect(chain.run(alice, publish(A)).message).toMatch('its pin is retired');
});

test('signers, policy and revocations take CanManageSoradns, which its holder can pass on', () => {
  const revoke = does('RevokeResolver', { resolver_id: A, reason: 'OperatorRequest' });
  const unrevoke = does('UnrevokeResolver', { resolver_id: A });
  const changes = [add(outsider), remove(outsider), policy({}), revoke, unrevoke];
  for (const change of changes) expect(chain.outcome(bob, change)).toBe('not_permitted');
  chain.run(alice, grant(bob, 'CanManageSoradns'));
  expect(chain.outcome(bob, ...changes)).toBe('applied');
  expect(chain.outcome(bob, revoke, revoke)).toBe('already_exists');
  expect(chain.outcome(bob, unrevoke)).toBe('not_found');
});

test('the council has bounds', () => {
  const many = Array.from({ length: MAX_RELEASE_SIGNERS - 3 }, (_, at) => add(signer(`s${at}`)));
  expect(chain.outcome(alice, ...many)).toBe('applied');
  expect(chain.outcome(alice, add(outsider))).toBe('limit_exceeded');
  expect(chain.outcome(alice, policy({ council_threshold: 33 }))).toBe('invalid_instruction');
  expect(chain.run(alice, add({ publicKey: account('k', 'secp256k1') })).message).toMatch(
    'Ed25519',
  );
});

test('a trigger is set off by the events that its filter names', () => {
  const watch = (id, kind, value) =>
    registerTrigger(id, {
      authority: alice,
      instructions: [log(id)],
      filter: { kind: 'Data', value: { kind, value } },
    });
  const revocations = (resolver_matcher) => ({
    directory_matcher: null,
    resolver_matcher,
    event_set: ['Revoked'],
  });
  const triggers = [
    watch('a', 'Soradns', revocations(A)),
    watch('b', 'Soradns', revocations(B)),
    watch('draft', 'Soradns', {
      directory_matcher: A,
      resolver_matcher: null,
      event_set: ['DraftSubmitted'],
    }),
    watch('docs', 'SoradnsName', { id_matcher: 'docs.sora', event_set: ['Registered'] }),
    watch('other', 'SoradnsName', { id_matcher: 'other.sora', event_set: ['Registered'] }),
  ];
  expect(chain.run(alice, ...triggers)).toBeNull();
  const revoke = does('RevokeResolver', { resolver_id: A, reason: 'OperatorRequest' });
  chain.run(
    alice,
    revoke,
    submit(A),
    does('RegisterSoradnsName', { name: 'docs.sora', manifest_digest: null }),
  );
  const logs = chain.tip.events.events.filter(({ event }) => event.kind === 'Log');
  expect(logs.map(({ event }) => event.value.value.msg)).toEqual(['a', 'draft', 'docs']);
});
