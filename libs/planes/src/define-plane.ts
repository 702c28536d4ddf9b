import type { ServiceDefinition as Contract } from '@grpc/grpc-js';
import type { PublicKey } from '@iroha-ts/crypto';
import type { Instruction, Plane } from '@iroha-ts/model';
import {
  connectNats,
  defineService,
  type Implementation,
  internalServerOptions,
  type KuraRpc,
  meterGrpc,
  type RpcClient,
  runTogether,
  serveRpc,
  type ServiceContext,
  type ServiceDefinition,
  type ServiceParts,
  type z,
} from '@iroha-ts/platform';
import { Directory } from './keys/directory.js';
import { IdentitySource, type PlaneIdentity } from './keys/identity.js';
import { ObserverCheck } from './keys/observer-pass.js';
import { Registration } from './keys/registration.js';
import { PlaneLedger } from './ledger/plane-ledger.js';
import { type Applied, Submitter } from './ledger/submitter.js';
import { connectNeighbours } from './neighbours.js';
import { advertisedAddress, type PlaneKeys, type PlaneSection } from './sections.js';
import { PeerChannels } from './transport/peer-channels.js';
import { listenToPeers } from './transport/peer-listener.js';
import { PEER_STREAM_LIMITS, type StreamLimits } from './transport/peer-options.js';

/** What a plane is given, beside what every service is. */
export interface PlaneContext extends ServiceContext {
  readonly ledger: PlaneLedger;
  readonly directory: Directory;
  readonly kura: KuraRpc;
  /** Resolves once the peer's other services have accepted what they store. Write nothing before. */
  readonly peerStarted: Promise<void>;
  /** Fails as `service_unavailable` until the peer has a chain and Sumeragi has answered. */
  identity(): Promise<PlaneIdentity>;
  /** Anchors the service key in the ledger, unless it is there. */
  register(): Promise<void>;
  /**
   * Resolves once the instructions are applied and their state can be read. They apply at most
   * once. Rejects with `TransactionRejected` if the ledger refuses them.
   */
  submit(
    instructions: readonly Instruction[],
    options?: { signal?: AbortSignal },
  ): Promise<Applied>;
  /** The same plane of another peer. The connection is shared, and is not the caller's to close. */
  dial<Definition extends Contract>(
    peer: PublicKey,
    definition: Definition,
  ): Promise<RpcClient<Definition>>;
}

export interface PlaneParts extends Pick<ServiceParts, 'controllers' | 'providers'> {
  /** Served to the peer's own services. */
  readonly internal?: readonly Implementation[];
  /** Served to the same plane of other peers. */
  readonly peers?: readonly Implementation[];
  /** As a service's, but it starts once the identity is known. */
  readonly run?: () => Promise<void>;
}

type PlaneConfig<Name extends Plane> = PlaneKeys & Readonly<Record<Name, PlaneSection>>;

export function definePlane<Name extends Plane, Config extends PlaneConfig<Name>>(plane: {
  readonly name: Name;
  readonly config: z.ZodType<Config>;
  /** For a plane with many long streams. The window then holds inside the peer too. */
  readonly streams?: StreamLimits;
  readonly checkStored?: (config: Config) => void;
  readonly create: (config: Config, context: PlaneContext) => PlaneParts;
}): ServiceDefinition {
  const { name, streams } = plane;
  return defineService({
    name,
    config: plane.config,
    checkStored: plane.checkStored,
    create: (config, context) =>
      hostPlane({ name, config, section: config[name], context, streams }, (given) =>
        plane.create(config, given),
      ),
  });
}

interface PlaneSetting {
  readonly name: Plane;
  readonly config: PlaneKeys;
  readonly section: PlaneSection;
  readonly context: ServiceContext;
  readonly streams: StreamLimits | undefined;
}

function hostPlane(
  { name, config, section, context, streams }: PlaneSetting,
  create: (context: PlaneContext) => PlaneParts,
): ServiceParts {
  const neighbours = connectNeighbours(config, context);
  const ledger = new PlaneLedger(neighbours, context);
  const identity = new IdentitySource(context, neighbours.keys, ledger);
  const submitter = new Submitter(context, neighbours, ledger, identity);
  const directory = new Directory(name, ledger, context, () => registration.ensure());
  const claim = {
    plane: name,
    address: advertisedAddress(name, section),
    gateway_url: section.gateway_url ?? null,
  };
  const registration: Registration = new Registration(claim, {
    context,
    directory,
    identity,
    submitter,
    keys: neighbours.keys,
  });
  const peerStreams = streams ?? PEER_STREAM_LIMITS;
  const channels = new PeerChannels(name, directory, identity, peerStreams.windowBytes);
  context.onClose(() => channels.close());

  let onPeerStarted!: () => void;
  const parts = create({
    ...context,
    peerStarted: new Promise((resolve) => (onPeerStarted = resolve)),
    ledger,
    directory,
    kura: neighbours.kura,
    identity: () => identity.get(),
    register: () => registration.ensure(),
    async submit(instructions, options) {
      await registration.ensure();
      return submitter.submit(instructions, options?.signal);
    },
    dial: async (peer, definition) => channels.to(peer, definition, await registration.introduce()),
  });

  const meter = meterGrpc(context.metrics);
  let isListening = false;
  context.readiness.add('listeners', () => (isListening ? undefined : 'starting'));
  const listen = async (): Promise<void> => {
    const options = internalServerOptions(
      context,
      config.internal.token,
      meter,
      streams?.windowBytes,
    );
    const implementations = parts.internal ?? [];
    const setting = `${name}.address`;
    context.onClose(
      await serveRpc({ context, address: section.address, setting, implementations, options }),
    );
    const { tls, genesisHash } = await identity.open(name, config.chain, section.private_key);
    onPeerStarted();
    if (section.peer_address) {
      const listener = {
        context,
        address: section.peer_address,
        implementations: parts.peers ?? [],
        streams: peerStreams,
      };
      const observers = new ObserverCheck(name, genesisHash, config.network.allowed_observers);
      context.onClose(await listenToPeers({ ...listener, tls, directory, observers, meter }));
    }
    isListening = true;
  };
  const work = async (): Promise<void> => {
    await listen();
    const following = directory.follow(() => registration.keepUp());
    await runTogether(context.signal, [following, (async () => parts.run?.())()]);
  };
  return {
    http: { address: section.admin_address, setting: `${name}.admin_address` },
    controllers: parts.controllers,
    providers: parts.providers,
    // NATS tells a plane only of the log level.
    run: () =>
      runTogether(context.signal, [connectNats(context, config.nats, { required: false }), work()]),
  };
}
