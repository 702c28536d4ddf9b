import { lowerCaseAscii } from '@iroha-ts/model';
import dnsPacket, { type OptAnswer } from 'dns-packet';

export const HEADER_BYTES = 12;
/** Far more than a question with padding takes. */
export const MAX_QUERY_BYTES = 2048;
const MAX_NAME_BYTES = 255;
const MAX_LABEL_BYTES = 63;
const IS_RESPONSE = 0x8000;
/** Stands for a dot inside a label. No name has it, so the host matches none. */
const STRAY_DOT = '?';

export interface Question {
  /** As it came, so that the reply repeats it in the same case. */
  readonly bytes: Buffer;
  /** In lower case, with no final dot, and one character for each byte. */
  readonly host: string;
  readonly type: number;
  readonly class: number;
}

export interface DnsQuery {
  readonly id: number;
  readonly flags: number;
  /** Null if the message is malformed. */
  readonly question: Question | null;
  readonly edns: Pick<OptAnswer, 'udpPayloadSize' | 'ednsVersion' | 'flag_do'> | null;
}

/** Undefined for what must get no reply: a fragment, or a response, which could start a loop. */
export function readQuery(message: Buffer): DnsQuery | undefined {
  if (message.length < HEADER_BYTES) return undefined;
  const header = { id: message.readUInt16BE(0), flags: message.readUInt16BE(2) };
  if (header.flags & IS_RESPONSE) return undefined;
  const malformed = { ...header, question: null, edns: null };
  const question = hasFewRecords(message) ? readQuestion(message) : null;
  if (question === null) return malformed;
  try {
    const { additionals = [] } = dnsPacket.decode(message);
    const [edns = null, second] = additionals.filter((record) => record.type === 'OPT');
    return second ? malformed : { ...header, question, edns };
  } catch {
    return malformed;
  }
}

/** The decoder makes room for as many records as a header claims, so that is judged first. */
function hasFewRecords(message: Buffer): boolean {
  const count = (section: number): number => message.readUInt16BE(4 + 2 * section);
  const others = count(1) + count(2) + count(3);
  return message.length <= MAX_QUERY_BYTES && count(0) === 1 && others <= 3;
}

/** The decoder joins labels with dots, which would let the one label "docs.sora" pass for two. */
function readQuestion(message: Buffer): Question | null {
  const labels: string[] = [];
  let at = HEADER_BYTES;
  for (let length = message[at++]; length !== 0; length = message[at++]) {
    if (length === undefined || length > MAX_LABEL_BYTES) return null;
    labels.push(message.toString('latin1', at, (at += length)).replaceAll('.', STRAY_DOT));
  }
  if (at - HEADER_BYTES > MAX_NAME_BYTES || at + 4 > message.length) return null;
  return {
    bytes: message.subarray(HEADER_BYTES, at + 4),
    host: lowerCaseAscii(labels.join('.')),
    type: message.readUInt16BE(at),
    class: message.readUInt16BE(at + 2),
  };
}
