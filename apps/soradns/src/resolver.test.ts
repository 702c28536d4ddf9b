// The resolver on real sockets, with its names in memory. e2e/soradns has it read a ledger.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { deriveSoradnsGatewayHosts, PRETTY_SUFFIXES } from '@iroha-ts/soradns';
import dnsPacket from 'dns-packet';
import fc from 'fast-check';
import { Registry } from 'prom-client';
import { readQuery } from './dns/query.js';
import { writeReply } from './dns/reply.js';
import { resolverCounters } from './metrics.js';
import { Resolver } from './resolver.js';
import { dohServer } from './transports/doh.js';
import { ClientLimits } from './transports/limits.js';
import { tcpServer } from './transports/tcp.js';
import { udpServer } from './transports/udp.js';

const LOOPBACK = '127.0.0.1';
const DIGEST = 'ab'.repeat(32);
const docs = deriveSoradnsGatewayHosts('docs.sora');
const SITES = new Map([
  ['docs.sora', { manifest_digest: DIGEST }],
  [docs.canonicalLabel, { manifest_digest: DIGEST }],
  ['bare.sora', { manifest_digest: null }],
]);
const EDNS = { type: 'OPT', name: '.', udpPayloadSize: 4096 };
const closers = [];
afterAll(() => closers.forEach((close) => close()));

async function start(given = {}, sources = {}) {
  const settings = {
    gateway_addresses: ['192.0.2.7', '2001:db8::7'],
    ...{ pretty_suffixes: PRETTY_SUFFIXES, name_server: 'ns.example.org', ttl_secs: 30 },
    ...{ private_clients: [], max_connections: 8, rate_limit: { per_second: 0, exempt: [] } },
    ...given,
  };
  const registry = new Registry();
  const { queries, dropped } = resolverCounters(registry);
  const usual = {
    isPublicChain: () => true,
    mayAnswer: () => true,
    findSite: async (id) => SITES.get(id),
  };
  const resolver = new Resolver(settings, { ...usual, ...sources }, queries);
  const limits = new ClientLimits(settings, dropped);
  const servers = [
    udpServer(LOOPBACK, resolver, limits).bind(0, LOOPBACK),
    tcpServer(resolver, limits).listen(0, LOOPBACK),
    dohServer(resolver, limits, undefined).listen(0, LOOPBACK),
  ];
  await Promise.all(servers.map((server) => once(server, 'listening')));
  closers.push(() => limits.closeConnections(), ...servers.map((server) => () => server.close()));
  const [udp, tcp, doh] = servers.map((server) => server.address().port);
  return { udp, tcp, doh, resolver, limits, registry };
}

const query = (name, type = 'A', fields = {}) =>
  dnsPacket.encode({
    id: 7,
    flags: dnsPacket.RECURSION_DESIRED,
    questions: [{ name, type }],
    ...fields,
  });
const framed = (message) =>
  Buffer.concat([Buffer.of(message.length >> 8, message.length), message]);

/** Sends the messages, and gives the first `count` replies. */
async function datagrams({ udp }, messages, count = 1) {
  const socket = createSocket('udp4');
  const replies = [];
  const isDone = new Promise((resolve) => {
    socket.on('message', (reply) => replies.push(dnsPacket.decode(reply)) === count && resolve());
  });
  for (const message of messages) socket.send(message, udp, LOOPBACK);
  await isDone;
  socket.close();
  return replies;
}

async function streamed({ tcp }, ...writes) {
  const socket = connect(tcp, LOOPBACK).on('error', () => undefined);
  let bytes = Buffer.alloc(0);
  socket.on('data', (more) => (bytes = Buffer.concat([bytes, more])));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  for (const each of writes) await new Promise((sent) => socket.write(each, sent));
  socket.end();
  await closed;
  const replies = [];
  for (; bytes.length > 0; bytes = bytes.subarray(2 + bytes.readUInt16BE(0))) {
    replies.push(dnsPacket.streamDecode(bytes));
  }
  return replies;
}

