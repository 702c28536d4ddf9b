import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { root } from '../prepare-workspace.js';

const PROGRAM = `
import { assetIdOf, Client, parseNumeric, parsePrivateKey, transferAsset } from 'iroha-ts';

export async function pay(toriiUrl: string, chain: string, key: string, to: string): Promise<string> {
  const client = new Client({ toriiUrl, chain, privateKey: parsePrivateKey(key) });
  const roses = assetIdOf(await client.resolveDefinition('rose#wonderland.universal'), client.account);
  const payee = await client.resolveAccount(to);
  // @ts-expect-error If this passed, the types would be \`any\`.
  void (() => transferAsset(roses, 1, payee));
  return (await client.execute([transferAsset(roses, parseNumeric('1'), payee)])).kind;
}
`;

/** As Node's projects and bundlers' resolve modules, with a browser's types and none of Node's. */
const RESOLUTIONS = [
  { module: 'nodenext' },
  { module: 'esnext', moduleResolution: 'bundler', noEmit: true },
];

const WEB_GLOBALS =
  `fetch Headers Response URL URLSearchParams TextEncoder TextDecoder AbortController
  AbortSignal crypto performance setTimeout clearTimeout atob btoa`.split(/\s+/);

/** Also compiles the program. */
export async function checkTypes({ project, run }) {
  writeFileSync(join(project, 'pay.ts'), PROGRAM);
  for (const resolution of RESOLUTIONS) {
    const strictness = { strict: true, skipLibCheck: false, declaration: true };
    const compilerOptions = { target: 'es2022', types: [], ...strictness, ...resolution };
    const config = JSON.stringify({ compilerOptions, files: ['pay.ts'] });
    writeFileSync(join(project, 'tsconfig.json'), config);
    await run(join(root, 'node_modules/.bin/tsc'));
  }
}

/** The program as a bundler makes it for a page, in a context that has nothing of Node. */
async function asInBrowser(entry) {
  const { build } = await import('esbuild');
  const options = { bundle: true, platform: 'browser', globalName: 'program', write: false };
  const { outputFiles } = await build({ entryPoints: [entry], ...options });
  const globals = Object.fromEntries(WEB_GLOBALS.map((name) => [name, globalThis[name]]));
  return runInNewContext(`${outputFiles[0].text}; program`, globals);
}

export async function checkClientLibrary({ project }, { torii, chain, accounts }) {
  const entry = join(project, 'pay.js');
  for (const { pay } of [await import(pathToFileURL(entry)), await asInBrowser(entry)]) {
    assert.equal(await pay(torii, chain, accounts.alice.private_key, accounts.bob.id), 'Applied');
  }
}
