import dnsPacket, { type Answer, type OptAnswer } from 'dns-packet';
import { type DnsQuery, HEADER_BYTES } from './query.js';

const RCODES = {
  NOERROR: 0,
  FORMERR: 1,
  SERVFAIL: 2,
  NXDOMAIN: 3,
  NOTIMP: 4,
  REFUSED: 5,
  BADVERS: 16,
};
/** Extended DNS Errors, of RFC 8914. */
const CAUSES = { not_ready: 14, prohibited: 18, not_authoritative: 20, no_data_source: 22 };
const EXTENDED_ERROR_OPTION = 15;

/** What fits any path without fragments. */
export const MAX_UDP_BYTES = 1232;
const IS_RESPONSE = 0x8000;
const OPCODE = 0x7800;
const ECHOED_FLAGS = OPCODE | dnsPacket.RECURSION_DESIRED | dnsPacket.CHECKING_DISABLED;
const POINTER = 0xc000;

export type Rcode = keyof typeof RCODES;

/** The name of each record is the question's host, or an ending of it. */
export interface Outcome {
  readonly rcode: Rcode;
  readonly answers?: readonly Answer[];
  readonly authorities?: readonly Answer[];
  readonly cause?: keyof typeof CAUSES;
  /** Tells the client to ask again over TCP. */
  readonly isTruncated?: boolean;
}

export function isStandardQuery({ flags }: DnsQuery): boolean {
  return (flags & OPCODE) === 0;
}

export function writeReply(query: DnsQuery, outcome: Outcome): Buffer {
  const { question, edns } = query;
  const { rcode, answers = [], authorities = [], isTruncated = false } = outcome;
  const isAuthoritative = rcode === 'NOERROR' || rcode === 'NXDOMAIN';
  const flags =
    IS_RESPONSE |
    (query.flags & ECHOED_FLAGS) |
    (isAuthoritative ? dnsPacket.AUTHORITATIVE_ANSWER : 0) |
    (isTruncated ? dnsPacket.TRUNCATED_RESPONSE : 0) |
    (RCODES[rcode] & 0xf);
  const header = Buffer.alloc(HEADER_BYTES);
  const words = [
    query.id,
    flags,
    question ? 1 : 0,
    answers.length,
    authorities.length,
    edns ? 1 : 0,
  ];
  words.forEach((word, at) => header.writeUInt16BE(word, 2 * at));
  if (question === null) return header;
  return Buffer.concat([
    header,
    question.bytes,
    ...[...answers, ...authorities].map((record) => compressed(record, question.host)),
    ...(edns ? [encodeRecord(optionsRecord(edns.flag_do, outcome))] : []),
  ]);
}

/** The encoder never compresses, and a long name in each record would multiply the reply's size. */
function compressed(record: Answer, host: string): Buffer {
  const pointer = Buffer.alloc(2);
  pointer.writeUInt16BE(POINTER | (HEADER_BYTES + host.length - record.name.length));
  return Buffer.concat([pointer, encodeRecord({ ...record, name: '.' }).subarray(1)]);
}

function encodeRecord(record: Answer): Buffer {
  return dnsPacket.encode({ answers: [record] }).subarray(HEADER_BYTES);
}

function optionsRecord(flag_do: boolean, { rcode, cause }: Outcome): OptAnswer {
  const error = cause && { code: EXTENDED_ERROR_OPTION, data: Buffer.of(0, CAUSES[cause]) };
  return {
    type: 'OPT',
    name: '.',
    udpPayloadSize: MAX_UDP_BYTES,
    extendedRcode: RCODES[rcode] >> 4,
    ednsVersion: 0,
    flags: flag_do ? dnsPacket.DNSSEC_OK : 0,
    flag_do,
    // The declarations list only the options that the library knows by name.
    options: (error ? [error] : []) as unknown as OptAnswer['options'],
  };
}

/** How long an HTTP cache may keep the reply. */
export function cacheSeconds({ answers = [], authorities = [] }: Outcome): number {
  const [record] = [...answers, ...authorities];
  return record && 'ttl' in record ? (record.ttl ?? 0) : 0;
}
