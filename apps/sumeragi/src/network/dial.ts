import type { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { connect } from 'node:tls';
import { Client, credentials } from '@grpc/grpc-js';
import { type Address, formatAddress } from '@iroha-ts/platform';
import { FrameStream, LINK_METHOD, LINK_OPTIONS } from './frame-stream.js';
import { fingerprintOf } from './tls-identity.js';

export interface DialledStream {
  readonly stream: FrameStream;
  /** Of the one certificate that this connection accepts. */
  readonly fingerprint: Uint8Array;
}

const CONNECT_TIMEOUT_MS = 5000;

/**
 * Opens a `Link` call on a connection of its own. Nothing is authenticated until the handshake.
 * grpc-js hides a certificate that it could not verify, so it is read first and then pinned.
 */
export async function dial(address: Address, signal: AbortSignal): Promise<DialledStream> {
  // TLS does not allow an IP address as the server name.
  const servername = isIP(address.host) === 0 ? address.host : 'iroha-peer';
  const certificate = await readCertificate(address, servername, signal);
  const pinned = credentials.createSsl(Buffer.from(certificate.toString()), null, null, {
    checkServerIdentity: (_host, shown) =>
      shown.raw.equals(certificate.raw) ? undefined : new Error('the certificate has changed'),
  });
  // The scheme keeps a host named `unix` from being read as one.
  const client = new Client(`dns:///${formatAddress(address)}`, pinned, {
    ...LINK_OPTIONS,
    'grpc.ssl_target_name_override': servername,
    'grpc.use_local_subchannel_pool': 1,
    'grpc.enable_retries': 0,
    'grpc.enable_http_proxy': 0,
    'grpc.service_config_disable_resolution': 1,
  });
  const { path, requestSerialize, responseDeserialize } = LINK_METHOD;
  const call = client.makeBidiStreamRequest(path, requestSerialize, responseDeserialize);
  const stream = new FrameStream(call, () => {
    call.cancel();
    client.close();
  });
  return { stream, fingerprint: fingerprintOf(certificate.raw) };
}

async function readCertificate(
  address: Address,
  servername: string,
  signal: AbortSignal,
): Promise<X509Certificate> {
  const socket = connect({
    ...address,
    servername,
    ALPNProtocols: ['h2'],
    rejectUnauthorized: false,
  });
  const timer = setTimeout(
    () => socket.destroy(new Error('the connection timed out')),
    CONNECT_TIMEOUT_MS,
  );
  try {
    await once(socket, 'secureConnect', { signal });
    const certificate = socket.getPeerX509Certificate();
    if (certificate === undefined) throw new Error('the listener showed no certificate');
    return certificate;
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
}
