import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCommand, startNetwork } from '@iroha-ts/testing';
import { describePastedInput } from './pasted-input.fixture.js';
import { quoted, ROSE, User } from './user.fixture.js';

jest.setTimeout(240_000);

let network;
let alice;
let bob;

beforeAll(async () => {
  network = await startNetwork({
    validators: 2,
    peerSettings: ({ index }) => (index === 1 ? { telemetry_profile: 'disabled' } : {}),
  });
  alice = User.named(network, 'alice');
  bob = network.description.accounts.bob.id;
});
afterAll(() => network?.stop());

test('a transfer by alias is applied before the command returns', async () => {
  const transfer = `ledger asset transfer --definition ${ROSE} --to ${bob} --quantity 2.5`;
  const { hash, kind } = await alice.ok(transfer);
  expect(kind).toBe('Applied');
  const get = `ledger asset get --definition ${network.description.rose}`;
  expect((await alice.ok(`${get} --account ${bob}`)).value).toBe('2.5');
  expect((await alice.run(`--output-format text ${get}`)).stdout).toBe('10.5\n');
  const status = await alice.ok(`ledger transaction status --hash ${hash.toUpperCase()}`);
  expect(status).toMatchObject({ hash, kind: 'Applied' });
});

test('an overdraft exits non-zero with its reason', async () => {
  const transfer = `ledger asset transfer --definition ${ROSE} --to ${bob} --quantity 1000`;
  const { code, stderr } = await network.iroha(transfer.split(' '));
  expect(code).toBe(1);
  expect(stderr).toMatch(/^error: .*was rejected: .*\(insufficient_funds\)\n$/);
  const [rejected] = await alice.events('ledger events transaction --status rejected', 1);
  expect(stderr).toContain(rejected.hash);
  expect(await alice.items(`ledger transaction list --authority ${alice} --limit 1`)).toMatchObject(
    [{ hash: rejected.hash, status: 'Rejected' }],
  );
});

test('a new domain, account and asset are minted and burnt, by equal commands at once', async () => {
  const holder = User.withNewKey(network).publicKey;
  await alice.ok('ledger domain register --id docs.universal');
  const { account } = await alice.ok(`ledger account register --id ${holder}`);
  const { definition } = await alice.ok(
    'ledger asset definition register --alias token#docs.universal --scale 0',
  );
  const asset = `--definition ${definition} --account ${account}`;
  expect((await alice.ok(`ledger asset get ${asset}`)).value).toBe('0');
  await Promise.all([1, 2].map(() => alice.ok(`ledger asset mint ${asset} --quantity 50`)));
  await alice.ok(`ledger asset burn ${asset} --quantity 1`);
  expect((await alice.ok(`ledger asset get ${asset}`)).value).toBe('99');
  expect(await alice.fails(`ledger asset mint ${asset} --quantity 0.5`)).toMatch(/invalid_scale/);
});

test('metadata from a file goes with the transaction', async () => {
  const file = join(network.dir, 'metadata.json');
  const ping = () => alice.run(`--metadata ${file} ledger transaction ping --msg=hi`);
  writeFileSync(file, '\ufeff{"memo": "rent"}\r\n', 'utf16le');
  expect((await ping()).code).toBe(0);
  writeFileSync(file, `{"deep": ${'['.repeat(12)}${']'.repeat(12)}}`);
  expect((await ping()).stderr).toMatch(/Torii refused the transaction: .*metadata/);
});

test('a parameter from standard input shows in the consensus report', async () => {
  await alice.ok('ledger parameter set', { Sumeragi: { MaxClockDriftMs: 4321 } });
  const { stdout } = await alice.run('--output-format text ops sumeragi params');
  expect(stdout).toMatch(/^max_clock_drift_ms +4321$/m);
});

