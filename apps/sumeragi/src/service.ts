import { ServiceKeysService, SumeragiService } from '@iroha-ts/contracts';
import type { Signer } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  ConfigError,
  connectExecutor,
  connectKura,
  Database,
  defineService,
  type ServiceDefinition,
} from '@iroha-ts/platform';
import { ChainServices } from './chain/chain-services.js';
import { genesisSource } from './chain/genesis-sources.js';
import { StandingController } from './chain/standing.controller.js';
import { addStandingProbes } from './chain/standing.js';
import { type SumeragiConfig, sumeragiConfig } from './config.js';
import { migrations } from './migrations.js';
import { PeerSlot } from './peer-slot.js';
import { startPeer } from './peer.js';
import { QueuedController } from './queue/queued.controller.js';
import { ServiceKeysController } from './service-keys.controller.js';
import { SumeragiController } from './sumeragi.controller.js';
import { registerMetrics } from './telemetry/metrics.js';

export const sumeragiService: ServiceDefinition = defineService({
  name: 'sumeragi',
  config: sumeragiConfig,
  create(config, context) {
    const signer = peerSigner(config);
    const openGenesis = genesisSource(config);
    const { token } = config.internal;
    const database = new Database(context, config.postgres, { schema: 'sumeragi', migrations });
    const kura = connectKura(config.kura.endpoint, token);
    const executor = connectExecutor(config.executor.endpoint, token);
    context.onClose(() => {
      kura.close();
      executor.close();
    });
    const services = new ChainServices(context, kura, executor);
    const slot = new PeerSlot(context);
    const { address, admin_address } = config.sumeragi;
    return {
      http: { address: admin_address, setting: 'sumeragi.admin_address' },
      grpc: {
        address,
        setting: 'sumeragi.address',
        token,
        services: {
          'iroha.v1.Sumeragi': SumeragiService,
          'iroha.v1.ServiceKeys': ServiceKeysService,
        },
      },
      controllers: [
        SumeragiController,
        QueuedController,
        StandingController,
        ServiceKeysController,
      ],
      providers: [{ provide: PeerSlot, useValue: slot }],
      async run() {
        const genesis = await openGenesis(services);
        const peer = await startPeer({ config, context, signer, genesis, database, services });
        registerMetrics(context.metrics, peer);
        addStandingProbes(context.readiness, peer);
        slot.fill(peer);
        context.log.info(
          { height: peer.chain.height, genesis: genesis.hash, role: config.sumeragi.role },
          'peer started',
        );
        await peer.run();
      },
    };
  },
});

function peerSigner({ public_key, private_key }: SumeragiConfig): Signer {
  if (private_key.algorithm !== 'bls_normal') {
    throw new ConfigError(
      `private_key is ${private_key.algorithm}, but a peer key must be bls_normal`,
    );
  }
  const signer = nativeCrypto.signer(private_key);
  if (signer.publicKey !== public_key) {
    throw new ConfigError(
      `private_key belongs to ${signer.publicKey}, not to public_key ${public_key}`,
    );
  }
  return signer;
}
