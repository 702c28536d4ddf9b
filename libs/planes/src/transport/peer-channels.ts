import { Client, credentials, Metadata, type ServiceDefinition } from '@grpc/grpc-js';
import type { PublicKey } from '@iroha-ts/crypto';
import type { Plane } from '@iroha-ts/model';
import { CLIENT_OPTIONS, clientOver, type RpcClient, unavailable } from '@iroha-ts/platform';
import type { Directory, Listing } from '../keys/directory.js';
import type { IdentitySource } from '../keys/identity.js';
import { CERTIFICATE_HEADER, PEER_MESSAGE_LIMITS } from './peer-options.js';
import { type PlaneTls, serviceKeyIn, TLS_NAME } from './plane-tls.js';

interface Channel {
  readonly key: PublicKey;
  readonly address: string;
  readonly client: Client;
}

/** One connection to each peer's plane, to the key and address that the ledger has for it now. */
export class PeerChannels {
  private readonly channels = new Map<PublicKey, Channel>();

  constructor(
    private readonly plane: Plane,
    private readonly directory: Pick<Directory, 'current' | 'onChange'>,
    private readonly identity: Pick<IdentitySource, 'get'>,
    private readonly windowBytes: number,
  ) {
    directory.onChange((listing) => this.closeOutdated(listing));
  }

  async to<Definition extends ServiceDefinition>(
    peer: PublicKey,
    definition: Definition,
    certificate?: Uint8Array,
  ): Promise<RpcClient<Definition>> {
    const { tls } = await this.identity.get();
    const { services } = await this.directory.current();
    const { key, address } = services.find((service) => service.peer === peer) ?? {};
    if (!key || !address) {
      throw unavailable(this.plane, `the ledger has no address for that of peer ${peer}`);
    }
    let channel = this.channels.get(peer);
    if (!channel) {
      channel = { key, address, client: connect(address, key, tls, this.windowBytes) };
      this.channels.set(peer, channel);
    }
    const metadata = (waitForReady = false): Metadata => {
      const headers = new Metadata({ waitForReady });
      if (certificate) headers.set(CERTIFICATE_HEADER, Buffer.from(certificate));
      return headers;
    };
    const rpc = clientOver({ service: this.plane, client: channel.client, metadata }, definition);
    return { ...rpc, close: () => undefined };
  }

  close(): void {
    this.closeOutdated({ peers: [], services: [] });
  }

  private closeOutdated({ services }: Listing): void {
    for (const [peer, { key, address, client }] of this.channels) {
      if (services.some((it) => it.peer === peer && it.key === key && it.address === address))
        continue;
      this.channels.delete(peer);
      client.close();
    }
  }
}

function connect(address: string, key: PublicKey, tls: PlaneTls, windowBytes: number): Client {
  const pinned = credentials.createSsl(tls.issuerPem, tls.privateKeyPem, tls.certificatePem, {
    checkServerIdentity: (_host, { raw }) =>
      serviceKeyIn(raw) === key ? undefined : new Error(`${address} does not answer as ${key}`),
  });
  // The scheme keeps a host named `unix` from being read as one.
  return new Client(`dns:///${address}`, pinned, {
    ...CLIENT_OPTIONS,
    ...PEER_MESSAGE_LIMITS,
    'grpc-node.flow_control_window': windowBytes,
    'grpc.ssl_target_name_override': TLS_NAME,
    'grpc.enable_retries': 0,
    // A peer that is gone for good is not dialled for ever.
    'grpc.client_idle_timeout_ms': 60_000,
  });
}
