// Loaded into each Node.js process of a rehearsal. It stands in for the cluster's DNS, for the
// one path that the Kubernetes client reads by a fixed name, and for the policy that keeps a hosted
// pod's gate from dialling out. No name is ever looked up elsewhere.
import dns, { type LookupAddress, type LookupOptions } from 'node:dns';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net, { isIP } from 'node:net';

const { REHEARSAL_HOSTS: hostsFile = '', REHEARSAL_ROOT: podRoot = '' } = process.env;
const SEARCH_DOMAIN = process.env.REHEARSAL_DOMAIN ?? '';
const { readFileSync } = fs;
const looked = new Set<string>();

function find(host: string, options?: LookupOptions): Promise<LookupAddress | LookupAddress[]> {
  const hosts = JSON.parse(readFileSync(hostsFile, 'utf8')) as Record<string, string[]>;
  const addresses = isIP(host) === 0 ? (hosts[host] ?? hosts[host + SEARCH_DOMAIN]) : [host];
  if (isIP(host) === 0 && !looked.has(host)) fs.appendFileSync(`${podRoot}/lookups`, `${host}\n`);
  looked.add(host);
  const all = (addresses ?? []).map((address) => ({ address, family: 4 }));
  if (all[0]) return Promise.resolve(options?.all ? all : all[0]);
  return Promise.reject(Object.assign(new Error(`ENOTFOUND ${host}`), { code: 'ENOTFOUND' }));
}

type Callback = (error: unknown, address?: string | LookupAddress[], family?: number) => void;

function lookup(host: string, ...rest: [Callback] | [LookupOptions, Callback]): void {
  const [options, callback] = rest.length === 1 ? [undefined, rest[0]] : rest;
  find(host, options).then((found) => {
    if (Array.isArray(found)) callback(null, found);
    else callback(null, found.address, found.family);
  }, callback);
}

Object.assign(dns, { lookup });
Object.assign(dns.promises, { lookup: find });
Object.assign(fs, {
  readFileSync(path: fs.PathOrFileDescriptor, options?: BufferEncoding) {
    const isAccounts = typeof path === 'string' && path.startsWith('/var/run/secrets/');
    return readFileSync(isAccounts ? podRoot + path : path, options);
  },
});
if (process.env.REHEARSAL_CLOSED) {
  Object.assign(net, { connect: () => new net.Socket().destroy(new Error('a policy forbids it')) });
}
syncBuiltinESMExports();
