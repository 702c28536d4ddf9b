import { isIPv6 } from 'node:net';
import { ConfigError } from './config-error.js';

export interface Address {
  /** A name or an IP address, without brackets. */
  readonly host: string;
  readonly port: number;
}

const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([\w.-]+)):(\d{1,5})$/;

/** Reads `host:port` or `[ipv6]:port`. */
export function parseAddress(text: string): Address {
  const [, ipv6, name, digits] = HOST_AND_PORT.exec(text.trim()) ?? [];
  const host = ipv6 ?? name;
  const port = Number(digits);
  if (host === undefined || (ipv6 !== undefined && !isIPv6(ipv6)) || port < 1 || port > 65_535) {
    throw new ConfigError('expected host:port, with a port from 1 to 65535');
  }
  return { host, port };
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

/** Where this machine reaches a listener: a wildcard address cannot be dialled. */
export function dialAddress(listener: Address): Address {
  if (listener.host === '0.0.0.0') return { host: '127.0.0.1', port: listener.port };
  if (listener.host === '::') return { host: '::1', port: listener.port };
  return listener;
}
