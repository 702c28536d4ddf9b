import { ESCROW, FORTUNE, GOLD, MARKUP, ODD_NAME, WONDERLAND } from './town.fixture.js';
import { DESKTOP, PHONE } from './visitor.fixture.js';

const one = (section, id) => `${section}/${encodeURIComponent(id)}`;
const CAROL_LABEL = `carol@${WONDERLAND}`;
const ROSE = `rose#${WONDERLAND}`;
/** Metadata is shown as JSON. */
const QUOTED = JSON.stringify(MARKUP);

/** Each page's path, the start of its title, and what it must show. */
const pagesOf = (town) => ({
  overview: ['', 'Overview', '1 of 1 in step', 'transactions a second', 'Register domain'],
  blocks: ['blocks', 'Blocks', 'Genesis'],
  block: [one('blocks', town.block.height), 'Block 2', town.block.hash, town.block.state_root],
  genesis: ['blocks/1', 'Block 1', 'Genesis', 'Applied'],
  transactions: ['transactions', 'Transactions', 'Rejected', `Transfer 1 ${ROSE}`],
  transaction: [
    one('transactions', town.applied.hash),
    'Transaction',
    ...['Native (Norito)', 'Deploy contract', 'Asset minted', CAROL_LABEL, FORTUNE, MARKUP, QUOTED],
  ],
  'rejected transaction': [
    one('transactions', town.rejected.hash),
    'Transaction',
    ...['Rejected at instruction 2', town.rejected.rejection.message, '2 Transfer asset Failed'],
  ],
  'iroha2 transaction': [
    one('transactions', town.classic.hash),
    'Transaction',
    ...['Iroha 2 (SCALE)', 'Register domain', 'classic.universal'],
  ],
  peers: ['peers', 'Peers', town.peer.slice(-6)],
  peer: [one('peers', town.peer), 'Peer', town.peer, 'Nothing is staked'],
  accounts: ['accounts', 'Accounts', CAROL_LABEL],
  account: [one('accounts', town.carol), 'Account carol', FORTUNE, GOLD, ODD_NAME, QUOTED],
  sender: [one('accounts', town.alice), 'Account', 'Rejected', '12.50', 'CanManagePeers'],
  domains: ['domains', 'Domains', WONDERLAND, 'gold.universal'],
  domain: [one('domains', WONDERLAND), `Domain ${WONDERLAND}`, CAROL_LABEL, ROSE],
  assets: ['assets', 'Assets', GOLD, ROSE],
  asset: [one('assets', GOLD), `Asset ${GOLD}`, MARKUP, `${CAROL_LABEL}global${FORTUNE}`],
  nfts: ['nfts', 'NFTs', ODD_NAME],
  nft: [one('nfts', `${ODD_NAME}$${WONDERLAND}`), `NFT ${ODD_NAME}`, QUOTED],
  rwas: ['rwas', 'Real-world assets', MARKUP],
  rwa: [one('rwas', town.lot), 'Lot', town.lot, MARKUP, 'Freeze enabledNo'],
  escrows: ['escrows', 'Escrows', 'Open', `1 ${ROSE}`],
  escrow: [one('escrows', ESCROW), 'Escrow', ESCROW, 'Opened'],
  roles: ['roles', 'Roles', ODD_NAME],
  role: [one('roles', ODD_NAME), `Role ${ODD_NAME}`, CAROL_LABEL],
  triggers: ['triggers', 'Triggers', ODD_NAME, 'A call'],
  trigger: [one('triggers', ODD_NAME), `Trigger ${ODD_NAME}`, MARKUP, 'Indefinitely'],
  contracts: ['contracts', 'Contracts', town.contract.slice(0, 8)],
  contract: [one('contracts', town.contract), 'Contract', town.contract, 'amount: int'],
  sites: ['sites', 'Sites', 'docs.sora', 'does not run the sorafs plane'],
  site: ['sites/docs.sora', 'Site docs.sora', '.gw.sora.id', 'No content is bound'],
  apps: ['apps', 'Apps', 'market', 'does not run the soracloud plane'],
  app: ['apps/market', 'App market', '/api/user', 'Service vault', 'Succeeded'],
  'empty list': [`nfts?owned_by=${town.carol}`, 'NFTs', 'None match this filter'],
  'several matches': ['search?q=gold', 'Search', GOLD, 'gold.universal'],
  'no match': [`search?q=${encodeURIComponent(MARKUP)}`, 'Search', 'Nothing matches', MARKUP],
  'unknown page': ['nowhere', 'No such page', 'Choose one from the menu'],
});

export function pageCases(context) {
  test.each([
    ['desktop', DESKTOP, 'light'],
    ['phone', PHONE, 'dark'],
  ])(
    'on a %s every page shows its data, as text, within the width',
    async (screen, size, colorScheme) => {
      const { visitor, town } = context;
      const { page } = visitor;
      await page.setViewportSize(size);
      await page.emulateMedia({ colorScheme });
      for (const [name, [path, title, ...texts]] of Object.entries(pagesOf(town))) {
        await visitor.visit(path, title, ...texts);
        await visitor.picture(`${screen} ${name}`);
        expect({
          name,
          title: (await page.title()).slice(0, title.length),
          overflow: await visitor.overflow(),
          injected: await page.locator('main :is(img, script, b)').count(),
        }).toEqual({ name, title, overflow: 0, injected: 0 });
      }
    },
    180_000,
  );

  test("a phone's menu opens, leads to a page, and closes", async () => {
    const { visitor } = context;
    const { page } = visitor;
    const link = page.getByRole('link', { name: 'Escrows', exact: true });
    await page.setViewportSize(PHONE);
    await visitor.visit('peers', 'Peers');
    await link.waitFor({ state: 'hidden' });
    await page.getByRole('button', { name: 'Menu' }).click();
    await visitor.picture('phone menu');
    expect(await visitor.overflow()).toBe(0);
    await link.click();
    await visitor.sees('Escrows');
    expect(await link.isVisible()).toBe(false);
    await page.setViewportSize(DESKTOP);
  });
}
