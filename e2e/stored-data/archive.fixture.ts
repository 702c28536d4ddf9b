// A folder such as `v1` holds a stopped local network: `network/` is its own folder, and beside that
// is what its Postgres and NATS held, a backup of peer0, and `facts.json`.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { PORT_SPAN, reservePorts, startTarget } from '@iroha-ts/localnet';
import { adoptNetwork } from '@iroha-ts/testing';
import { allPeers, peerFile, peerSettings, spawnIrohad } from '../network.fixture.js';
import { dumpDatabase, loadDatabase } from './dump.fixture.js';
import { dumpStreams, loadStreams } from './journal.fixture.js';

const NOT_KEPT = /^(postgres|nats|run)\/|\.log$/;
const SETTINGS_FILE = /^[^/]+\.json$|\.toml$/;

const readJson = (...path) => JSON.parse(fs.readFileSync(join(...path), 'utf8'));
const writeJson = (path, value) => fs.writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);

export const folderOf = (version) => join(__dirname, `v${version}`);
export const factsOf = (version) => readJson(folderOf(version), 'facts.json');
export const backupOf = (version) => join(folderOf(version), 'peer0.backup');
export const databaseUrl = (network, peer) => peerSettings(network, peer).postgres.url;

/** Oldest first. */
export function storedVersions() {
  const versions = fs.readdirSync(__dirname).flatMap((name) => /^v(\d+)$/.exec(name)?.[1] ?? []);
  return versions.map(Number).sort((a, b) => a - b);
}

export const irohad = (network, peer, ...args) =>
  spawnIrohad([...args, '--config', peerFile(network, peer)]);

/** The network's peers are stopped, and its Postgres and NATS run. */
export async function saveNetwork(network, version, facts) {
  const folder = folderOf(version);
  fs.rmSync(folder, { recursive: true, force: true });
  // Git keeps no socket and no empty folder.
  for (const name of fs.readdirSync(network.dir, { recursive: true })) {
    if (NOT_KEPT.test(name) || !fs.lstatSync(join(network.dir, name)).isFile()) continue;
    fs.cpSync(join(network.dir, name), join(folder, 'network', name));
  }
  for (const peer of allPeers(network)) {
    const statements = await dumpDatabase(databaseUrl(network, peer));
    fs.writeFileSync(join(folder, `peer${peer}.sql.gz`), gzipSync(`${statements.join(';\n')};\n`));
    const streams = await dumpStreams(peerSettings(network, peer).nats);
    writeJson(join(folder, `peer${peer}.nats.json`), streams);
  }
  const backup = irohad(network, 0, 'backup', '--file', backupOf(version));
  expect(await backup.exited).toMatchObject({ code: 0 });
  writeJson(join(folder, 'facts.json'), facts);
}

function movePorts(dir, basePort) {
  const shift = basePort - readJson(dir, 'localnet.json').shape.basePort;
  for (const name of fs.readdirSync(dir, { recursive: true })) {
    if (!SETTINGS_FILE.test(name)) continue;
    const text = fs.readFileSync(join(dir, name), 'utf8');
    const port = /(?<=127\.0\.0\.1:|"basePort": ?)\d+/g;
    fs.writeFileSync(
      join(dir, name),
      text.replace(port, (digits) => Number(digits) + shift),
    );
  }
}

/** A copy of the network's folder on free ports, with its Postgres and NATS running and empty. */
export async function copyNetwork(version) {
  const ports = await reservePorts(PORT_SPAN);
  const dir = fs.mkdtempSync(join(tmpdir(), 'iroha-stored-'));
  fs.cpSync(join(folderOf(version), 'network'), dir, { recursive: true });
  movePorts(dir, ports.first);
  for (const backend of ['nats', 'postgres']) await startTarget(dir, backend);
  return adoptNetwork(dir, ports);
}

/** Gives Postgres and NATS what they held for a peer. */
export async function loadPeer(network, version, peer) {
  const file = join(folderOf(version), `peer${peer}`);
  await loadDatabase(databaseUrl(network, peer), gunzipSync(fs.readFileSync(`${file}.sql.gz`)));
  await loadStreams(peerSettings(network, peer).nats, readJson(`${file}.nats.json`));
}
