import { isIPv4 } from 'node:net';
import proxyAddress from '@fastify/proxy-addr';
import { z } from 'zod';
import { parsedField } from '../config/fields.js';

const IPV6_GROUPS = 8;
/** One subscriber is given a whole /64. */
const IPV6_PREFIX_GROUPS = 4;

/** Throws unless the text is an address, a range such as `10.0.0.0/8`, or a named range. */
export function checkAddressRange(text: string): string {
  try {
    proxyAddress.compile(text);
    return text;
  } catch {
    throw new Error('expected an IP address, a range such as 10.0.0.0/8, loopback or uniquelocal');
  }
}

export const addressRangesField = z.array(parsedField(checkAddressRange)).default([]);

export function addressMatcher(ranges: readonly string[]): (address: string) => boolean {
  const matches = proxyAddress.compile([...ranges]);
  return (address) => matches(address, 0);
}

/** Whom an address counts against: itself, or for IPv6 its network. */
export function subscriberOf(address: string): string {
  const plain = address.replace(/^::ffff:(?=[\d.]+$)/i, '');
  // Built anew, since a slice would keep the whole header alive in the table of clients.
  return isIPv4(plain) ? plain.split('.').map(Number).join('.') : ipv6Prefix(plain);
}

function ipv6Prefix(address: string): string {
  const [head = [], tail = []] = address.split('::').map((part) => (part ? part.split(':') : []));
  const zeros = new Array<string>(Math.max(0, IPV6_GROUPS - head.length - tail.length)).fill('0');
  const groups = [...head, ...zeros, ...tail].slice(0, IPV6_PREFIX_GROUPS);
  return `${groups.map((group) => parseInt(group, 16).toString(16)).join(':')}::/64`;
}
