import { spawnSync } from 'node:child_process';
import { DEFAULT_CHAIN_DISCRIMINANT, envelopeToJson, formatAccountId } from '@iroha-ts/model';
import { printJson } from '@iroha-ts/codec';
import { startBackends, workspaceRoot } from '@iroha-ts/testing';
import { ALICE, BOB } from '@iroha-ts/testing/services';
import Ajv from 'ajv/dist/2020.js';
import { MARKET, PROPOSAL } from '../ledger/market.fixture.js';
import { RateLimit } from '../limits/rate-limit.js';
import { refusal, ToriiPeer } from '../peer.fixture.js';

const JSON_TYPE = 'application/json';

let backends;
let at;
let document;
/** That of a Torii whose planes are on. */
let fullDocument;
let ajv;
let payment;
/** What the router itself holds. */
const registered = [];

beforeAll(async () => {
  // The rate limit is given the server before any route is added.
  jest.spyOn(RateLimit.prototype, 'guard').mockImplementation((app) => {
    app.addHook('onRoute', ({ method, url }) => {
      const path = url.replace(/:(\w+)/g, '{$1}').replace('*', '{path}');
      for (const each of [method].flat()) if (each !== 'HEAD') registered.push(`${each} ${path}`);
    });
  });
  backends = await startBackends();
  at = await (await ToriiPeer.create(backends)).begin();
  payment = at.chain.transfer('0.25');
  await at.commit(at.chain.commit([payment, at.chain.transfer('99')]));
  // So that the lists have items.
  await at.apply(MARKET);
  await at.apply([PROPOSAL], { authority: BOB.id, signer: BOB });
  document = (await at.get('/openapi.json')).body;
  registered.length = 0;
  // No plane is called, so any address will do.
  const { host, port } = at.peer.endpoint('kura');
  const planes = ['SORAFS', 'DA', 'SORADNS'].map((plane) => [
    `IROHA_${plane}__ENDPOINT`,
    `${host}:${port}`,
  ]);
  fullDocument = await (
    await fetch(`${await at.replica(Object.fromEntries(planes))}/openapi.json`)
  ).json();
  ajv = new Ajv({
    strict: false,
    validateFormats: false,
    inlineRefs: false,
    code: { optimize: false },
  }).addSchema(document, 'api');
});
afterAll(async () => {
  await at.peer.stop();
  await backends.stop();
});

const operations = ({ paths } = document) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, operation })),
  );

/** What is wrong with a value, by the JSON schema under that place in the document. */
function problemsOf(value, ...place) {
  const escaped = [...place, 'content', JSON_TYPE, 'schema'].map((part) =>
    encodeURIComponent(`${part}`.replaceAll('/', '~1')),
  );
  const validate = ajv.getSchema(`api#/paths/${escaped.join('/')}`);
  return validate(value) ? [] : validate.errors;
}

test('the document is valid OpenAPI 3.1, and its references and names hold', async () => {
  // In a process of its own, because it is an ES module that jest cannot load.
  const script = `
    import { json } from 'node:stream/consumers';
    import { Validator } from '@seriousme/openapi-schema-validator';
    const validator = new Validator();
    const result = await validator.validate(await json(process.stdin));
    console.log(JSON.stringify({ ...result, version: validator.version }));`;
  const options = { cwd: workspaceRoot, input: JSON.stringify(fullDocument), encoding: 'utf8' };
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], options);
  expect(JSON.parse(stdout)).toEqual({ valid: true, version: '3.1' });
  const { schemas } = fullDocument.components;
  for (const [, name] of JSON.stringify(fullDocument).matchAll(
    /"#\/components\/schemas\/(.*?)"/g,
  )) {
    expect(Object.keys(schemas)).toContain(name);
  }
  for (const [name, schema] of Object.entries(schemas)) {
    expect([name, ajv.validateSchema(schema)]).toEqual([name, true]);
  }
  const ids = operations(fullDocument).map(({ operation }) => operation.operationId);
  expect(ids).toEqual([...new Set(ids)]);
  for (const { path, operation } of operations(fullDocument)) {
    const inPath = operation.parameters.filter((each) => each.in === 'path');
    expect(inPath.map(({ name }) => `{${name}}`).sort()).toEqual(
      (path.match(/\{\w+\}/g) ?? []).sort(),
    );
  }
});

