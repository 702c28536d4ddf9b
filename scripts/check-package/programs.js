import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const words = (text) => text.trim().split(/\s+/);

const canHost = Boolean(process.env.CI) || spawnSync('bwrap', ['--version']).status === 0;

export async function checkCommands({ run }) {
  const helps = ['irohad', 'sorafs_cli', 'soradns_resolver'].map(async (command) =>
    assert.match(await run(command, '--help'), new RegExp(`^Usage: ${command}`)),
  );
  // SM2 is not native, and is loaded at its first use.
  const key = run('kagami', ...words('keys --algorithm sm2'));
  assert.match((await Promise.all([key, ...helps]))[0], /public/i);
}

/** One validator, and a second Torii, which starts as the services of `--split` do. */
export async function withNetwork({ project, run }, step, work) {
  const { PORT_SPAN, reservePorts } = await import('@iroha-ts/localnet');
  const ports = await reservePorts(PORT_SPAN);
  const up = `localnet up --detach --validators 1 --torii-replicas 2 --base-port ${ports.first}`;
  const hosting = canHost ? ['--hosting'] : [];
  try {
    const welcome = await step('a local network starts', () =>
      run('iroha', ...words(up), ...hosting),
    );
    try {
      const network = JSON.parse(readFileSync(join(project, 'localnet/network.json'), 'utf8'));
      await work({ ...network, welcome, torii: network.peers[0].torii_urls[1] });
    } finally {
      await run('iroha', 'localnet', 'down');
    }
  } finally {
    ports.release();
  }
}

async function served(url) {
  const response = await fetch(url, { headers: { accept: 'text/html, */*' } });
  assert.equal(response.status, 200, `${url} answers ${response.status}`);
  return response.text();
}

/** A page, and the scripts and styles that it names. */
async function checkPage(url) {
  const files = [...(await served(url)).matchAll(/(?:src|href)="([^"]+\.(?:js|css))\b/g)];
  assert.ok(files.length > 0, `${url} names no script`);
  for (const [, file] of files) await served(new URL(file, url));
}

/** A deployment pins a site, names it, and ends only once its service is healthy in a sandbox. */
async function checkApp(iroha, torii) {
  const app = 'app soracloud app';
  await iroha(
    `${app} init --template split-app --app-name shop --public-host shop.sora --output-dir shop`,
  );
  if (!canHost) {
    console.log('skipped: deploying the template, since bwrap is not installed');
    return;
  }
  await iroha(`${app} deploy --manifest shop/app_manifest.json`);
  await checkPage(`${torii}/soradns/shop.sora/`);
}

/** DA codes a blob in a thread of its own. */
async function checkBlob({ project }, iroha) {
  await iroha('app da submit --payload package.json --alias packed');
  await iroha('app da get --alias packed --out copy.json');
  const [sent, fetched] = ['package.json', 'copy.json'].map((name) =>
    readFileSync(join(project, name)),
  );
  assert.deepEqual(fetched, sent);
}

export async function checkNetwork(user, { welcome, torii }) {
  const iroha = (line) => user.run('iroha', '--config', 'localnet/client.toml', ...words(line));
  const [transfer] = /(?<=^ +)\S.* ledger asset transfer .*/m.exec(welcome);
  await Promise.all([
    user.run('sh', '-c', transfer),
    checkPage(`${torii}/openapi`),
    checkPage(`${torii}/explorer`),
    checkApp(iroha, torii),
    checkBlob(user, iroha),
  ]);
}