describe('a list', () => {
  const nft = (rank) => `n${rank}$ranks.universal`;
  const list = 'ledger nft list --domain ranks.universal';

  beforeAll(() =>
    alice.together(
      'ledger domain register --id ranks.universal',
      ...[2, 10, 1, 9, 3].map(
        (rank) => `ledger nft register --id ${nft(rank)} --json ${quoted({ rank })}`,
      ),
    ),
  );

  test('is filtered and sorted', async () => {
    const sorted = `${list} --where content.rank>=3 --where content.rank!=9 --sort content.rank:desc`;
    expect(await alice.ids(sorted)).toEqual([10, 3].map(nft));
    const filter = quoted({ op: 'in', args: ['content.rank', [2, 1]] });
    const asIrohaSpellsIt = `${list} filter ${filter} --sort-by-metadata-key rank --order desc`;
    expect(await alice.ids(asIrohaSpellsIt)).toEqual([2, 1].map(nft));
  });

  test('comes in pages, or whole', async () => {
    const sorted = `${list} --sort content.rank`;
    const first = await alice.ok(`${sorted} --limit 2 --offset 1 --count`);
    expect(first).toMatchObject({ items: [{ id: nft(2) }, { id: nft(3) }], total: 5 });
    expect(await alice.ids(`${sorted} --cursor ${first.next_cursor}`)).toEqual([9, 10].map(nft));
    expect(await alice.ids(`${sorted} all --fetch-size 2`)).toEqual([1, 2, 3, 9, 10].map(nft));
  });

  test('has a line for each item as text', async () => {
    const text = await alice.output(`--output-format text ${list} --where content.rank<2`);
    expect(text).toBe(`${nft(1)}  ${alice}\n`);
  });
});

test("what users stored cannot steer a reader's terminal", async () => {
  const value = 'a\u001b[2Jb\u009b1m\u202ec\rd\u007f';
  const { block_height } = await alice.ok(
    'ledger account meta set --key note',
    JSON.stringify(value),
  );
  expect(await alice.ok('ledger account meta get --key note')).toBe(value);
  for (const line of [
    'ledger account meta get --key note',
    'ledger account get',
    'ledger account list --verbose',
    `ledger events state --from-height ${block_height} --count 1`,
  ]) {
    for (const format of ['json', 'text']) {
      const output = await alice.output(`--output-format ${format} ${line}`);
      expect(output).toContain('a\\u001b[2Jb\\u009b1m\\u202ec');
      expect(output).not.toMatch(/(?!\n)[\p{Cc}\p{Bidi_Control}]/u);
    }
  }
});

test.each([
  [
    '--data-domain a.universal --data-events Created,Deleted',
    { Data: { Domain: { id_matcher: 'a.universal', event_set: ['Created', 'Deleted'] } } },
  ],
  ['--data-nft b$a.universal', { Data: { Nft: { id_matcher: 'b$a.universal' } } }],
  ['--data-role editors', { Data: { Role: { id_matcher: 'editors' } } }],
  ['--data-trigger other', { Data: { Trigger: { id_matcher: 'other' } } }],
  [
    `--data-asset ${ROSE}`,
    { Data: { Asset: { id_matcher: null, asset_definition_matcher: expect.any(String) } } },
  ],
  ['--filter data', { Data: 'Any' }],
  [
    `--hash ${'1'.repeat(64)} --height 9`,
    {
      Pipeline: {
        Transaction: { hash: expect.stringContaining('1111'), block_height: { height: 9 } },
      },
    },
  ],
  ['--filter block --status applied', { Pipeline: { Block: { status: 'Applied' } } }],
  [
    '--time-start-rfc3339 2030-01-01T01:00:00+01:00 --time-period "1h 30m"',
    { Time: { Schedule: { start_ms: Date.UTC(2030, 0), period_ms: 5_400_000 } } },
  ],
])('%s makes its filter', async (flags, filter) => {
  const [{ Register }] = await alice.ok(`-o ledger trigger register --id t --json [] ${flags}`);
  expect(Register.Trigger.action.filter).toMatchObject(filter);
});

test('an executor that is no program is refused', async () => {
  const file = join(network.dir, 'executor.ivm');
  writeFileSync(file, 'IVM');
  expect(await alice.fails(`ops executor upgrade --path ${file}`)).toMatch(/executor.ivm: /);
});

