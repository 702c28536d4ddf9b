// The SDK as a page on another origin uses it. The peer must allow every origin.
/* global sdk */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { formatNumeric } from '@iroha-ts/model';
import { workspaceRoot } from '@iroha-ts/testing';

/** For a browser, esbuild fails on any import of a Node built-in. */
function bundle() {
  const flags = ['--bundle', '--platform=browser', '--global-name=sdk', '--log-level=error'];
  const esbuild = join(workspaceRoot, 'node_modules/.bin/esbuild');
  const entry = join(workspaceRoot, 'libs/client/dist/index.js');
  return execFileSync(esbuild, [entry, ...flags], { maxBuffer: 2 ** 24 });
}

async function servePage() {
  const script = bundle();
  const server = createServer(({ url }, response) => {
    const isScript = url === '/sdk.js';
    const type = isScript ? 'text/javascript' : 'text/html';
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8` });
    response.end(isScript ? script : '<script src="/sdk.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

export function sdkCases(context) {
  describe('the SDK in a page of another origin', () => {
    let server;
    let page;
    let network;

    beforeAll(async () => {
      network = context.network;
      server = await servePage();
      page = await context.browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
      const { chain, accounts } = network.description;
      const settings = { chain, toriiUrl: network.toriiUrl(), key: accounts.alice.private_key };
      await page.evaluate(async ({ key, ...options }) => {
        const privateKey = sdk.parsePrivateKey(key);
        const alice = new sdk.Client({ ...options, privateKey, statusTimeoutMs: 60_000 });
        const payee = sdk.accountIdOf(sdk.generateKeyPair().publicKey);
        const alias = 'page#wonderland.universal';
        const coin = sdk.deriveAssetDefinitionId(alias);
        const coins = sdk.assetIdOf(coin, alice.account);
        await alice.execute([
          sdk.registerAccount(payee, { home: sdk.parseDomainId('wonderland.universal') }),
          sdk.registerAssetDefinition(alias),
          sdk.mintAsset(coins, sdk.parseNumeric('10')),
        ]);
        const pay = (text) =>
          alice.execute([sdk.transferAsset(coins, sdk.parseNumeric(text), payee)]);
        globalThis.stage = { alice, options, payee, coin, pay };
      }, settings);
    });

    afterAll(async () => {
      await page?.close();
      server?.close();
    });

    test('commits a transfer, and reads a refusal and the height', async () => {
      const seen = await page.evaluate(async () => {
        const { alice, options, payee, coin, pay } = globalThis.stage;
        const status = await pay('1.25');
        const reader = new sdk.ToriiClient(options);
        const refusal = await reader.get('roles', 'none').catch(({ code }) => code);
        const holders = [];
        const where = { asset: sdk.formatAssetDefinitionId(coin) };
        for await (const held of reader.items('assets', { where, sort: 'quantity', limit: 1 })) {
          holders.push([held.account_id === alice.account, sdk.formatNumeric(held.quantity)]);
        }
        return { status, refusal, holders, payee, coin, height: reader.seenHeight };
      });
      expect(seen).toMatchObject({
        status: { kind: 'Applied' },
        refusal: 'role_not_found',
        holders: [
          [false, '1.25'],
          [true, '8.75'],
        ],
      });
      expect(seen.height).toBeGreaterThanOrEqual(seen.status.block_height);
      expect(formatNumeric(await network.client().balance(seen.payee, seen.coin))).toBe('1.25');
    });

    test('follows events across new connections, and blocks', async () => {
      let connections = 0;
      page.on('request', (request) => (connections += Number(request.url().includes('/sse'))));
      const { paid, told, blocks } = await page.evaluate(async () => {
        const { alice, coin, pay } = globalThis.stage;
        const fromHeight = alice.seenHeight + 1;
        const filter = { asset_definition_matcher: coin, event_set: ['Removed'] };
        const filters = [sdk.dataEventFilter('Asset', filter)];
        const events = alice.events({ filters, fromHeight, idleTimeoutMs: 1000 });
        const [paid, told, blocks] = [[], [], []];
        for (const quietMs of [0, 1200, 0]) {
          const next = events.next();
          await new Promise((resolve) => setTimeout(resolve, quietMs));
          paid.push((await pay('1')).hash);
          told.push((await next).value.transaction);
        }
        await events.return();
        for await (const { transactions } of alice.history.followBlocks(fromHeight)) {
          blocks.push(...transactions.map(({ hash }) => hash));
          if (blocks.includes(paid.at(-1))) break;
        }
        return { paid, told, blocks };
      });
      expect(told).toEqual(paid);
      expect(blocks.filter((hash) => paid.includes(hash))).toEqual(paid);
      expect(connections).toBeGreaterThan(1);
    });

    test('checks proofs against a BLS certificate, and refuses those of other validators', async () => {
      const seen = await page.evaluate(async () => {
        const { alice, payee, coin, pay } = globalThis.stage;
        const { hash } = await pay('0.5');
        const anchor = await alice.proofs.anchor();
        const verifier = alice.proofs.verifier(anchor);
        const { value } = await verifier.balance(sdk.assetIdOf(coin, payee));
        const proof = await alice.proofs.transaction(hash);
        const { publicKey: key } = sdk.generateKeyPair('bls_normal');
        const others = { ...anchor, validators: anchor.validators.map((it) => ({ ...it, key })) };
        const check = (trusted) => {
          try {
            return sdk.verifyTransactionProof(sdk.portableCrypto, trusted, hash, proof).status;
          } catch ({ code }) {
            return code;
          }
        };
        const isBalance = sdk.compareNumeric(value, await alice.balance(payee, coin)) === 0;
        return { isBalance, verdicts: [check(anchor), check(others)] };
      });
      expect(seen).toEqual({ isBalance: true, verdicts: ['Applied', 'not_certified'] });
    });
  });
}
