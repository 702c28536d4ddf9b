// The planes' instructions that the running network did not send by itself.
import { tables } from '@iroha-ts/ledger';
import * as f from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import * as soradns from '@iroha-ts/soradns';
import { sampleLeaves } from '@iroha-ts/sorafs';
import { da, signerOf } from '../../libs/ledger/src/da/da.fixture.js';
import { act, providerId } from '../../libs/ledger/src/sorafs/storage.fixture.js';
import { alice, bob } from './recorder.fixture.js';

/** A registered peer that never validates and has no address, so that no real plane dials it. */
export const ABSENT = 1;
/** One more than a block's sweep gets through, and one to lose. */
const SHORT_PINS = 66;
const CENTURY_SECS = 36_500 * 24 * 3600;

export const DA_POLICY = {
  ...model.DEFAULT_DA_POLICY,
  max_retention_secs: CENTURY_SECS,
  baseline: {
    ...model.DEFAULT_DA_POLICY.baseline,
    cold_retention_secs: CENTURY_SECS,
    required_replicas: 1,
  },
};

export function anchorAbsent(chain, plane, index = ABSENT) {
  const authority = f.planeAuthority(plane, index);
  chain.must(authority, f.certificate(chain, plane, index, { address: null, gateway_url: null }));
  return authority;
}

export const commitmentOf = (chain, sequence) =>
  f.daCommitment('dora', { chain: chain.constants.chain, sequence }, { policy: DA_POLICY });

function blobs(chain) {
  const commitment = commitmentOf(chain, 1);
  chain.must(f.planeAuthority('da'), commitment);
  chain.commit();
  const retire = da('RetireBlob', { storage_ticket: f.daTicketOf(commitment) });
  chain.must(alice, retire, f.setDaQuota(bob, 4096));
}

async function proveAll(chain, provider, contents) {
  const answers = [];
  for (const { id, digest, seed, samples, status } of chain.values(tables.challenges)) {
    const content = contents.find((each) => each.digest === digest);
    if (status !== 'Open' || seed === null || !content) continue;
    const leaves = sampleLeaves(seed, samples, content.por.commitment.leaf_count);
    const proof = await content.por.prove(leaves, () => Promise.resolve(content.bytes));
    answers.push(act('AnswerChallenge', { challenge_id: id, proof }));
  }
  chain.must(provider, ...answers);
}

async function storage(chain) {
  const [real] = chain.values(tables.providers);
  const provider = anchorAbsent(chain, 'sorafs');
  const provider_id = providerId(ABSENT);
  const contents = await Promise.all(
    Array.from({ length: SHORT_PINS + 1 }, (_, at) => f.contentOf(at + 1, {}, 8)),
  );
  const brief = await f.contentOf(1, { retention_epoch: 30n }, 9);
  const [lost, challenged] = contents;
  chain.steps(
    [provider, act('RegisterCapacityDeclaration', { capacity_bytes: 1_000_000 })],
    [
      alice,
      model.setParameter(model.sorafsParameter({ challenge_samples: 1 })),
      // The real provider is kept from fetching what nobody has.
      act('LimitProviderCapacity', { provider_id: real.id, limit_bytes: real.used_bytes }),
      act('RegisterProviderOwner', { provider_id, owner: bob }),
      act('UnregisterProviderOwner', { provider_id }),
      act('SetSorafsQuota', { account: bob, limit_bytes: 4096 }),
      ...[...contents, brief].map(({ register }) => register),
      act('RenewPinManifest', { digest: brief.digest }),
      act('RetirePinManifest', { digest: brief.digest, owner: null, reason: 'replaced' }),
    ],
    [
      provider,
      ...contents.map(({ digest }) => act('CompleteReplicationOrder', { digest, owner: alice })),
    ],
  );
  // A block seeds only so many challenges.
  chain.commit();
  chain.commit();
  await proveAll(chain, provider, contents);
  const order = chain.values(tables.orders).find(({ digest }) => digest === lost.digest);
  const suspicion = { digest: challenged.digest, provider_id, samples: 1, reason: 'audit' };
  chain.steps(
    [provider, act('ReportLostReplica', { order_id: order.id })],
    [alice, act('ChallengeProvider', suspicion)],
  );
}

function names(chain, site) {
  const name = 'named.sora';
  const gar = {
    ...{ version: 1, name, manifest_cid: site.root_cid, manifest_digest: null, cdn_policy: null },
    host_patterns: soradns.deriveSoradnsGatewayHosts(name).hostPatterns,
    ...{ csp_template: null, hsts_template: null, valid_from_epoch: 0, valid_until_epoch: null },
  };
  const signer = signerOf('gar');
  const jws = soradns.signGar(gar, signer, 'k');
  chain.must(
    alice,
    ...[name, 'gone.sora'].map((each) => f.onName('Register', each, { manifest_digest: null })),
    f.onName('Bind', name, { manifest_digest: site.digest }),
    act('SetSoradnsGar', { name, gar: { jws, public_key: signer.publicKey } }),
    f.onName('Release', 'gone.sora'),
    f.onName('Transfer', name, { destination: bob }),
  );
}

function directory(chain, site) {
  const [leaver, ...council] = ['leaver', 'first', 'second', 'third'].map(signerOf);
  const [published, waiting, resolver_id] = ['aa', 'bb', 'cc'].map((byte) => byte.repeat(32));
  const draft = (root_hash, previous_root) => {
    const record = {
      ...{ root_hash, previous_root, record_version: 1, created_at_ms: chain.nextTimeMs },
      ...{ rad_count: 1, directory_json_sha256: root_hash, proof_manifest_cid: site.root_cid },
    };
    const signed = soradns.signRecord(record, council[0]);
    return act('SubmitDirectoryDraft', { record: signed, manifest_digest: site.digest });
  };
  const revocation = (resolver_id) =>
    act('RevokeResolver', { resolver_id, reason: 'OperatorRequest' });
  chain.must(
    alice,
    ...[leaver, ...council].map(({ publicKey }) =>
      act('AddReleaseSigner', { public_key: publicKey }),
    ),
    act('RemoveReleaseSigner', { public_key: leaver.publicKey }),
    act('SetDirectoryRotationPolicy', { policy: model.DEFAULT_DIRECTORY_COUNCIL.policy }),
    ...[resolver_id, waiting].map(revocation),
    act('UnrevokeResolver', { resolver_id }),
    draft(published, null),
  );
  const [stored] = chain.values(tables.directoryDrafts);
  const approval = (signer) =>
    soradns.approveRelease(stored, chain.ledger.context.genesis_hash, signer);
  chain.must(
    alice,
    ...council.map((by) =>
      act('ApproveDirectoryDraft', { directory_id: published, ...approval(by) }),
    ),
    act('PublishDirectory', { directory_id: published, expected_prev: null }),
    draft(waiting, published),
  );
}

export async function planesStory(chain, site) {
  chain.must(alice, f.registerPeer(ABSENT, { activation_at: 1_000_000 }));
  blobs(chain);
  await storage(chain);
  names(chain, site);
  directory(chain, site);
}
