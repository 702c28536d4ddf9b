import { CodecError, encodeUtf8, printJson, stringifyJson, toJson } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import fc from 'fast-check';
import * as cloud from './index.js';
import { deterministic, hosted } from './manifests.fixture.js';

const context = { chainDiscriminant: 753 };

const CONTAINER = `// As people write it.
{
  "schema_version": 1,
  "runtime": { "runtime": "Inrou", "value": null },
  "entrypoint": "/app/bin/start.sh", /* in the bundle */
  "env": { "GREETING": "héllo // there", },
  "required_config_names": ["a/b"],
  "config_exports": [{ "config_name": "a/b", "target": { "target": "Env", "value": "AB" } }],
  "inrou": {
    "guest_images": { "x86_64": { "kernel_image_path": "/k", "rootfs_image_path": "/r" }, },
  },
  "lifecycle": { "healthcheck_path": "/health", },
}
`;

test('a container that leaves fields out gets the defaults', () => {
  expect(cloud.readContainerManifest(CONTAINER)).toMatchObject({
    runtime: 'Inrou',
    bundle_hash: null,
    env: new Map([['GREETING', 'héllo // there']]),
    config_exports: [{ target: { kind: 'Env', value: 'AB' } }],
    capabilities: { network: { kind: 'Isolated' }, allow_state_writes: false },
    resources: model.DEFAULT_RESOURCES,
    lifecycle: { start_grace_secs: 30, stop_grace_secs: 10, healthcheck_path: '/health' },
  });
});

test.each([
  ['a BOM and CRLF', encodeUtf8(`\ufeff${CONTAINER.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${CONTAINER}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(CONTAINER, 'utf16le').swap16()],
  ['spaces around a name', CONTAINER.replace('"Inrou"', '" Inrou "')],
  ['a bare name for an enum', CONTAINER.replace(/\{ "runtime".*\}/, '"Inrou"')],
])('a file with %s reads the same', (_, content) => {
  expect(cloud.readContainerManifest(content)).toEqual(cloud.readContainerManifest(CONTAINER));
});

test.each([
  [{ replicsa: 2 }, /unknown field "replicsa" \(did you mean replicas\?\)/],
  [{ service_name: 'Live' }, /^service_name: "Live" is not a Soracloud name/],
  [{ service_version: '../1' }, /^service_version: /],
  [{ route: { host: 'a.sora' } }, /^route.path_prefix: this field is required/],
  [{ execution_plane: { plane: 'HttpService' } }, /^execution_plane: unknown field "plane"/],
  [{ execution_plane: { value: null } }, /^execution_plane.execution_plane: expected/],
  [{ lease_volumes: [{ volume_name: 'a', kind: 'Disk' }] }, /^lease_volumes\[0\].kind: .*"Disk"/],
  [{ schema_version: 2, later: true }, /^schema_version: this release reads version 1, not 2/],
])('the error for %j names its place', (fields, message) => {
  expect(() => hosted(fields)).toThrow(message);
});

test('a file past the limit is refused unread', () => {
  const huge = new Uint8Array(cloud.MAX_MANIFEST_FILE_BYTES + 1);
  expect(() => cloud.readAppManifest(huge)).toThrow(/more than the limit/);
  expect(() => cloud.readConfigValue(`"${'x'.repeat(20_000)}"`)).toThrow(/limit of 16384/);
});

test('a config value has one text, however it was written', () => {
  expect(cloud.readConfigValue('{ "b": 1.50, // why\n "a": [1,], }')).toBe('{"a":[1],"b":1.50}');
});

test('an app manifest names files for its services', () => {
  const service = { container_manifest: 'c.json', service_manifest: 's.json' };
  const app = { app_name: 'shop', app_version: '1', public_host: ' Shop.sora' };
  const text = JSON.stringify({ ...app, services: [{ ...service, secrets: { 'a/b': 'key' } }] });
  expect(cloud.readAppManifest(text)).toMatchObject({
    public_host: 'shop.sora',
    static_site: null,
    services: [{ ...service, bundle: null, secrets: new Map([['a/b', 'key']]) }],
  });
});

test('a secret file is an envelope, or else a plaintext', () => {
  const binding = { chain: 'c', owner: `ed0120${'A1'.repeat(32)}`, service_name: 's', name: 'n' };
  const envelope = cloud.sealSecret(encodeUtf8('x'), binding, []);
  const text = stringifyJson(model.SecretEnvelope, envelope, context);
  expect(cloud.readSecretEnvelope(text)).toEqual(envelope);
  for (const plaintext of ['hunter2', '{"key": "v"}', '', Uint8Array.of(0xff, 0, 0xfe)]) {
    expect(cloud.readSecretEnvelope(plaintext)).toBeUndefined();
  }
});

test('any value in any field is read and judged, or refused with a CodecError', () => {
  const places = (json, path = []) =>
    typeof json === 'object' && json !== null
      ? Object.entries(json).flatMap(([key, it]) => [[...path, key], ...places(it, [...path, key])])
      : [];
  const documents = [
    { ...hosted(), container: cloud.readContainerManifest(CONTAINER) },
    deterministic(),
  ].map((pair) => toJson(model.RevisionSpec, { ...pair, contract: null }, context));
  const change = fc
    .constantFrom(...documents)
    .chain((json) => fc.tuple(fc.constant(json), fc.constantFrom(...places(json))));
  const outcomes = new Set();
  fc.assert(
    fc.property(change, fc.jsonValue({ maxDepth: 1 }), ([json, path], value) => {
      const copy = JSON.parse(printJson(json));
      path.slice(0, -1).reduce((inner, key) => inner[key], copy)[path.at(-1)] = value;
      try {
        const container = cloud.readContainerManifest(JSON.stringify(copy.container));
        const service = cloud.readServiceManifest(JSON.stringify(copy.service));
        outcomes.add(cloud.manifestProblems({ container, service }).length > 0);
      } catch (error) {
        if (!(error instanceof CodecError)) throw error;
        outcomes.add('refused');
      }
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(outcomes).toEqual(new Set([true, false, 'refused']));
});
