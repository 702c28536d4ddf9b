import * as model from '@iroha-ts/model';
import {
  buildManifest,
  encodeManifest,
  manifestDigest,
  packInMemory,
  sampleLeaves,
} from '@iroha-ts/sorafs';
import { alice, bob, grant, peer, registerPeer, TestChain } from '../chain.fixture.js';
import { pinKey, tables } from '../index.js';
import { anchorPlane, planeAuthority } from '../planes/planes.fixture.js';

export const CAPACITY = 1_000_000;
export const act = (kind, value) => ({ kind, value });
export const providerId = (index) => model.providerIdOf(peer(index).key);
export const service = (index) => planeAuthority('sorafs', index);

export async function contentOf(seed, policy = {}, length = 20_000) {
  const bytes = Uint8Array.from({ length }, (_, at) => (at * seed + (at >> 8)) % 251);
  const archive = await packInMemory(bytes);
  const pinPolicy = { min_replicas: 2, storage_class: 'hot', retention_epoch: 0n, ...policy };
  const manifest = encodeManifest(buildManifest(archive, pinPolicy));
  const register = model.registerPin(manifest, archive);
  return { ...archive, bytes, manifest, digest: manifestDigest(manifest), register };
}

/** Peers whose providers are played by the test. Alice manages storage, and she and bob may pin. */
export class Storage {
  chain;

  constructor(
    readonly peers = 3,
    settings = {},
  ) {
    const indices = Array.from({ length: peers }, (_, index) => index);
    this.chain = TestChain.start([
      ...indices.slice(1).map((index) => registerPeer(index)),
      ...[alice, bob].map((id) => grant(id, 'CanRegisterSorafsPin')),
      grant(alice, 'CanManageSorafs'),
      model.setParameter(model.sorafsParameter(settings)),
    ]);
    for (const index of indices) {
      anchorPlane(this.chain, 'sorafs', index);
      this.declare(index);
    }
  }

  must(authority, ...instructions) {
    expect(this.chain.run(authority, ...instructions)).toBeNull();
  }

  declare(index, capacity_bytes = CAPACITY) {
    this.must(service(index), act('RegisterCapacityDeclaration', { capacity_bytes }));
  }

  all(table) {
    const entries = [...this.chain.entries.values()].filter((entry) => entry.table === table.id);
    return entries.map(({ value }) => table.decode(value));
  }

  pin = ({ digest }, owner = alice) =>
    this.chain.ledger.get(tables.pins, pinKey({ digest, owner }));
  provider = (index) => this.chain.ledger.get(tables.providers, providerId(index));
  indexOf = (id) => [...Array(this.peers).keys()].find((index) => providerId(index) === id);
  holders = (content, owner = alice) => this.pin(content, owner).replicas.map(this.indexOf).sort();
  ordered = () => this.all(tables.orders).filter(({ status }) => status === 'Issued');
  open = () => this.all(tables.challenges).filter(({ status }) => status === 'Open');

  get dueMs() {
    return this.chain.ledger.context.next_due_ms;
  }

  /** Makes the block that the chain asks for next. */
  wait() {
    const creation_time_ms = Math.max(this.dueMs, this.chain.nextTimeMs);
    this.chain.commit(this.chain.block([], { creation_time_ms }));
  }

  /** Makes blocks for as long as one is due at once. */
  catchUp() {
    while (this.dueMs !== null && this.dueMs <= this.chain.nextTimeMs) this.wait();
  }

  /** The provider's open challenge, once it has its seed. */
  challengeOf(index) {
    this.catchUp();
    return this.open().find(({ provider_id }) => provider_id === providerId(index));
  }

  proofOf({ por, bytes }, { seed, samples }) {
    const leaves = sampleLeaves(seed, samples, por.commitment.leaf_count);
    return por.prove(leaves, () => Promise.resolve(bytes));
  }

  /** With the proof of `content`, or with none. */
  async answer(index, content) {
    const challenge = this.challengeOf(index);
    const proof = content && (await this.proofOf(content, challenge));
    this.must(service(index), act('AnswerChallenge', { challenge_id: challenge.id, proof }));
    return this.chain.ledger.get(tables.challenges, challenge.id);
  }

  complete(index, content, owner = alice) {
    this.must(service(index), act('CompleteReplicationOrder', { digest: content.digest, owner }));
    return this.answer(index, content);
  }

  /** Registers it, uploads it to provider 0, and has every order filled. */
  async store(content, owner = alice) {
    this.must(owner, content.register);
    await this.complete(0, content, owner);
    await this.fill(content, owner);
  }

  async fill(content, owner = alice) {
    for (const { digest, provider_id } of this.ordered()) {
      if (digest === content.digest) await this.complete(this.indexOf(provider_id), content, owner);
    }
  }
}
