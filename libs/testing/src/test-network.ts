import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client, type ClientOptions } from '@iroha-ts/client';
import { parsePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  bringDown,
  createNetworkFolder,
  type NetworkDescription,
  type NetworkOptions,
  type NetworkStatus,
  networkStatus,
  PORT_SPAN,
  type PortReservation,
  readDescription,
  reservePorts,
} from '@iroha-ts/localnet';
import { type AccountId, type AssetDefinitionId, parseAssetDefinitionId } from '@iroha-ts/model';
import { copyClusterTemplate, SUPERUSER_PASSWORD } from './cluster-template.js';
import { type CommandOptions, type CommandResult, runCommand } from './command.js';

/** No plane runs unless `planes` names it. */
export type TestNetworkOptions = Omit<NetworkOptions, 'basePort'>;

export interface TestClientOptions extends Partial<ClientOptions> {
  readonly account?: 'alice' | 'bob';
}

const STATUS_TIMEOUT_MS = 60_000;

/** A detached local network in a temporary folder, driven through the built `iroha` command. */
export class TestNetwork {
  readonly description: NetworkDescription;
  readonly rose: AssetDefinitionId;
  readonly alice: AccountId;
  readonly bob: AccountId;

  constructor(
    readonly dir: string,
    private readonly ports: PortReservation,
  ) {
    this.description = readDescription(dir);
    this.rose = parseAssetDefinitionId(this.description.rose);
    this.alice = this.client(0).account;
    this.bob = this.client(0, { account: 'bob' }).account;
  }

  static async start(options: TestNetworkOptions): Promise<TestNetwork> {
    const ports = await reservePorts(PORT_SPAN);
    const dir = mkdtempSync(join(tmpdir(), 'iroha-network-'));
    await createNetworkFolder(dir, {
      planes: [],
      ...options,
      basePort: ports.first,
      superuserPassword: SUPERUSER_PASSWORD,
    });
    await copyClusterTemplate(join(dir, 'postgres'));
    const network = new TestNetwork(dir, ports);
    await network.localnet('up', '--detach');
    return network;
  }

  toriiUrl(peer = 0): string {
    const url = this.description.peers[peer]?.torii_urls[0];
    if (url === undefined) throw new Error(`there is no peer${peer}`);
    return url;
  }

  /** Alice's client for one peer, unless the options say otherwise. */
  client(peer = 0, { account = 'alice', ...options }: TestClientOptions = {}): Client {
    const { chain, chain_discriminant, accounts } = this.description;
    return new Client({
      toriiUrl: this.toriiUrl(peer),
      chain,
      chainDiscriminant: chain_discriminant,
      privateKey: parsePrivateKey(accounts[account].private_key),
      crypto: nativeCrypto,
      statusTimeoutMs: STATUS_TIMEOUT_MS,
      ...options,
    });
  }

  /** Runs `iroha` with alice's `client.toml`. */
  iroha(args: readonly string[], options?: CommandOptions): Promise<CommandResult> {
    return runCommand('iroha', ['--config', join(this.dir, 'client.toml'), ...args], options);
  }

  /** Runs `iroha localnet` on this folder, and throws unless it succeeds. Gives its output. */
  async localnet(...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await runCommand('iroha', [
      'localnet',
      ...args,
      '--dir',
      this.dir,
    ]);
    if (code !== 0) throw new Error(`iroha localnet ${args.join(' ')} failed: ${stderr}`);
    return stdout;
  }

  status(): Promise<NetworkStatus> {
    return networkStatus(this.dir);
  }

  /** Stops every process and deletes the folder, unless its logs are to be kept. */
  async stop({ keep = false } = {}): Promise<void> {
    await bringDown(this.dir);
    this.ports.release();
    if (!keep) rmSync(this.dir, { recursive: true, force: true });
  }
}
