// The planes on one network of four validators. A case that stops a peer starts it again.
import { startNetwork } from '@iroha-ts/testing';
import { expectOneChain, LONG_MS } from '../network.fixture.js';
import { DA_SETTINGS, daCases } from './da.fixture.js';
import { replicationCases } from './replication.fixture.js';
import { siteCases } from './site.fixture.js';
import { soracloudCases } from './soracloud.fixture.js';
import { soradnsCases } from './soradns.fixture.js';
import { sorafsCliCases } from './sorafs-cli.fixture.js';

jest.setTimeout(LONG_MS);

let network;
const context = () => network;

beforeAll(async () => {
  network = await startNetwork({
    planes: ['sorafs', 'da', 'soradns', 'soracloud'],
    hosting: true,
    peerSettings: () => ({ da: DA_SETTINGS, sorafs: { unreachable_after_ms: 3000 } }),
  });
});
afterAll(() => network?.stop());

sorafsCliCases(context);
siteCases(context);
soradnsCases(context);
soracloudCases(context);
daCases(context);
replicationCases(context);

test('the peers still have one chain', async () => {
  expect((await expectOneChain(network)).length).toBeGreaterThan(1);
});
