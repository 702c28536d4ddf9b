import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TEST_ACCOUNTS } from '@iroha-ts/genesis';
import { startNetwork } from '@iroha-ts/testing';
import { runIroha, stagesOf } from '../../apps/cli/src/iroha/in-process.fixture.js';
import { sorafsProgram } from '../../apps/cli/src/sorafs/program.js';
import { testNetwork } from '../../apps/deploy/src/test-network.js';
import { LONG_MS } from '../network.fixture.js';
import { User } from './user.fixture.js';

jest.setTimeout(LONG_MS);

/** The address of xor#universal.universal. */
const XOR = '6TEAJqbb8oEPmLncoNiMRbLEK6tw';

let network;
let alice;
let newcomer;
let paying;

beforeAll(async () => {
  const faucet = {
    enabled: true,
    private_key: TEST_ACCOUNTS.bob.privateKey,
    asset_definition_id: XOR,
    amount: '25',
    pow_difficulty_bits: 2,
    pow_scrypt_log_n: 4,
  };
  const peerSettings = () => ({ torii: { faucet } });
  network = await startNetwork({ validators: 1, planes: ['sorafs'], peerSettings });
  [alice, newcomer] = [User.named(network, 'alice'), User.withNewKey(network)];
  await alice.together(
    `ledger asset definition register --id ${XOR} --name XOR --alias xor#universal`,
    `ledger asset mint --definition ${XOR} --account ${User.named(network, 'bob')} --quantity 1000`,
  );
  const tariffs = [{ asset_definition: 'xor#universal', base: '0.1', per_instruction: '0.01' }];
  await alice.ok('ledger parameter set', {
    Custom: { id: 'fees', payload: { tariffs, sink: alice.publicKey } },
  });
  const file = join(network.dir, 'tx-metadata.json');
  writeFileSync(file, `{"gas_asset_id":"${XOR}"}\n`);
  paying = `--metadata ${file}`;
});
afterAll(() => network?.stop());

test('the faucet funds a new key', async () => {
  expect(await newcomer.ok('ledger faucet claim')).toMatchObject({ kind: 'Applied', amount: '25' });
  expect(await newcomer.balance(XOR)).toBe('25');
});

test('a write names its fee asset, and pays whether it is applied or rejected', async () => {
  const sunk = Number(await alice.balance(XOR));
  const transfer = `ledger asset transfer --definition ${XOR} --to ${alice} --quantity`;
  expect(await newcomer.fails(`${transfer} 1`)).toMatch(/gas_asset_id/);
  expect(await newcomer.balance(XOR)).toBe('25');
  const dryRun = await newcomer.ok(`-o ${transfer} 1 | ${paying} ledger transaction dry-run`);
  expect(dryRun.fee).toEqual({ asset: XOR, quantity: '0.11' });

  await newcomer.ok(`${paying} ${transfer} 1`);
  expect(await newcomer.balance(XOR)).toBe('23.89');
  expect(await newcomer.fails(`${paying} ${transfer} 100`)).toMatch(/insufficient_funds/);
  expect(await newcomer.balance(XOR)).toBe('23.78');
  expect(Number(await alice.balance(XOR)) - sunk).toBeCloseTo(1.22, 6);
});

test('commands that send several transactions, or pin, pay for each', async () => {
  const folder = join(network.dir, 'site');
  mkdirSync(folder);
  writeFileSync(join(folder, 'index.html'), '<h1>Paid for</h1>');
  const publish = `app site publish ${folder} --name paid.sora --pin-min-replicas 1`;
  expect((await alice.run(publish)).stderr).toMatch(/error: .*gas_asset_id/);
  const published = await alice.run(`${paying} ${publish} --output-format json`);
  expect(published).toMatchObject({ code: 0 });

  const sorafs = async (line) => {
    const result = await runIroha(stagesOf(line)[0], '', sorafsProgram());
    expect({ line, ...result }).toMatchObject({ line, code: 0 });
    return JSON.parse(result.stdout);
  };
  const [out, signed] = [join(network.dir, 'paid'), `--config ${alice.config} ${paying}`];
  await sorafs(`car pack --input ${folder} --car-out ${out}.car --summary-out ${out}.json`);
  await sorafs(
    `manifest build --summary ${out}.json --manifest-out ${out}.to --pin-retention-epoch 9`,
  );
  const pin = await sorafs(`manifest submit --manifest ${out}.to ${signed}`);
  // A second run renews the pin.
  await sorafs(`manifest submit --manifest ${out}.to ${signed}`);

  const challenge = `--manifest ${pin.manifest_digest_hex} --provider ${pin.replicas[0]} --reason fees`;
  await sorafs(`por trigger ${challenge} ${signed} --wait`);
  await sorafs(`por token ${challenge} ${signed} --token-out ${out}.token`);
  await sorafs(`por trigger ${challenge} --config ${alice.config} --auth-token ${out}.token`);
});

test("the chart's test pays by the first tariff", async () => {
  const keyFile = join(network.dir, 'bob.key');
  writeFileSync(keyFile, TEST_ACCOUNTS.bob.privateKey);
  const sunk = Number(await alice.balance(XOR));
  const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
  await testNetwork([network.toriiUrl(0)], { chain: network.description.chain, keyFile });
  log.mockRestore();
  expect(Number(await alice.balance(XOR)) - sunk).toBeCloseTo(0.11, 6);
});
