import { encodeUtf8, stringifyJson } from '@iroha-ts/codec';
import { DaIngestRequest } from '@iroha-ts/model';
import { parseDaRequest } from './request-json.js';
import { noise, requestFor } from './samples.fixture.js';

test('a request is read, also with a BOM and with the slashes of its base64 escaped', () => {
  const request = requestFor(noise(5000));
  const text = stringifyJson(DaIngestRequest, request, { chainDiscriminant: 0 });
  const { payload, blob_hash } = parseDaRequest(encodeUtf8(`\uFEFF${text.replaceAll('/', '\\/')}`));
  expect([Buffer.from(payload), blob_hash]).toEqual([
    Buffer.from(request.payload),
    request.blob_hash,
  ]);
});

test.each([
  ['values', `[${'0,'.repeat(10_000)}0]`],
  ['containers', `[${`${'['.repeat(20)}${']'.repeat(20)},`.repeat(500)}0]`],
  ['escapes', `"${'\\n'.repeat(2 ** 20 + 1)}"`],
])('a body of many %s is refused before it is parsed', (_, text) => {
  expect(() => parseDaRequest(encodeUtf8(text))).toThrow(/has at most \d+ of the character/);
});
