import { existsSync, rmSync } from 'node:fs';
import { setParameter, sorafsParameter } from '@iroha-ts/model';
import { waitFor } from '@iroha-ts/testing';
import * as f from './pinning.fixture.js';

const PEERS = [0, 1, 2, 3];
const PATIENT = { timeoutMs: 90_000, intervalMs: 200 };

export function replicationCases(context) {
  describe('SoraFS replicas', () => {
    const bytes = f.noise('replicated', 400_000);
    let network, content, ids;

    const holders = async () => {
      const { replicas } = await network.client(0).sorafs.pin(content.digest);
      return PEERS.filter((peer) => replicas.includes(ids[peer]));
    };
    const expectServedBy = async (peer) => {
      const served = await network.client(peer).sorafs.file(content.digest, 'data.bin');
      expect(bytes.equals(served)).toBe(true);
    };
    const isOnDisk = (peer) => existsSync(f.chunkFile(network, peer, content));
    const settle = (settings) =>
      network.client(0).execute([setParameter(sorafsParameter(settings))]);

    beforeAll(async () => {
      network = context();
      const states = await Promise.all(PEERS.map((peer) => network.client(peer).sorafs.state()));
      ids = states.map(({ provider_id }) => provider_id);
      content = await f.pinned(network.client(0), { 'data.bin': bytes }, { min_replicas: 2 });
    });

    test('lie on min_replicas peers, and every peer serves them', async () => {
      expect(PEERS.filter(isOnDisk)).toEqual(await holders());
      expect(await holders()).toHaveLength(2);
      for (const peer of PEERS) {
        await network.client(peer).sorafs.waitForReplicas(content.digest, { replicas: 2 });
        await expectServedBy(peer);
      }
    });

    test('a corrupt chunk fails its challenge and is repaired', async () => {
      const isMended = f.corrupt(f.chunkFile(network, 0, content));
      const challenge = await f.challenged(network.client(0), content.digest, ids[0], 'corrupt');
      expect(challenge.status).toBe('Failed');
      await waitFor(async () => isMended() && (await holders()).includes(0), 'the repair', PATIENT);
    });

    test('a corrupt chunk is never served, and a read sets off its repair', async () => {
      const isMended = f.corrupt(f.chunkFile(network, 0, content, 1));
      for (const peer of PEERS) await expectServedBy(peer);
      await waitFor(isMended, 'the repair', PATIENT);
    });

    test('a provider that lost its store fetches it again', async () => {
      // However slowly it restarts, it is not to be given up.
      await settle({ challenge_timeout_ms: 600_000 });
      await network.localnet('kill', 'peer0');
      rmSync(f.storeOf(network, 0), { recursive: true });
      await network.localnet('start', 'peer0');
      await waitFor(() => isOnDisk(0), 'the refetch', PATIENT);
      await network.client(0).sorafs.waitForReplicas(content.digest, { replicas: 2 });
    });

    test('a dead provider is replaced, and drops its copy when it returns', async () => {
      const dead = await waitFor(
        async () => (await holders()).find((peer) => peer !== 0),
        'a holder',
      );
      await settle({ challenge_timeout_ms: 10_000 });
      await network.localnet('kill', `peer${dead}`);
      try {
        await expectServedBy(PEERS.find((peer) => !isOnDisk(peer)));
        const isReplaced = (now) => now.length === 2 && !now.includes(dead);
        await waitFor(async () => isReplaced(await holders()), 'a new replica', PATIENT);
        expect((await network.client(0).get('providers', ids[dead])).status).toBe('Lost');
        await settle({});
      } finally {
        await network.localnet('start', `peer${dead}`);
      }
      const isBack = async () =>
        (await network.client(0).get('providers', ids[dead])).status === 'Active';
      await waitFor(
        async () => (await isBack()) && !isOnDisk(dead),
        'its spare copy to go',
        PATIENT,
      );
    });

    test('retired content is collected everywhere', async () => {
      await network.client(0).execute([f.retire(content)]);
      await waitFor(() => !PEERS.some(isOnDisk), 'the collection', PATIENT);
    });
  });
}
