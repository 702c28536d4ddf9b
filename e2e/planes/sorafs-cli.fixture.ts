// The `sorafs_cli` lines of Iroha's manual, in order.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { noise } from './pinning.fixture.js';
import { peersOf, providerOf, sorafsCli, succeeded, writeFolder } from './storage.fixture.js';

const FILES = { 'assets/app.js': noise('app', 400_000), 'index.html': Buffer.from('<h1>CLI</h1>') };

export function sorafsCliCases(context) {
  describe('sorafs_cli', () => {
    let network;
    let cwd;
    let digest;
    let holders;

    const run = (line, env) => sorafsCli(cwd, line, env);
    const ok = async (line, env) => succeeded(await run(line, env));
    const read = (name) => readFileSync(join(cwd, name));
    const modeOf = (name) => statSync(join(cwd, name)).mode & 0o777;
    const json = (name) => JSON.parse(read(`artifacts/${name}`));

    beforeAll(() => {
      network = context();
      cwd = join(network.dir, 'cli');
      writeFolder(join(cwd, 'dist'), FILES);
      writeFolder(cwd, {
        'secrets/authority.ed25519': network.description.accounts.alice.private_key,
      });
    });

    test('packs, describes, signs and verifies a folder', async () => {
      await ok(`car pack --input ./dist --car-out artifacts/site.car
        --plan-out artifacts/site.chunk-plan.json --summary-out artifacts/site.car-summary.json`);
      await ok(`manifest build --summary artifacts/site.car-summary.json
        --manifest-out artifacts/site.manifest.to --manifest-json-out artifacts/site.manifest.json
        --pin-min-replicas=3 --pin-storage-class=warm --pin-retention-epoch=42`);
      // This line names no key, so it takes that of a client.toml where it runs.
      const artifacts = 'cli/artifacts/site.manifest';
      const sign = `manifest sign --manifest ${artifacts}.to
        --bundle-out ${artifacts}.bundle.json --signature-out ${artifacts}.sig`;
      succeeded(await sorafsCli(network.dir, sign, { SIGSTORE_ID_TOKEN: 'unused' }));
      await ok(`proof verify --manifest artifacts/site.manifest.to --car artifacts/site.car
        --chunk-plan artifacts/site.chunk-plan.json --summary-out artifacts/site.verify.json`);
      digest = json('site.verify.json').manifest_digest_hex;
      expect(json('site.manifest.bundle.json')).toMatchObject({
        manifest_blake3: digest,
        signatures: [{ signer_multihash: network.description.accounts.alice.public_key }],
      });
    });

    test('submits it with only a URL and a key, and three peers keep it', async () => {
      await ok(`manifest submit --manifest artifacts/site.manifest.to
        --chunk-plan artifacts/site.chunk-plan.json --torii-url ${network.toriiUrl(0)}
        --resolve-submitted-epoch=true --authority=${network.description.accounts.alice.id}
        --private-key-file ./secrets/authority.ed25519
        --summary-out artifacts/site.manifest.submit.json
        --response-out artifacts/site.manifest.submit.body`);
      expect(json('site.manifest.submit.body')).toMatchObject({
        digest: expect.stringMatching(new RegExp(digest, 'i')),
        status: 'Active',
        storage_class: 'warm',
      });
      holders = peersOf(network, json('site.manifest.submit.json').replicas);
      expect(holders).toHaveLength(3);
    });

    test('fetches it with a stream token', async () => {
      const url = network.toriiUrl(holders[1]);
      await ok(`token --torii-url ${url} --manifest-id ${digest} --token-out provider.token`);
      expect(modeOf('provider.token')).toBe(0o600);
      const token = read('provider.token').toString().trim();
      await ok(`fetch --plan artifacts/site.chunk-plan.json --manifest-id ${digest}
        --provider name=primary,provider-id=${providerOf(network, holders[1])},base-url=${url}/,stream-token=${token}
        --output artifacts/site.fetch.tar --json-out artifacts/site.fetch.json`);
      expect(read('artifacts/site.fetch.tar').equals(Buffer.concat(Object.values(FILES)))).toBe(
        true,
      );
      expect(json('site.fetch.json')).toMatchObject({
        payload_digest_hex: json('site.verify.json').payload_digest_hex,
        chunk_retry_total: 0,
      });
    });

    test('goes round a provider that has nothing, and leaves no output when none is left', async () => {
      const fetch = `fetch --plan artifacts/site.chunk-plan.json --manifest-id ${digest}
        --provider name=empty,base-url=${network.toriiUrl(0)}/nowhere`;
      const others = holders.map((peer) => `--provider base-url=${network.toriiUrl(peer)}`);
      const result = JSON.parse(await ok(`${fetch} ${others.join(' ')} --unpack --output copy`));
      expect(result.provider_reports.map(({ successes }) => successes > 0)).toEqual([
        false,
        true,
        true,
        true,
      ]);
      expect(read('copy/assets/app.js').equals(FILES['assets/app.js'])).toBe(true);

      const failed = await run(`${fetch} --retry-budget 2 --output lost/payload`);
      expect(failed).toMatchObject({ code: 1, stderr: expect.stringMatching('retry budget of 2') });
      expect(existsSync(join(cwd, 'lost')) ? readdirSync(join(cwd, 'lost')) : []).toEqual([]);
    });

    test('challenges a provider with a token, which serves once', async () => {
      const torii = `--torii-url ${network.toriiUrl(3)} --manifest ${digest}`;
      const challenge = `${torii} --provider ${providerOf(network, holders[0])} --reason=latency_probe --samples=48`;
      await ok(`por token ${challenge} --private-key-file secrets/authority.ed25519
        --token-out artifacts/challenge_token.to`);
      expect(modeOf('artifacts/challenge_token.to')).toBe(0o600);
      const trigger = `por trigger ${challenge} --auth-token artifacts/challenge_token.to`;
      expect((await run(trigger.replace('=48', '=4'))).stderr).toMatch('signed for --samples "48"');
      expect(JSON.parse(await ok(`${trigger} --wait`))).toMatchObject({
        status: 'Passed',
        samples: 48,
      });
      expect((await run(trigger)).stderr).toMatch('has been used');
      expect(await ok(`por status ${torii} --status=failed --limit=20`)).toMatch(/^OPENED.*\n$/);
      expect(await ok(`por status ${torii} --limit=1`)).toMatch(/\n.* Passed +latency_probe\n$/);
    });
  });
}
