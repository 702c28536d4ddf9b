import { formatHashLiteral } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import { CAROL, ESCROW, GOLD, ODD_NAME, UAID, WONDERLAND } from './town.fixture.js';

const HALF_WIDTH_KANA = Array.from({ length: 56 }, (_, at) => String.fromCharCode(0xff66 + at));
const halfWidth = (text) =>
  text.replace(/./g, (it) => HALF_WIDTH_KANA.find((half) => half.normalize('NFKC') === it) ?? it);

function searchesOf({ carol, block, applied, classic, lot, contract, peer }) {
  const gold = model.formatAssetDefinitionId(model.deriveAssetDefinitionId(GOLD));
  const nft = `hat7$${WONDERLAND}`;
  const forms = (texts, ...matches) => texts.map((text) => [text, matches]);
  return [
    ...forms(['2', ' #2 ', '２', block.hash, block.hash.toUpperCase()], 'blocks 2'),
    ...forms(
      [applied.hash.toUpperCase(), `0x${applied.hash}`, formatHashLiteral(applied.hash)],
      `transactions ${applied.hash}`,
    ),
    ...forms([classic.hash], `transactions ${classic.hash}`),
    ...forms(
      [carol, halfWidth(carol), `\u3000${carol.slice(0, 20)}\r\n${carol.slice(20)} `],
      `accounts ${carol}`,
    ),
    ...forms(
      ['carol', `carol@${WONDERLAND}`, 'carol@wonderland', 'ｃａｒｏｌ＠ｗｏｎｄｅｒｌａｎｄ'],
      `accounts ${carol}`,
    ),
    ...forms([CAROL.toLowerCase(), `${CAROL}@wonderland`, `uaid:${UAID}`], `accounts ${carol}`),
    ...forms([gold, GOLD, 'gold#wonderland'], `definitions ${gold}`),
    ...forms(['gold'], 'domains gold.universal', `definitions ${gold}`),
    ...forms([`${gold}#${carol}`], `accounts ${carol}`, `definitions ${gold}`),
    ...forms(['wonderland', 'Wonderland.Universal'], `domains ${WONDERLAND}`),
    ...forms([nft, 'hat7$wonderland'], `nfts ${nft}`),
    ...forms([lot, lot.toUpperCase()], `rwas ${lot}`),
    ...forms([ESCROW], `escrows ${ESCROW}`),
    ...forms([contract], `contracts ${contract}`),
    ...forms([peer], `peers ${peer}`),
    ...forms([ODD_NAME], `triggers ${ODD_NAME}`, `roles ${ODD_NAME}`),
    ...forms(['DOCS.sora', 'docs'], 'names docs.sora'),
    ...forms(['market'], 'soracloud_apps market'),
    ...forms([
      '0',
      '1,000,000',
      'ab'.repeat(32),
      '@',
      '#',
      '$',
      "'; --",
      '\u200b',
      'x'.repeat(2048),
    ]),
  ];
}

export function searchCases(context) {
  test('Torii finds each kind of id, however it was pasted', async () => {
    const client = context.network.client();
    for (const [text, expected] of searchesOf(context.town)) {
      const found = (await client.search(text)).map(({ kind, id }) => `${kind} ${id}`);
      expect({ text, found }).toEqual({ text, found: expected });
    }
    await expect(client.search('x'.repeat(2049))).rejects.toThrow('longer than 2048');
  });

  test('the box goes straight to a single match, and explains a mistyped address', async () => {
    const { visitor, town } = context;
    await visitor.visit('peers', 'Peers');
    await visitor.search(` ${halfWidth(town.carol)} `);
    await visitor.sees('Account carol', town.carol);
    await visitor.search(town.block.hash.toUpperCase());
    await visitor.sees('Block 2', town.block.state_root);
    await visitor.page.goBack();
    await visitor.sees('Account carol');
    await visitor.search(town.carol.slice(0, -1));
    await visitor.sees('Nothing matches', 'mistyped or cut short');
  });
}
