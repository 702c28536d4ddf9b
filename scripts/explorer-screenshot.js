// `npm run explorer:screenshot`: remakes docs/explorer.png from four validators under traffic.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { prepareWorkspace, root } from './prepare-workspace.js';

await prepareWorkspace();
const { generatePrivateKey } = await import('@iroha-ts/crypto');
const model = await import('@iroha-ts/model');
const { launchChromium, startNetwork } = await import('@iroha-ts/testing');

const PICTURE = join(root, 'docs/explorer.png');
const NAMES = ['carol', 'dinah', 'hatter', 'hare', 'duchess'];
const ASSETS = ['rose#wonderland.universal', 'tea#wonderland.universal'];
/** A little more than the chart shows. */
const TRAFFIC_MS = 64_000;
const BURST_MS = 400;

const pick = (items) => items[Math.floor(Math.random() * items.length)];
const balanceOf = (alias, { account }) =>
  model.assetIdOf(model.deriveAssetDefinitionId(alias), account);

async function registerTraders(network) {
  const traders = NAMES.map((_, index) =>
    network.client(index % 4, { privateKey: generatePrivateKey('ed25519') }),
  );
  const setUp = (trader, index) => [
    model.registerAccount(trader.account, {
      home: 'wonderland.universal',
      label: { label: NAMES[index], domain: 'wonderland', dataspace: 0n },
    }),
    ...ASSETS.map((alias) =>
      model.mintAsset(balanceOf(alias, trader), model.parseNumeric('90000')),
    ),
  ];
  await network
    .client()
    .execute([model.registerAssetDefinition(ASSETS[1]), ...traders.flatMap(setUp)]);
  return traders;
}

/** Now and then one is an overdraft. */
function signTransfer(traders) {
  const from = pick(traders);
  const to = pick(traders.filter((trader) => trader !== from));
  const quantity = Math.random() < 0.06 ? '500000' : (Math.random() * 90).toFixed(2);
  const source = balanceOf(pick(ASSETS), from);
  return from.sign([model.transferAsset(source, model.parseNumeric(quantity), to.account)]);
}

async function trade(traders, signal) {
  for (let burst = 0; !signal.aborted; burst++) {
    const length = Math.round(16 + 8 * Math.sin(burst / 14) + 8 * Math.random());
    const batch = Array.from({ length }, () => signTransfer(traders));
    await Promise.all([pick(traders).submitBatch(batch), sleep(BURST_MS)]);
  }
}

async function photograph(browser, url) {
  await sleep(TRAFFIC_MS);
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  await page.goto(url);
  await page.getByText('4 of 4 in step').waitFor();
  await page.getByText('@wonderland').first().waitFor();
  await page.getByRole('button', { name: 'Live' }).waitFor();
  await sleep(2000);
  await page.screenshot({ path: PICTURE, fullPage: true });
  // Where it is installed, this leaves a third of the size.
  spawnSync('pngquant', ['--force', '--output', PICTURE, PICTURE]);
}

const browser = await launchChromium();
const network = await startNetwork({ validators: 4 });
const done = new AbortController();
try {
  const traders = await registerTraders(network);
  await Promise.all([
    trade(traders, done.signal),
    photograph(browser, `${network.toriiUrl()}/explorer`).finally(() => done.abort()),
  ]);
  console.log('Wrote docs/explorer.png');
} finally {
  await browser.close();
  await network.stop();
}
