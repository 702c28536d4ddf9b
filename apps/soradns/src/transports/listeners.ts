import { once } from 'node:events';
import type { Server } from 'node:net';
import {
  type Address,
  ConfigError,
  errorMessage,
  listenError,
  readTextFile,
  type ServiceContext,
} from '@iroha-ts/platform';
import type { ResolverSettings } from '../config.js';
import type { Resolver } from '../resolver.js';
import { dohServer } from './doh.js';
import type { ClientLimits } from './limits.js';
import { tcpServer } from './tcp.js';
import { udpServer } from './udp.js';

type Host = Pick<ServiceContext, 'log' | 'onClose'>;
type Addresses = Pick<ResolverSettings, 'dns_address' | 'doh_address' | 'doh_tls'>;

/** Opens the listeners that are configured. They close with the service. */
export async function openDnsListeners(
  { dns_address, doh_address, doh_tls }: Addresses,
  resolver: Resolver,
  limits: ClientLimits,
  host: Host,
): Promise<void> {
  host.onClose(() => limits.closeConnections());
  if (dns_address) {
    const socket = udpServer(dns_address.host, resolver, limits);
    host.onClose(() => void socket.close());
    await opened(socket.bind(dns_address.port, dns_address.host), 'dns_address', dns_address, host);
    await listen(tcpServer(resolver, limits), 'dns_address', dns_address, host);
  }
  if (doh_address) {
    await listen(secured(doh_tls, resolver, limits), 'doh_address', doh_address, host);
  }
}

function secured(files: Addresses['doh_tls'], resolver: Resolver, limits: ClientLimits): Server {
  if (files.certificate === undefined || files.key === undefined) {
    return dohServer(resolver, limits, undefined);
  }
  try {
    const cert = readTextFile(files.certificate, 'the certificate');
    const key = readTextFile(files.key, 'the key');
    return dohServer(resolver, limits, { cert, key });
  } catch (error) {
    throw new ConfigError(`cannot use the PEM files of soradns.doh_tls: ${errorMessage(error)}`);
  }
}

function listen(server: Server, setting: string, address: Address, host: Host): Promise<void> {
  host.onClose(() => void server.close());
  return opened(server.listen({ ...address }), setting, address, host);
}

async function opened(
  listener: NodeJS.EventEmitter,
  setting: string,
  address: Address,
  { log }: Host,
): Promise<void> {
  await once(listener, 'listening').catch((error: unknown) => {
    throw listenError(`soradns.${setting}`, address, error);
  });
  listener.on('error', (err: unknown) => log.warn({ err, setting }, 'a DNS listener failed'));
}
