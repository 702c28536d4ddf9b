import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { providerIdOf } from '@iroha-ts/model';
import { runCommand } from '@iroha-ts/testing';

export function writeFolder(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

export const providerOf = (network, peer) =>
  providerIdOf(network.description.peers[peer].public_key);

export const peersOf = (network, providers) =>
  network.description.peers.flatMap((_, peer) =>
    providers.includes(providerOf(network, peer)) ? [peer] : [],
  );

/** Runs `sorafs_cli` in a folder. The line has no quoting, so no word may hold a space. */
export const sorafsCli = (cwd, line, env) =>
  runCommand('sorafs_cli', line.trim().split(/\s+/), { cwd, env });

export function succeeded({ code, stdout, stderr }) {
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return stdout;
}
