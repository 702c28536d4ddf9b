import { utf8Length } from '@iroha-ts/codec';
import type { CryptoSuite, Hash, HashFunction } from '@iroha-ts/crypto';
import {
  type Account,
  type AccountId,
  type AssetDefinitionId,
  type BlockEvent,
  type ChainConstants,
  type ChainParameters,
  type DataEvent,
  type Domain,
  type DomainId,
  formatAccountId,
  GENESIS_HEIGHT,
  type Json,
  type Metadata,
  type NposParameters,
  type PermissionToken,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { Custody } from '../staking/custody.js';
import type { EpochSpan } from '../staking/records.js';
import { Balances } from './balances.js';
import { Definitions } from './definitions.js';
import { permissionKey } from './keys.js';
import type { Cell, Overlay, Rows } from './overlay.js';
import type { ChainIdentity, Offence, RegisteredPeer, Schedule } from './records.js';
import { tables } from './tables.js';

/** With this, a block's events are never much larger than the block itself. */
const MAX_ECHOED_BYTES = 8 * 1024 * 1024;

/** Longer than the id of any single key that can sign. */
const MAX_SHOWN_ID_LENGTH = 512;

/** The state while one block runs, with the events that the block has caused so far. */
export class World {
  readonly chain: Cell<ChainIdentity>;
  readonly parameters: Cell<ChainParameters>;
  readonly peers: Cell<readonly RegisteredPeer[]>;
  readonly schedule: Cell<Schedule>;
  readonly offences: Rows<readonly Offence[]>;
  readonly customParameters: Rows<Json>;
  readonly domains: Rows<Domain>;
  readonly accounts: Rows<Account>;
  readonly definitions: Definitions;
  readonly assetAliases: Rows<AssetDefinitionId>;
  readonly balances: Balances;
  readonly permissions: Rows<PermissionToken>;
  readonly metadata: Rows<Metadata>;
  readonly npos: Rows<NposParameters>;
  readonly epoch: Rows<EpochSpan>;
  readonly seedMix: Rows<Hash>;
  readonly custody: Custody;
  readonly slashed: Rows<number>;

  readonly events: BlockEvent[] = [];
  /** The index of the running transaction. */
  private transaction: number | null = null;
  private echoedBytes = 0;

  constructor(
    private readonly overlay: Overlay,
    readonly constants: ChainConstants,
    readonly height: number,
    readonly crypto: CryptoSuite,
  ) {
    this.chain = overlay.cell(tables.chain);
    this.parameters = overlay.cell(tables.parameters);
    this.peers = overlay.cell(tables.peers);
    this.schedule = overlay.cell(tables.schedule);
    this.offences = overlay.rows(tables.offences);
    this.customParameters = overlay.rows(tables.customParameters);
    this.domains = overlay.rows(tables.domains);
    this.accounts = overlay.rows(tables.accounts);
    this.definitions = new Definitions(overlay.rows(tables.definitions), this);
    this.assetAliases = overlay.rows(tables.assetAliases);
    this.balances = new Balances(overlay.rows(tables.balances), this);
    this.permissions = overlay.rows(tables.permissions);
    this.metadata = overlay.rows(tables.metadata);
    this.npos = overlay.rows(tables.npos);
    this.epoch = overlay.rows(tables.epoch);
    this.seedMix = overlay.rows(tables.seedMix);
    this.custody = new Custody(overlay);
    this.slashed = overlay.rows(tables.slashed);
  }

  get hasher(): HashFunction {
    return this.crypto.hashFunction(this.constants.default_hash);
  }

  get isGenesis(): boolean {
    return this.height === GENESIS_HEIGHT;
  }

  /** If `work` throws, its writes and events are undone. */
  atomically(transaction: number | null, work: () => void): void {
    const mark = this.overlay.mark();
    const eventCount = this.events.length;
    const { echoedBytes } = this;
    const outer = this.transaction;
    this.transaction = transaction;
    try {
      work();
    } catch (error) {
      this.overlay.rollBack(mark);
      this.events.length = eventCount;
      this.echoedBytes = echoedBytes;
      throw error;
    } finally {
      this.transaction = outer;
    }
  }

  emit(event: DataEvent): void {
    this.events.push({ transaction: this.transaction, event });
  }

  /**
   * Counts stored text that an event is about to repeat. Without a bound, a small transaction could
   * make a block that commits and that no peer can store.
   */
  echo(text: string): void {
    this.echoedBytes += utf8Length(text);
    if (this.echoedBytes <= MAX_ECHOED_BYTES) return;
    const message = `a block may replace at most ${MAX_ECHOED_BYTES} bytes of stored values`;
    throw new RejectionError('limit_exceeded', message);
  }

  holds(account: AccountId, token: PermissionToken): boolean {
    return this.permissions.has(permissionKey(account, token));
  }

  requireAccount(id: AccountId): void {
    if (this.accounts.has(id)) return;
    throw new RejectionError('not_found', `account ${this.address(id)} does not exist`);
  }

  requireDomain(id: DomainId): Domain {
    const domain = this.domains.get(id);
    if (domain) return domain;
    throw new RejectionError('not_found', `domain ${id} does not exist`);
  }

  /** For messages only: formatting is slow, and grows with the square of the length. */
  address(id: AccountId): string {
    if (id.length > MAX_SHOWN_ID_LENGTH) return `${id.slice(0, 32)}...`;
    return formatAccountId(id, this.constants.chain_discriminant);
  }
}