async function overHttp({ doh }, headers, body) {
  const session = connectHttp2(`http://${LOOPBACK}:${doh}`);
  const stream = session.request(headers, { endStream: body === undefined });
  if (body) stream.end(body);
  const [head] = await once(stream, 'response');
  const bytes = Buffer.concat(await stream.toArray());
  session.destroy();
  return { status: head[':status'], head, bytes };
}

const overUdp = async (server, message) => (await datagrams(server, [message]))[0];
const summary = ({ rcode, answers, authorities }) =>
  [
    rcode,
    ...answers.map(({ data }) => data.mname ?? String(data)),
    ...authorities.map((it) => `${it.type} ${it.name}`),
  ].join(' ');

let server;
beforeAll(async () => {
  server = await start();
});

test.each([
  ['docs.sora', 'A', 'NOERROR 192.0.2.7'],
  ['docs.sora', 'AAAA', 'NOERROR 2001:db8::7'],
  ['docs.sora', 'TXT', `NOERROR manifest=${DIGEST}`],
  ['docs.sora', 'ANY', 'NOERROR 192.0.2.7'],
  ['docs.sora', 'MX', 'NOERROR SOA sora'],
  ['bare.sora', 'TXT', 'NOERROR SOA sora'],
  [docs.canonicalHost, 'A', 'NOERROR 192.0.2.7'],
  [docs.prettyHost, 'A', 'NOERROR 192.0.2.7'],
  ['docs.sora.mon.taira.sora.net', 'A', 'NOERROR 192.0.2.7'],
  ['sora.gw.sora.name', 'A', 'NOERROR SOA gw.sora.name'],
  ['sora', 'SOA', 'NOERROR ns.example.org'],
  ['gw.sora.id', 'NS', 'NOERROR ns.example.org'],
  ['other.sora', 'A', 'NXDOMAIN SOA sora'],
  ['www.docs.sora', 'A', 'NXDOMAIN SOA sora'],
  ['docs.sora.gw.sora.id', 'A', 'NXDOMAIN SOA gw.sora.id'],
  ['example.org', 'A', 'REFUSED'],
  ['.', 'NS', 'REFUSED'],
  ['sora', 'AXFR', 'REFUSED'],
])('%s %s is answered alike on UDP, TCP and HTTP', async (name, type, expected) => {
  const message = query(name, type, { additionals: [EDNS] });
  const post = {
    ':method': 'POST',
    ':path': '/dns-query',
    'content-type': 'application/dns-message',
  };
  const replies = [
    await overUdp(server, message),
    ...(await streamed(server, framed(message))),
    dnsPacket.decode((await overHttp(server, post, message)).bytes),
    dnsPacket.decode(
      (await overHttp(server, { ':path': `/dns-query?dns=${message.toString('base64url')}` }))
        .bytes,
    ),
  ];
  expect(replies.map(summary)).toEqual(Array(4).fill(expected));
  expect(replies[0]).toMatchObject({
    id: 7,
    flag_rd: true,
    flag_ra: false,
    flag_aa: expected !== 'REFUSED',
  });
});

test('the case of a question comes back as it was asked', async () => {
  const { questions, answers } = await overUdp(server, query('dOcS.SoRa'));
  expect([questions[0].name, answers[0].name]).toEqual(['dOcS.SoRa', 'dOcS.SoRa']);
});

test('what is not a plain query gets the code that says so', async () => {
  const dotted = query('docsxsora').fill('.', 17, 18);
  const codes = [
    [query('docs.sora', 'A', { flags: 5 << 11 }), 'NOTIMP'],
    [query('docs.sora').subarray(0, 20), 'FORMERR'],
    [query('docs.sora', 'A', { additionals: [EDNS, EDNS] }), 'FORMERR'],
    [dnsPacket.encode({ questions: [{ name: 'docs.sora', type: 'TXT', class: 'CH' }] }), 'REFUSED'],
    [dotted, 'REFUSED'],
  ];
  for (const [message, rcode] of codes) expect((await overUdp(server, message)).rcode).toBe(rcode);
  const later = await overUdp(
    server,
    query('docs.sora', 'A', { additionals: [{ ...EDNS, ednsVersion: 1 }] }),
  );
  expect(later.additionals).toMatchObject([{ extendedRcode: 1, ednsVersion: 0 }]);
});

