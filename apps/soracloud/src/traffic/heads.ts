// The heads of requests and responses, checked and rid of what concerns one connection only.
import { quote } from '@iroha-ts/codec';
import type {
  SoracloudHeader,
  SoracloudRequestHead,
  SoracloudResponseHead,
} from '@iroha-ts/contracts';
import { refusal, type RefusalCode } from './refusals.js';

export const MAX_HEAD_BYTES = 32 * 1024;

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const FIELD_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;
const TARGET = /^\/[\x21-\x7e\x80-\xff]*$/;
const HOP_BY_HOP = /^(connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|proxy-.*)$/;
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

function valuesOf(headers: readonly SoracloudHeader[], wanted: string): string[] {
  return headers.filter(({ name }) => name.toLowerCase() === wanted).map(({ value }) => value);
}

function endToEnd(headers: readonly SoracloudHeader[], code: RefusalCode): SoracloudHeader[] {
  const bytes = headers.reduce((sum, { name, value }) => sum + name.length + value.length + 4, 0);
  if (bytes > MAX_HEAD_BYTES) throw refusal(code, `the headers are over ${MAX_HEAD_BYTES} bytes`);
  const bad = headers.find(({ name, value }) => !TOKEN.test(name) || !FIELD_VALUE.test(value));
  if (bad) throw refusal(code, `the header ${quote(bad.name)} is malformed`);
  const lengths = valuesOf(headers, 'content-length');
  if (lengths.length > 1 || !/^\d{1,15}$/.test(lengths[0] ?? '0')) {
    throw refusal(code, 'content-length must be one whole number');
  }
  // A client must not have the proxy drop what the proxy itself vouches for, or what frames the body.
  const named = valuesOf(headers, 'connection')
    .flatMap((list) => list.toLowerCase().split(','))
    .map((name) => name.trim())
    .filter((name) => !/^(host|content-length|forwarded|x-forwarded-.*)$/.test(name));
  const dropped = new Set(named);
  return headers.filter(({ name }) => {
    const lower = name.toLowerCase();
    return !HOP_BY_HOP.test(lower) && !dropped.has(lower);
  });
}

export function checkRequestHead(head: SoracloudRequestHead | undefined): SoracloudRequestHead {
  if (!head) throw refusal('invalid_request', 'the request does not begin with a head');
  const { method, target } = head;
  if (!/^[A-Z][A-Z-]{0,31}$/.test(method) || method === 'CONNECT') {
    throw refusal('invalid_request', `the method ${quote(method)} is not served`);
  }
  if (target.length > MAX_HEAD_BYTES || !TARGET.test(target)) {
    throw refusal('invalid_request', `${quote(target)} is not a path`);
  }
  const headers = endToEnd(head.headers, 'invalid_request');
  if (!head.hasBody && (statedLength(headers) ?? 0) > 0) {
    throw refusal('invalid_request', 'the request has a content-length and no body');
  }
  return { ...head, headers };
}

export function checkResponseHead(head: SoracloudResponseHead): SoracloudResponseHead {
  if (head.status < 200 || head.status > 599) {
    throw refusal('replica_failed', `the replica answered with the status ${head.status}`);
  }
  return { ...head, headers: endToEnd(head.headers, 'replica_failed') };
}

export function statedLength(headers: readonly SoracloudHeader[]): number | undefined {
  const [length] = valuesOf(headers, 'content-length');
  return length === undefined ? undefined : Number(length);
}

/** Whether it may be sent again after a replica has seen it. */
export function isRepeatable({ method, hasBody }: SoracloudRequestHead): boolean {
  return !hasBody && SAFE_METHODS.includes(method);
}

/** As Node takes them: names and values in turn, with those that frame the request. */
export function rawHeadersOf({ headers, hasBody, method }: SoracloudRequestHead): string[] {
  const raw = headers.flatMap(({ name, value }) => [name, value]);
  if (valuesOf(headers, 'host').length === 0) raw.push('Host', 'localhost');
  if (statedLength(headers) === undefined) {
    if (hasBody) raw.push('Transfer-Encoding', 'chunked');
    else if (!SAFE_METHODS.includes(method)) raw.push('Content-Length', '0');
  }
  // A server that closed after an early answer would reset the connection, and lose that answer.
  return [...raw, 'Connection', 'keep-alive'];
}

export function headersFrom(raw: readonly string[]): SoracloudHeader[] {
  return raw.flatMap((name, at) => (at % 2 === 0 ? [{ name, value: raw[at + 1] ?? '' }] : []));
}
