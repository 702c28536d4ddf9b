import { randomBytes } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { verifyOpening } from '@iroha-ts/da';
import { waitFor } from '@iroha-ts/testing';
import { allPeers } from '../network.fixture.js';
import { addKzgLane, daMetric, heldShards, KZG_LANE, shardFile } from './da-files.fixture.js';

export const DA_SETTINGS = { sweep_interval_ms: 1000, peer_lost_after_ms: 4000 };
const PATIENT = { timeoutMs: 90_000, intervalMs: 250 };

export function daCases(context) {
  describe('data availability', () => {
    // Two stripes of 8 + 4.
    const payload = randomBytes(16 * 16_384 - 100);
    let network, receipt, ticket, minHeight;
    const shares = (peers = allPeers(network)) =>
      peers.map((peer) => heldShards(network, peer, receipt));
    const expectPayload = async (peer) => {
      const bytes = await network.client(peer).da.payload(ticket, { minHeight });
      expect(payload.equals(bytes)).toBe(true);
    };
    const spreadAmong = (peers) =>
      waitFor(
        () => new Set(shares(peers).flat()).size === 24 && shares(peers).flat().length === 24,
        `each shard to be on one of the peers ${peers}`,
        PATIENT,
      );

    beforeAll(() => (network = context()));

    test('a blob on a KZG lane is spread evenly, and other peers prove and open it', async () => {
      const alice = network.client(0);
      await addKzgLane(alice);
      const reply = await alice.submitBlob(payload, { lane_id: KZG_LANE, chunk_size: 16_384 });
      ({ receipt } = reply);
      [ticket, minHeight] = [receipt.storage_ticket, reply.location.block_height];
      await waitFor(() => shares().every((held) => held.length === 6), 'even shares', PATIENT);
      await spreadAmong([0, 1, 2, 3]);

      const other = network.client(2, { account: 'bob' });
      const proof = await other.da.proveCommitment({ storage_ticket: ticket }, { minHeight });
      expect(await network.client(3).da.verify(proof, { minHeight })).toMatchObject({
        valid: true,
      });
      const verifier = other.proofs.verifier(await alice.proofs.anchor(), nativeCrypto);
      expect(await verifier.daProof(proof)).toMatchObject({ height: minHeight });

      const record = await other.da.record(ticket);
      expect(record.kzg_commitment).toBe(proof.commitment.kzg_commitment);
      const opened = await verifyOpening(record, await other.da.opening(ticket, 200_012));
      expect(payload.subarray(200_012, 200_043).equals(opened.bytes)).toBe(true);
    });

    test('of two blobs sent to two peers for one sequence, one is taken, once', async () => {
      const send = (peer, text) =>
        network.client(peer).submitBlob(Buffer.from(text), { epoch: 7, sequence: 1 });
      const outcomes = await Promise.allSettled([send(1, 'first'), send(2, 'second')]);
      const winner = outcomes.findIndex(({ status }) => status === 'fulfilled');
      expect(outcomes[1 - winner].reason).toMatchObject({ status: 409, code: 'sequence_taken' });
      const again = await send(3, ['first', 'second'][winner]);
      expect(again).toMatchObject({ duplicate: true, receipt: outcomes[winner].value.receipt });
    });

    test('lost and corrupt shards are not served, and are rebuilt', async () => {
      const before = shares();
      writeFileSync(shardFile(network, 2, receipt, before[2][0]), randomBytes(16_384));
      rmSync(shardFile(network, 1, receipt), { recursive: true });
      await expectPayload(3);
      await waitFor(
        async () => (await daMetric(network, 2, 'da_restored_shards_total{source="rebuilt"}')) > 0,
        'the corrupt shard to be rebuilt',
        PATIENT,
      );
      await waitFor(() => String(shares()) === String(before), 'the shares to be whole', PATIENT);
    });

    test('it outlives the peer that took it in, whose share the others take over', async () => {
      await network.localnet('kill', 'peer0');
      try {
        await expectPayload(1);
        await spreadAmong([1, 2, 3]);
      } finally {
        await network.localnet('start', 'peer0');
      }
      await spreadAmong([0, 1, 2, 3]);
      await expectPayload(0);
    });
  });
}
