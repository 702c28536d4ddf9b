import { join } from 'node:path';
import { deriveSoradnsGatewayHosts } from '@iroha-ts/client';
import { waitFor } from '@iroha-ts/testing';
import { User } from '../cli/user.fixture.js';
import { allPeers } from '../network.fixture.js';
import { resolverOk } from '../soradns/resolver-cli.fixture.js';
import { lookUp, pinFiles, visit } from '../soradns/sites.fixture.js';

export function soradnsCases(context) {
  describe('SoraDNS', () => {
    test('every peer resolves and serves a name on each of its hosts', async () => {
      const network = context();
      const manifest_digest = await pinFiles(network.client(0), { 'index.html': 'forms' });
      const name = 'forms.sora';
      await network
        .client(0)
        .execute([{ kind: 'RegisterSoradnsName', value: { name, manifest_digest } }]);
      const { canonicalHost, prettyHost } = deriveSoradnsGatewayHosts(name);
      for (const peer of allPeers(network)) {
        const url = network.toriiUrl(peer);
        await waitFor(
          async () => (await visit(url, null, `/soradns/${name}/`)).text === 'forms',
          'the site',
        );
        for (const host of [name, prettyHost, canonicalHost]) {
          await waitFor(async () => (await lookUp(network, peer, host)) === '127.0.0.1', host);
          expect((await visit(url, host)).text).toBe('forms');
        }
      }
    });

    test('a directory that is released through one peer is verified by every other', async () => {
      const network = context();
      const [alice, bob] = [User.named(network, 'alice'), User.named(network, 'bob')];
      const third = User.withNewKey(network);
      const adding = [alice, bob, third].map(
        (it) => `app soradns signer add --public-key ${it.publicKey}`,
      );
      await alice.together(...adding);
      const rad = join(network.dir, 'resolver-a.norito');
      const { dns_address } = network.description.peers[1];
      const { resolver_id } = await resolverOk(
        bob,
        `rad create --fqdn resolver-a.sora --dns ${dns_address} --key-file ${bob.config} --output ${rad}`,
      );
      await resolverOk(alice, `rad endorse --rad ${rad} --key-file ${alice.config}`);
      const { directory_id } = await resolverOk(
        alice,
        `directory submit --rad ${rad} --min-replicas 2`,
      );
      await resolverOk(bob, `directory approve --id ${directory_id}`);
      await resolverOk(alice, `directory approve --id ${directory_id} --key-file ${third.config}`);
      const { block_height } = await resolverOk(alice, `directory publish --id ${directory_id}`);
      for (const peer of allPeers(network)) {
        const { soradns } = network.client(peer);
        const { attestation } = await waitFor(
          () => soradns.resolver(resolver_id, { minHeight: block_height }),
          `peer${peer} to trust the resolver`,
        );
        expect(attestation.transport.dns.endpoint).toBe(dns_address);
      }
    });
  });
}
