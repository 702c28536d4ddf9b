import { lowerCaseAscii } from '@iroha-ts/model';
import type { OptAnswer } from 'dns-packet';

export const HEADER_BYTES = 12;
/** Far more than a question with padding takes. */
export const MAX_QUERY_BYTES = 2048;
const MAX_NAME_BYTES = 255;
const MAX_LABEL_BYTES = 63;
const POINTER_MARK = 0xc0;
/** Beside the question: options, a signature, and the SOA of a request for a transfer. */
const MAX_RECORDS = 3;
/** Type, class, time to live and the length of the data. */
const RECORD_FIELD_BYTES = 10;
const OPT_TYPE = 41;
const DNSSEC_OK = 0x8000;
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

type Edns = Pick<OptAnswer, 'udpPayloadSize' | 'ednsVersion' | 'flag_do'>;

export interface DnsQuery {
  readonly id: number;
  readonly flags: number;
  /** Null if the message is malformed. */
  readonly question: Question | null;
  readonly edns: Edns | null;
}

/** Undefined for what must get no reply: a fragment, or a response, which could start a loop. */
export function readQuery(message: Buffer): DnsQuery | undefined {
  if (message.length < HEADER_BYTES) return undefined;
  const header = { id: message.readUInt16BE(0), flags: message.readUInt16BE(2) };
  if (header.flags & IS_RESPONSE) return undefined;
  const malformed = { ...header, question: null, edns: null };
  const isOneQuestion = message.length <= MAX_QUERY_BYTES && message.readUInt16BE(4) === 1;
  const question = isOneQuestion ? readQuestion(message) : null;
  const options = question && readOptions(message, HEADER_BYTES + question.bytes.length);
  if (!options || options.length > 1) return malformed;
  return { ...header, question, edns: options[0] ?? null };
}

/**
 * The OPT records after the question, or null if any record is malformed. No record's data is
 * decoded and no pointer is followed, so a message costs little whatever it holds.
 */
function readOptions(message: Buffer, start: number): Edns[] | null {
  const others = message.readUInt16BE(6) + message.readUInt16BE(8);
  const total = others + message.readUInt16BE(10);
  if (total > MAX_RECORDS) return null;
  const options: Edns[] = [];
  for (let at = start, index = 0; index < total; index++) {
    const fields = endOfName(message, at);
    if (fields + RECORD_FIELD_BYTES > message.length) return null;
    const isRoot = message[at] === 0;
    at = fields + RECORD_FIELD_BYTES + message.readUInt16BE(fields + 8);
    if (at > message.length) return null;
    if (message.readUInt16BE(fields) !== OPT_TYPE) continue;
    if (index < others || !isRoot) return null;
    options.push({
      udpPayloadSize: message.readUInt16BE(fields + 2),
      ednsVersion: message.readUInt8(fields + 5),
      flag_do: (message.readUInt16BE(fields + 6) & DNSSEC_OK) !== 0,
    });
  }
  return options;
}

/** Infinity for a name that has no end. */
function endOfName(message: Buffer, start: number): number {
  for (let at = start; ;) {
    const length = message[at];
    if (length === 0) return at + 1;
    if (length === undefined) return Infinity;
    if (length > MAX_LABEL_BYTES) return length >= POINTER_MARK ? at + 2 : Infinity;
    at += 1 + length;
  }
}

/** The one label "docs.sora" must not pass for two. */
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
