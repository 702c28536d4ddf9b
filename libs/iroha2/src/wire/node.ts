// What a node says about itself.
import {
  compactU32,
  compactU64,
  enumeration,
  fixedBytes,
  type Infer,
  mapped,
  named,
  string,
  struct,
  u16,
  u32,
  withText,
} from '@iroha-ts/codec';
import { described, record, tuple } from './declare.js';
import { PeerId } from './ids.js';
import { invalidText, parseKey } from './values.js';

export const Status = record('Status', {
  peers: compactU64,
  blocks: compactU64,
  blocks_non_empty: compactU64,
  commit_time_ms: compactU64,
  txs_approved: compactU64,
  txs_rejected: compactU64,
  uptime: tuple('Uptime', { secs: compactU64, nanos: u32 }),
  view_changes: compactU32,
  queue_size: compactU64,
});
export type Status = Infer<typeof Status>;

const IPV6_GROUPS = 8;

const Groups = described(
  `Array<u16, ${IPV6_GROUPS}>`,
  mapped(fixedBytes(2 * IPV6_GROUPS), {
    decode: (bytes): readonly number[] =>
      Array.from(
        { length: IPV6_GROUPS },
        (_, at) => (bytes[2 * at] ?? 0) + 256 * (bytes[2 * at + 1] ?? 0),
      ),
    encode: (groups) => Uint8Array.from(groups.flatMap((group) => [group, group >> 8])),
  }),
  (nameOf) => ({ Array: { type: nameOf(u16), len: IPV6_GROUPS } }),
);

const Address = enumeration({
  Ipv4: record('SocketAddrV4', { ip: named('Ipv4Addr', fixedBytes(4)), port: u16 }),
  Ipv6: record('SocketAddrV6', { ip: named('Ipv6Addr', Groups), port: u16 }),
  Host: record('SocketAddrHost', { host: string, port: u16 }),
});
export type SocketAddr = Infer<typeof Address>;

function parseGroups(text: string): number[] | undefined {
  const [head = [], tail, extra] = text
    .split('::')
    .map((run) => (run === '' ? [] : run.split(':')));
  const missing = IPV6_GROUPS - head.length - (tail?.length ?? 0);
  if (extra !== undefined || (tail === undefined ? missing !== 0 : missing < 1)) return undefined;
  const groups = [...head, ...Array<string>(missing).fill('0'), ...(tail ?? [])];
  if (!groups.every((group) => /^[0-9a-f]{1,4}$/i.test(group))) return undefined;
  return groups.map((group) => parseInt(group, 16));
}

function parseSocketAddr(text: string): SocketAddr {
  const [, bracketed, host, digits] =
    /^(?:\[([^\]]*)\]|([^:\s]+)):(\d{1,5})$/.exec(text.trim()) ?? [];
  const port = Number(digits);
  const ip = bracketed === undefined ? undefined : parseGroups(bracketed);
  if (port <= 0xffff && ip !== undefined) return { kind: 'Ipv6', value: { ip, port } };
  if (port > 0xffff || host === undefined) {
    throw invalidText(text, 'a socket address', 'expected host:port, or [IPv6 address]:port');
  }
  const octets = /^\d{1,3}(\.\d{1,3}){3}$/.test(host) ? host.split('.').map(Number) : [Infinity];
  if (octets.some((octet) => octet > 255)) return { kind: 'Host', value: { host, port } };
  return { kind: 'Ipv4', value: { ip: Uint8Array.from(octets), port } };
}

function formatSocketAddr({ kind, value }: SocketAddr): string {
  if (kind === 'Host') return `${value.host}:${value.port}`;
  if (kind === 'Ipv4') return `${value.ip.join('.')}:${value.port}`;
  return `[${value.ip.map((group) => group.toString(16)).join(':')}]:${value.port}`;
}

export const SocketAddr = named(
  'SocketAddr',
  withText(Address, {
    parse: parseSocketAddr,
    format: formatSocketAddr,
    schema: { description: 'host:port' },
  }),
);

export const Peer = named(
  'Peer',
  withText(struct({ address: SocketAddr, id: PeerId }), {
    parse(text) {
      const mark = text.indexOf('@');
      if (mark < 0) throw invalidText(text, 'a peer', 'expected key@host:port');
      return { address: parseSocketAddr(text.slice(mark + 1)), id: parseKey(text.slice(0, mark)) };
    },
    format: ({ address, id }) => `${id}@${formatSocketAddr(address)}`,
    schema: { description: 'key@host:port' },
  }),
);
