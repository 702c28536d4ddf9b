import { launchChromium, runsChromium, startNetwork } from '@iroha-ts/testing';
import { pay, transfer } from '../network.fixture.js';
import { pageCases } from './pages.fixture.js';
import { sdkCases } from './sdk.fixture.js';
import { searchCases } from './search.fixture.js';
import { buildTown, HATS } from './town.fixture.js';
import { Visitor } from './visitor.fixture.js';

(runsChromium() ? describe : describe.skip)('the explorer in Chromium', () => {
  /** `network`, `browser`, `town` and `visitor`. */
  const context = {};
  let network;
  let visitor;
  let page;

  beforeAll(async () => {
    network = context.network = await startNetwork({
      validators: 1,
      peerSettings: () => ({ torii: { cors_origins: ['*'] } }),
    });
    context.browser = await launchChromium();
    context.town = await buildTown(network);
    visitor = context.visitor = await Visitor.open(context.browser, network.toriiUrl());
    ({ page } = visitor);
  }, 180_000);
  afterEach(() => expect(visitor.problems.splice(0)).toEqual([]));
  afterAll(async () => {
    await context.browser?.close();
    await network?.stop();
  });

  test("a browser's visit to the root leads to it, and a keyboard alone gets around", async () => {
    const press = async (key, times = 1) => {
      for (let count = 0; count < times; count++) await page.keyboard.press(key);
      return visitor.focused();
    };
    const outlined = (name) => expect.objectContaining({ name, outline: 'solid' });
    await page.goto(visitor.origin);
    await visitor.sees('Overview');
    expect(page.url()).toBe(`${visitor.origin}/explorer`);

    for (const name of [
      'Skip to content',
      'Iroha explorer',
      'Search by any id',
      'Live. Pause updates',
      'Overview',
      'Blocks',
    ]) {
      expect(await press('Tab')).toEqual(outlined(name));
    }
    await press('Enter');
    await visitor.sees('Blocks', 'Genesis');
    expect(await visitor.focused()).toMatchObject({ tag: 'H1', name: 'Blocks' });
    expect(await press('Tab')).toEqual(outlined(`${context.town.classic.block_height}`));
    await press('Enter');
    await visitor.sees('State root');
    expect(await page.title()).toBe(`Block ${context.town.classic.block_height} · Iroha explorer`);

    expect(await press('/')).toEqual(outlined('Search by any id'));
    expect(await press('Shift+Tab', 2)).toEqual(outlined('Skip to content'));
    expect(await press('Enter')).toMatchObject({ tag: 'MAIN' });
    expect(await press('Tab')).toEqual(outlined('Previous'));
  });

  pageCases(context);
  searchCases(context);

  test('a list pages both ways, and a later page has an address of its own', async () => {
    const names = () => page.locator('tbody td:first-child').allTextContents();
    const follow = (name) => page.getByRole('link', { name, exact: true }).click();
    await visitor.visit('nfts', `${HATS + 1} in all`);
    const first = await names();
    await follow('Next');
    await visitor.sees('Previous', 'hat9');
    const second = await names();
    expect([first.length, new Set([...first, ...second]).size]).toEqual([25, HATS + 1]);
    await follow('Previous');
    await visitor.sees(first[0]);
    await page.goBack();
    await page.reload();
    await visitor.sees('First');
    expect(await names()).toEqual(second);
  });

  test('new blocks appear by themselves, but not while updates are paused', async () => {
    await visitor.visit('', 'Latest blocks');
    await visitor.sees((await pay(network)).hash.slice(0, 8));
    await page.getByRole('button', { name: 'Pause updates' }).click();
    const { hash } = await pay(network);
    await page.waitForTimeout(1500);
    expect(await page.textContent('main')).not.toContain(hash.slice(0, 8));
    await page.getByRole('button', { name: 'Resume updates' }).click();
    await visitor.sees(hash.slice(0, 8));
  });

  test('what does not exist yet says so, and appears once it does', async () => {
    const client = network.client();
    const transaction = client.sign([transfer(network, '0.5')]);
    await visitor.visit('blocks/99999', 'Not found', 'no such block');
    await visitor.visit('domains/no.universal', 'Not found', '"no.universal" does not exist');
    await visitor.visit('accounts/nonsense', 'This cannot be shown', 'I105');
    await visitor.visit(`transactions/${transaction.hash}`, 'knows no transaction');
    await client.submitAndWait(transaction);
    await visitor.sees('Applied', 'Asset transferred');
    visitor.forgetFailedRequests();
  });

  test('through an outage it keeps what it has, says so, and then catches up', async () => {
    await visitor.visit('transactions', 'Rejected');
    await page.context().setOffline(true);
    await visitor.sees('Reconnecting', 'Rejected');
    await visitor.picture('phone reconnecting');
    const { hash } = await pay(network);
    await page.context().setOffline(false);
    await visitor.sees(hash.slice(0, 8));
    expect(await page.textContent('main')).not.toContain('Reconnecting');
    visitor.forgetFailedRequests();
  });

  // Each of these would take another network, so the browser is given Torii's refusal.
  test.each([
    ['**/v1/sumeragi/**', 403, 'telemetry_disabled', 'turned telemetry off'],
    ['**/v1/**', 401, 'signature_required', 'This chain is private'],
  ])('when %s answers %i %s, the overview says why', async (routes, status, code, text) => {
    await visitor.visit('', 'Overview');
    await page.route(routes, (route) => route.fulfill({ status, json: { code, message: code } }));
    await page.reload();
    await visitor.sees(text, 'Height');
    await visitor.picture(`desktop ${code}`);
    await page.unrouteAll({ behavior: 'wait' });
    await page.reload();
    await visitor.sees('in step');
    visitor.forgetFailedRequests();
  });

  test('its policy has the browser refuse another origin, and text that is set as HTML', async () => {
    // The same Torii, under another name.
    const other = `${visitor.origin.replace('127.0.0.1', 'localhost')}/health`;
    const attempts = async (url) => {
      const violation = new Promise((resolve) =>
        addEventListener('securitypolicyviolation', (event) => resolve(event.violatedDirective)),
      );
      const isRefused = await fetch(url, { mode: 'no-cors' }).then(
        () => false,
        () => true,
      );
      const html = await (async () => (document.body.innerHTML = '<b>'))().catch(
        ({ name }) => name,
      );
      return [isRefused, await violation, html];
    };
    expect(await page.evaluate(attempts, other)).toEqual([true, 'connect-src', 'TypeError']);
    await page.goto('about:blank');
    visitor.problems.length = 0;
  });

  sdkCases(context);
});