test("a query's options are found past other records, whose data is never decoded", () => {
  const unreadable = { type: 'NULL', name: 'docs.sora', data: Buffer.alloc(1500, 0xff) };
  const edns = { ...EDNS, flags: dnsPacket.DNSSEC_OK };
  const message = query('docs.sora', 'A', { additionals: [unreadable, edns] });
  const NSEC = 47;
  message.writeUInt16BE(NSEC, query('docs.sora').length + 11);
  expect(readQuery(message).edns).toEqual({ udpPayloadSize: 4096, ednsVersion: 0, flag_do: true });
  for (const bad of [message.subarray(0, -1), query('docs.sora', 'A', { answers: [EDNS] })]) {
    expect(readQuery(bad).question).toBeNull();
  }
});

test('HTTP outlives requests that are reset, and connections past the limit', async () => {
  const small = await start({ max_connections: 1 });
  const session = connectHttp2(`http://${LOOPBACK}:${small.doh}`);
  const post = {
    ':method': 'POST',
    ':path': '/dns-query',
    'content-type': 'application/dns-message',
  };
  for (const size of [1, 9000, 40_000]) {
    const stream = session
      .request(post)
      .on('error', () => undefined)
      .resume();
    stream.write(Buffer.alloc(size));
    stream.close();
    await once(stream, 'close');
  }
  await once(connect(small.doh, LOOPBACK).resume(), 'close');
  const [head] = await once(session.request({ ':path': '/' }), 'response');
  expect([head[':status'], small.limits.connections]).toEqual([404, 1]);
  session.destroy();
});

test('a response gets no reply, so two servers cannot be set on each other', async () => {
  const response = query('docs.sora', 'A', { id: 1, type: 'response' });
  expect(await datagrams(server, [response, query('docs.sora')])).toMatchObject([{ id: 7 }]);
});

test('a reply of over four times its datagram is left for TCP', async () => {
  const gateway_addresses = Array.from({ length: 16 }, (_, at) => `2001:db8::${at}`);
  const wide = await start({ gateway_addresses });
  const message = query('docs.sora', 'AAAA', { additionals: [EDNS] });
  expect(await overUdp(wide, message)).toMatchObject({ flag_tc: true, answers: [] });
  expect((await streamed(wide, framed(message)))[0].answers).toHaveLength(16);
});

test('past its rate a source gets half as many replies, all empty, and can still use TCP', async () => {
  const slow = await start({ rate_limit: { per_second: 0.001, burst: 3, exempt: [] } });
  const replies = await datagrams(slow, Array(13).fill(query('docs.sora')), 8);
  expect(replies.filter((it) => it.answers.length > 0)).toHaveLength(3);
  expect(replies.filter((it) => it.flag_tc)).toHaveLength(5);
  const rcodes = (
    await streamed(slow, Buffer.concat(Array(9).fill(framed(query('docs.sora')))))
  ).map((it) => it.rcode);
  expect(rcodes).toEqual(['NOERROR', 'NOERROR', 'NOERROR', 'REFUSED']);
  expect((await overHttp(slow, { ':path': '/dns-query' })).status).toBe(429);
});

test('TCP takes queries in any pieces, and ends at one that is too long', async () => {
  const bytes = Buffer.concat([framed(query('docs.sora')), framed(query('other.sora'))]);
  const replies = await streamed(
    server,
    bytes.subarray(0, 1),
    bytes.subarray(1, 40),
    bytes.subarray(40),
  );
  expect(replies.map(({ rcode }) => rcode)).toEqual(['NOERROR', 'NXDOMAIN']);
  const socket = connect(server.tcp, LOOPBACK).resume();
  socket.write(Buffer.of(0xff, 0xff));
  await once(socket, 'end');
});

