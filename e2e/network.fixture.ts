import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assetIdOf, formatNumeric, parseNumeric, transferAsset } from '@iroha-ts/model';
import { waitFor, workspaceRoot } from '@iroha-ts/testing';
import { parse, stringify } from 'smol-toml';

export const LONG_MS = 240_000;

export const allPeers = (network) => network.description.peers.map((_, index) => index);

export const transfer = (network, quantity, from = network.alice, to = network.bob) =>
  transferAsset(assetIdOf(network.rose, from), parseNumeric(quantity), to);

/** Sends a small transfer through a peer, and resolves once it is applied there. */
export const pay = (network, peer = 0) => network.client(peer).execute([transfer(network, '0.01')]);

export const balanceOf = async (network, peer, account) =>
  formatNumeric(await network.client(peer).balance(account, network.rose));

export const report = (network, peer, name = 'status') => network.client(peer).sumeragiReport(name);

export const getJson = async (network, peer, path) =>
  (await fetch(network.toriiUrl(peer) + path)).json();

export async function metric(adminUrl, series) {
  const lines = (await (await fetch(`${adminUrl}/metrics`)).text()).split('\n');
  return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length));
}

/** Waits for the peers to reach one height, checks every block against the first's, and gives them. */
export async function expectOneChain(network, peers = allPeers(network), fromHeight = 1) {
  const heightsOf = () =>
    Promise.all(peers.map(async (peer) => (await network.client(peer).status()).blocks));
  const [height] = await waitFor(
    async () => heightsOf().then((heights) => new Set(heights).size === 1 && heights),
    'the peers to reach one height',
    { timeoutMs: 60_000 },
  );
  const blocks = [];
  for (let next = fromHeight; next <= height; next += 1) {
    const [first, ...rest] = await Promise.all(
      peers.map((peer) => network.client(peer).block(next)),
    );
    expect(first.state_root).toMatch(/^[0-9a-f]{64}$/);
    for (const { hash, state_root, transactions } of rest) {
      expect(first).toMatchObject({ hash, state_root, transactions });
    }
    blocks.push(first);
  }
  return blocks;
}

export async function leaderOf(network, peer = 0) {
  const { leader } = await report(network, peer);
  return network.description.peers.findIndex(({ public_key }) => public_key === leader);
}

export async function signalProcesses(network, matches, signal) {
  const { processes } = await network.status();
  const chosen = processes.filter(({ name, pid }) => pid !== null && matches(name));
  for (const { pid } of chosen) process.kill(pid, signal);
  return chosen;
}

export const peerFile = (network, peer) => join(network.dir, `peer${peer}`, 'peer.toml');
export const peerSettings = (network, peer) => parse(readFileSync(peerFile(network, peer), 'utf8'));

export function editSettings(network, peer, edit) {
  const settings = peerSettings(network, peer);
  edit(settings);
  writeFileSync(peerFile(network, peer), stringify(settings));
}

export const sumeragiMetric = (network, peer, series) =>
  metric(network.description.peers[peer].admin_urls.sumeragi, series);

/** Runs `irohad` outside the local network's control. */
export function spawnIrohad(args, environment = {}) {
  const script = join(workspaceRoot, 'apps/irohad/bin/irohad.js');
  const child = spawn(process.execPath, [script, ...args], { env: environment });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const exited = once(child, 'close').then(([code]) => ({ code, ...output }));
  return { exited, kill: () => (child.kill('SIGKILL'), exited) };
}
