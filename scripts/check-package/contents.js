import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const UNWANTED =
  /\.(test|fixture)\.|(?<!\.d)\.ts$|\.(map|tsbuildinfo|cache)$|^(apps|libs|e2e|scripts)\b|\/(chaos|fuzz|deploy-check|testing)\//;
const SOME_BUNDLED = ['@nestjs/core', 'fastify', 'postgres', 'react', 'swagger-ui-dist'];

export function checkContents({ installed }) {
  const read = (path) => readFileSync(join(installed, path), 'utf8');
  const files = readdirSync(installed, { recursive: true }).filter(
    (path) => !path.startsWith('node_modules'),
  );
  assert.deepEqual(
    files.filter((path) => UNWANTED.test(path)),
    [],
  );
  const { dependencies } = JSON.parse(read('package.json'));
  assert.doesNotMatch(Object.keys(dependencies).join(), /@iroha-ts/);
  assert.match(read('LICENSE'), /Apache License/);
  const notices = read('dist/THIRD-PARTY-NOTICES.txt');
  for (const name of SOME_BUNDLED)
    assert.ok(notices.includes(`\n${name} `), `no notice of ${name}`);
}
