// A program may use any released name. So add to exports.json with care, and never take from it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspaceRoot } from '@iroha-ts/testing';
import * as sdk from './index.js';

const read = (path) => readFileSync(join(workspaceRoot, path), 'utf8');
const pinned = JSON.parse(read('libs/client/src/exports.json'));
const namesIn = (text) => text.split(' ').sort();

/** Every name in the entry point's lists, as an importer sees it. */
function listedNames() {
  const source = read('libs/client/src/index.ts').replace(/\/\/.*/g, '');
  const statements = source.split(';').filter((text) => text.trim() !== '');
  return statements.flatMap((statement) => {
    expect(statement).toMatch(/^\s*export (type )?\{/);
    return [.../\{(.*)\}/s.exec(statement)[1].matchAll(/(\w+)\s*(?:,|$)/g)].map(([, name]) => name);
  });
}

test('the values and the types are the pinned ones', () => {
  expect(Object.keys(sdk).sort()).toEqual(pinned.values);
  expect(
    listedNames()
      .filter((name) => !(name in sdk))
      .sort(),
  ).toEqual(pinned.types);
});

test('every pinned method is there', () => {
  const { privateKey } = sdk.generateKeyPair();
  const client = new sdk.Client({ toriiUrl: 'http://127.0.0.1:1', chain: 'test', privateKey });
  const holders = { client, verifier: client.proofs.verifier(null) };
  for (const [group, methods] of Object.entries(pinned.methods)) {
    const holder = holders[group] ?? client[group];
    const missing = namesIn(methods).filter((name) => typeof holder[name] !== 'function');
    expect({ group, missing }).toEqual({ group, missing: [] });
  }
});

test('the manual names every value', () => {
  const words = new Set(read('docs/client.md').match(/\w+/g));
  expect(pinned.values.filter((name) => !words.has(name))).toEqual([]);
});
