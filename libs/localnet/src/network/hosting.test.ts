import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { reservePorts } from '../port-reservation.js';
import { createNetworkFolder } from './create-network.js';
import { switchHosting, withHosting } from './hosting.js';
import { LocalNetwork } from './local-network.js';

const dir = mkdtempSync(join(tmpdir(), 'iroha-hosting-'));
afterAll(() => rmSync(dir, { recursive: true }));

test("hosting is switched in each peer's file, and nothing else there changes", async () => {
  const ports = await reservePorts(200);
  await createNetworkFolder(dir, { validators: 2, basePort: ports.first, hosting: true });
  ports.release();
  const file = join(dir, 'peer1/peer.toml');
  const edited = `# mine\n${readFileSync(file, 'utf8')}`;
  writeFileSync(file, edited);
  expect(parse(edited).soracloud.hosting.enabled).toBe(true);

  switchHosting(LocalNetwork.open(dir), false);
  expect(parse(readFileSync(file, 'utf8')).soracloud.hosting.enabled).toBe(false);
  switchHosting(LocalNetwork.open(dir), true);
  expect(readFileSync(file, 'utf8')).toBe(edited);
});

test("another table's key is not taken for the switch", () => {
  expect(withHosting('[soracloud.hosting]\npath = "x"\n[other]\nenabled = false\n', true)).toBe(
    undefined,
  );
});

test('hosting without the planes is refused', async () => {
  await expect(createNetworkFolder(dir, { planes: [], hosting: true })).rejects.toThrow(
    '--hosting needs the planes',
  );
});
