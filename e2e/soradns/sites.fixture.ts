import { Resolver } from 'node:dns/promises';
import { once } from 'node:events';
import { request } from 'node:http';
import { encodeUtf8 } from '@iroha-ts/codec';
import { registerPin } from '@iroha-ts/model';
import { buildManifest, encodeManifest, manifestDigest, packInMemory } from '@iroha-ts/sorafs';

/** Pins these files, uploads them, and gives the manifest's digest. */
export async function pinFiles(client, texts, min_replicas = 1) {
  const files = Object.entries(texts).map(([path, text]) => [path, encodeUtf8(text)]);
  const archive = await packInMemory(Object.fromEntries(files));
  const policy = { min_replicas, storage_class: 'hot', retention_epoch: 0n };
  const manifest = encodeManifest(buildManifest(archive, policy));
  const digest = manifestDigest(manifest);
  await client.execute([registerPin(manifest, archive)]);
  await client.sorafs.upload(digest, archive.car);
  await client.sorafs.waitForReplicas(digest);
  return digest;
}

/** Asks the Torii at `url` with any Host, which `fetch` cannot. */
export async function visit(url, host, path = '/', { method = 'GET', headers = {} } = {}) {
  const outgoing = request(url, { path, method, headers: { ...(host && { host }), ...headers } });
  const [response] = await once(outgoing.end(), 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  const isJson = response.headers['content-type']?.includes('json') && text !== '';
  const code = isJson ? JSON.parse(text).code : undefined;
  return { status: response.statusCode, headers: response.headers, text, code };
}

/** Asks one peer's resolver through c-ares. Gives the records, or a code such as ENOTFOUND. */
export function lookUp(network, peer, name, type = 'A') {
  const resolver = new Resolver({ timeout: 5000, tries: 2 });
  resolver.setServers([network.description.peers[peer].dns_address]);
  return resolver.resolve(name, type).then(
    (records) => records.flat().join(),
    (error) => error.code,
  );
}