test('it lists every route that is served, and no other', () => {
  const listed = operations(fullDocument).map(
    ({ path, method }) => `${method.toUpperCase()} ${path}`,
  );
  expect(listed.sort()).toEqual(registered.sort());
});

test('the routes of a plane that is off are left out', () => {
  const has = ({ paths }) => ['/v1/da/ingest', '/v1/sorafs/storage/state'].map((it) => it in paths);
  expect([has(fullDocument), has(document)]).toEqual([
    [true, true],
    [false, false],
  ]);
});

test('every JSON route answers as its schemas say, in success and in refusal', async () => {
  const alice = formatAccountId(ALICE.id, DEFAULT_CHAIN_DISCRIMINANT);
  const ids = [
    alice,
    'wonderland.universal',
    'rose#wonderland.universal',
    payment.hash,
    '2',
    'uptime',
  ];
  const succeeded = new Set();
  for (const { path, method, operation } of operations()) {
    const isRead = method === 'get' || /^\/v1\/.*\/query$/.test(path);
    if (!isRead || !operation.responses[200]?.content?.[JSON_TYPE]) continue;
    for (const id of path.includes('{') ? ids : ['']) {
      const target = path.replace(/\{\w+\}/g, encodeURIComponent(id));
      const response = await fetch(at.peer.url('torii', target), {
        method,
        headers: { accept: JSON_TYPE },
      });
      const status = response.status in operation.responses ? response.status : 'default';
      const problems = problemsOf(await response.json(), path, method, 'responses', status);
      expect({ target, problems, isFault: response.status >= 500 }).toEqual({
        target,
        problems: [],
        isFault: false,
      });
      if (response.ok) succeeded.add(path);
    }
  }
  expect([...succeeded]).toEqual(
    expect.arrayContaining(['/status', '/configuration', '/v1/domains', '/v1/blocks/{height}']),
  );
  expect(succeeded.size).toBeGreaterThan(30);
});

test.each([
  ['/v1/pipeline/transactions', (signed) => signed],
  ['/v1/pipeline/transactions/batch', (signed) => ({ transactions: [signed, signed] })],
  ['/v1/pipeline/transactions/dry-run', (signed) => signed],
])('POST %s takes and gives what its schemas say', async (path, bodyOf) => {
  const context = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };
  const text = printJson(bodyOf(envelopeToJson(at.chain.transfer('1').envelope, context)));
  expect(problemsOf(JSON.parse(text), path, 'post', 'requestBody')).toEqual([]);
  const { status, body } = await at.post(text, { 'content-type': JSON_TYPE }, path);
  expect(status).toBeLessThan(300);
  expect(problemsOf(body, path, 'post', 'responses', status)).toEqual([]);
  expect(problemsOf({ ...body, stray: 1 }, path, 'post', 'responses', status)).not.toEqual([]);
});

test('/openapi is the document, or for a browser a page whose files are all here', async () => {
  expect((await at.get('/openapi')).body).toEqual(document);
  const url = at.peer.url('torii', '/openapi');
  const page = await fetch(url, { headers: { accept: 'text/html,*/*;q=0.8' } });
  expect(page.headers.get('content-security-policy')).toMatch(/^default-src 'none';[^*]*$/);
  const links = [...(await page.text()).matchAll(/(?:src|href)="(?!data:)(.*?)"/g)];
  expect(links).toHaveLength(3);
  for (const [, link] of links) {
    expect(link).toMatch(/^openapi\//);
    const file = await fetch(new URL(link, url));
    expect([file.status, (await file.text()).length > 0]).toEqual([200, true]);
  }
  expect(await at.get('/openapi/..%2Fpackage.json')).toMatchObject(refusal(404, 'file_not_found'));
});