test('extra settings reach the one peer that they are for', async () => {
  await expect(network.client(1).sumeragiReport('status')).rejects.toMatchObject({ status: 403 });
});

test.each([
  [
    'ledger asset get --definition tulip#wonderland.universal',
    /--definition: .*tulip.* does not exist/,
  ],
  [`ledger asset mint --definition ${ROSE} --quantity 1,5`, /--quantity: .*"1,5"/],
  [`ledger asset transfer --definition ${ROSE} --quantity 1 --to bob`, /--to: /],
  [`ledger asset transfer --definition ${ROSE} --quantity 1`, /required option .*--to/],
  [`ledger transaction status --hash ${'1'.repeat(64)}`, /knows no transaction/],
  ['ledger account get --id nobody@wonderland.universal', /nobody@wonderland/],
  ['ledger domain list --where colour', /--where: expected a condition/],
  ['ledger domain list --where colour=red', /colour/],
  ['ledger domain list --cursor abc', /cursor/],
  ['ledger nft register --id a$wonderland.universal', /pipe in the NFT's content/],
  ['ledger account permission grant --id x --json {}', /--id: /],
  ['ledger trigger register --id t --json [] --filter time --hash 1', /--hash goes only with/],
])('`iroha %s` fails with one line', async (command, reason) => {
  expect(await alice.fails(command)).toMatch(reason);
});

describePastedInput(() => ({ network, alice }));

describe('the benchmark', () => {
  const approved = async () => (await network.client().status()).txs_approved;
  async function bench(...more) {
    const flags = '--rate 20 --duration 1 --warmup 0 --accounts 10 --output-format json'.split(' ');
    const before = await approved();
    const { stdout } = await runCommand('iroha', ['bench', ...flags, ...more]);
    const report = JSON.parse(stdout);
    expect(report).toMatchObject({ offered: 20, applied: 20, validators: 2 });
    const fundingTransactions = 2;
    return { report, others: (await approved()) - before - 20 - fundingTransactions };
  }

  test('counts exactly what the chain applied, and writes its report', async () => {
    const out = join(network.dir, 'report');
    const { report, others } = await bench(
      '--dir',
      network.dir,
      '--workload=metadata',
      '--out',
      out,
    );
    expect(others).toBe(0);
    expect(report.processes.map(({ name }) => name)).toContain('postgres');
    const read = (name) => readFileSync(join(out, name), 'utf8');
    expect(JSON.parse(read('report.json'))).toEqual(report);
    expect(read('report.md')).toContain(`| Band | ${report.band.name}`);
    expect(read('chart.svg')).toMatch(/^<svg(?!.*NaN).*<\/svg>\n$/s);
  });

  test('reads meanwhile, and sends SCALE, to a network that it knows only by its address', async () => {
    const [url] = network.description.peers[0].torii_urls;
    const remote = ['--config', join(network.dir, 'client.toml'), '--torii-url', url];
    const { report } = await bench(...remote, '--workload=mixed', '--submit=scale');
    expect(report).toMatchObject({ reads: { answered: 4, failed: 0 }, processes: [] });
  });

  test('sets off its trigger once for each transfer, and then removes it', async () => {
    await bench('--dir', network.dir, '--workload=trigger', '--submit=norito');
    const { items } = await network.client().list('definitions', { limit: 1000 });
    const points = items.find(({ alias }) => alias?.startsWith('point#bench-'));
    expect(points.total_quantity).toEqual({ mantissa: 20n, scale: 0 });
    const triggers = await network.client().list('triggers');
    expect(triggers.items.filter(({ id }) => id.startsWith('bench-'))).toEqual([]);
  });
});

test('a validator is unregistered, and registered again with its proof', async () => {
  const { public_key: key, pop } = network.description.peers[1];
  await alice.ok(`ledger peer unregister --key ${key}`);
  const otherPop = network.description.peers[0].pop;
  expect(await alice.fails(`ledger peer register --key ${key} --pop ${otherPop}`)).toMatch(
    /rejected/,
  );
  expect((await alice.ok(`ledger peer register --key ${key} --pop ${pop}`)).kind).toBe('Applied');
});