test('connections past the limit are closed, and a place is free again once one ends', async () => {
  const small = await start({ max_connections: 2 });
  const held = [connect(small.tcp, LOOPBACK), connect(small.tcp, LOOPBACK)];
  for (const socket of held) socket.write(framed(query('docs.sora')));
  await Promise.all(held.map((socket) => once(socket, 'data')));
  expect(await streamed(small, framed(query('docs.sora')))).toEqual([]);
  await Promise.all(held.map((socket) => once(socket.end().resume(), 'close')));
  expect(await streamed(small, framed(query('docs.sora')))).toHaveLength(1);
});

test.each([
  [{ ':path': '/' }, undefined, 404],
  [{ ':path': '/dns-query?dns=AAAA' }, undefined, 400],
  [{ ':path': '/dns-query', ':method': 'PUT' }, undefined, 405],
  [{ ':path': '/dns-query', ':method': 'POST', 'content-type': 'text/plain' }, Buffer.of(1), 415],
  [
    { ':path': '/dns-query', ':method': 'POST', 'content-type': 'application/dns-message' },
    Buffer.alloc(9000),
    413,
  ],
])('HTTP refuses %j', async (headers, body, status) => {
  expect((await overHttp(server, headers, body)).status).toBe(status);
});

test('any bytes get a reply that decodes, or none, and the metrics gain no series', async () => {
  const sound = query('docs.sora', 'A', { additionals: [EDNS] });
  const edits = fc.array(fc.tuple(fc.nat(sound.length - 1), fc.nat(255)), {
    minLength: 1,
    maxLength: 4,
  });
  const mutated = edits.map((all) =>
    all.reduce((bytes, [at, byte]) => bytes.fill(byte, at, at + 1), Buffer.from(sound)),
  );
  const messages = fc.sample(
    fc.oneof(mutated, mutated, fc.uint8Array({ maxLength: 60 }).map(Buffer.from)),
    { seed: 8, numRuns: 3000 },
  );
  for (const message of messages) {
    const read = readQuery(message);
    if (read === undefined) continue;
    const reply = writeReply(read, await server.resolver.resolve(read, { transport: 'torii' }));
    expect(dnsPacket.decode(reply)).toMatchObject({
      id: message.readUInt16BE(0),
      type: 'response',
    });
  }
  const socket = createSocket('udp4');
  for (const message of messages.slice(0, 100)) {
    await new Promise((sent) => socket.send(message, server.udp, LOOPBACK, sent));
  }
  socket.close();
  await streamed(server, Buffer.concat(messages.slice(0, 50)));
  await streamed({ tcp: server.doh }, Buffer.concat(messages.slice(0, 50))).catch(() => undefined);
  expect(summary(await overUdp(server, sound))).toBe('NOERROR 192.0.2.7');
  const { values } = await server.registry.getSingleMetric('soradns_queries_total').get();
  expect(values.length).toBeLessThanOrEqual(4 * 7);
});

test.each([
  ['a private chain', {}, { isPublicChain: () => false }, 'REFUSED'],
  [
    'a private chain, to another network',
    { private_clients: ['10.0.0.0/8'] },
    { isPublicChain: () => false },
    'REFUSED',
  ],
  [
    'a private chain, to a listed client',
    { private_clients: ['loopback'] },
    { isPublicChain: () => false },
    'NOERROR',
  ],
  ['no attestation in force', {}, { mayAnswer: () => false }, 'REFUSED'],
  [
    'the ledger out of reach',
    {},
    { findSite: () => Promise.reject(new Error('down')) },
    'SERVFAIL',
  ],
])('with %s', async (_, settings, sources, rcode) => {
  const other = await start(settings, sources);
  const [known, unknown] = [
    await overUdp(other, query('docs.sora')),
    await overUdp(other, query('no.sora')),
  ];
  expect([known.rcode, unknown.rcode]).toEqual([rcode, rcode === 'NOERROR' ? 'NXDOMAIN' : rcode]);
});
