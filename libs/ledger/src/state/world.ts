import type { JsonContext } from '@iroha-ts/codec';
import type { CryptoSuite, Hash, HashFunction } from '@iroha-ts/crypto';
import {
  type Account,
  type AccountId,
  type BlockEvent,
  type Catalog,
  type ChainConstants,
  type ChainParameters,
  type DataEvent,
  type Dataspace,
  type DataspaceId,
  DEFAULT_CATALOG,
  type Domain,
  type DomainId,
  type ExecutorProgram,
  findDataspace,
  formatAccountId,
  GENESIS_HEIGHT,
  type NposParameters,
  type ServiceKey,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import type { CallGas } from '../programs/call-gas.js';
import { EXECUTOR } from '../programs/tables.js';
import { Custody } from '../staking/custody.js';
import type { EpochSpan } from '../staking/records.js';
import type { Cause } from '../triggers/records.js';
import { Triggers } from '../triggers/triggers.js';
import { Accounts } from './accounts.js';
import { Balances } from './balances.js';
import { Definitions } from './definitions.js';
import { Grants } from './grants.js';
import { MetadataStore } from './metadata-store.js';
import { ENTRY_WEIGHT, Meter } from './meter.js';
import type { Cell, Overlay } from './overlay.js';
import type { ChainIdentity, Offence, RegisteredPeer, Schedule } from './records.js';
import type { Rows } from './rows.js';
import type { Table } from './table.js';
import { tables } from './tables.js';

/** Longer than the id of any single key that can sign. */
const MAX_SHOWN_ID_LENGTH = 512;

/** A short instruction, such as a burn, writes all of one of these records again. */
const BULKY_TABLES: readonly Table<unknown>[] = [tables.definitions, tables.triggers];

const NO_PROGRAMS: readonly string[] = [];

export interface BlockMoment {
  readonly height: number;
  readonly timeMs: number;
  /** Zero in genesis. */
  readonly previousTimeMs: number;
}

/** The transaction or trigger run that is executing. */
export interface Call {
  readonly hash: () => Hash;
  readonly isTrigger: boolean;
  /** How many RWA lots it has made. */
  lots: number;
  /** How many multisig proposals it is running, one inside another. */
  proposalDepth: number;
  /** The plane that sent it, if it is a service transaction. */
  service?: ServiceKey;
  readonly gas: CallGas;
  /** What set off a trigger that holds a program. */
  readonly cause: Cause | null;
  /** The script and the addresses of the contracts that are running, outermost first. */
  programs: readonly string[];
  /** How many runs of the executor's program it is inside. */
  executorDepth: number;
  isMigrating: boolean;
  /** If set, it collects the keys of program state that are read. */
  stateReads: Set<string> | undefined;
}

/** The state while one block runs, with the events that the block has caused so far. */
export class World {
  readonly height: number;
  readonly timeMs: number;
  readonly previousTimeMs: number;

  readonly chain: Cell<ChainIdentity>;
  readonly parameters: Cell<ChainParameters>;
  readonly peers: Cell<readonly RegisteredPeer[]>;
  readonly schedule: Cell<Schedule>;
  readonly catalog: Cell<Catalog>;
  readonly offences: Rows<readonly Offence[]>;
  readonly accounts: Accounts;
  readonly definitions: Definitions;
  readonly balances: Balances;
  readonly grants = new Grants(this);
  readonly metadata = new MetadataStore(this);
  readonly triggers: Triggers;
  readonly npos: Rows<NposParameters>;
  readonly epoch: Rows<EpochSpan>;
  readonly seedMix: Rows<Hash>;
  readonly custody: Custody;
  readonly slashed: Rows<number>;

  readonly meter = new Meter();
  readonly events: BlockEvent[] = [];
  /** Whether the executor's program has allowed the running instruction. */
  isWaived = false;
  private readonly executors: Rows<ExecutorProgram>;
  private running: Call | undefined;
  /** The index of the running transaction. */
  private transaction: number | null = null;

  constructor(
    private readonly overlay: Overlay,
    readonly constants: ChainConstants,
    moment: BlockMoment,
    readonly crypto: CryptoSuite,
  ) {
    this.height = moment.height;
    this.timeMs = moment.timeMs;
    this.previousTimeMs = moment.previousTimeMs;
    this.chain = overlay.cell(tables.chain);
    this.parameters = overlay.cell(tables.parameters);
    this.peers = overlay.cell(tables.peers);
    this.schedule = overlay.cell(tables.schedule);
    this.catalog = overlay.cell(tables.catalog, DEFAULT_CATALOG);
    this.offences = overlay.rows(tables.offences);
    this.accounts = new Accounts(overlay.rows(tables.accounts));
    this.definitions = new Definitions(overlay.rows(tables.definitions), this);
    this.balances = new Balances(overlay.rows(tables.balances), this);
    this.triggers = new Triggers(this, overlay);
    this.npos = overlay.rows(tables.npos);
    this.epoch = overlay.rows(tables.epoch);
    this.seedMix = overlay.rows(tables.seedMix);
    this.custody = new Custody(overlay);
    this.slashed = overlay.rows(tables.slashed);
    this.executors = overlay.rows(tables.executor);
    for (const table of BULKY_TABLES) {
      overlay.rows(table).onRewrite = (value) => this.meter.weighRewrite(value);
    }
  }

  get hasher(): HashFunction {
    return this.crypto.hashFunction(this.constants.default_hash);
  }

  get isGenesis(): boolean {
    return this.height === GENESIS_HEIGHT;
  }

  get json(): JsonContext {
    return { chainDiscriminant: this.constants.chain_discriminant };
  }

  get call(): Call {
    if (!this.running) throw new Error('no transaction or trigger has begun');
    return this.running;
  }

  /** Undefined while only the built-in rules decide. */
  get executor(): ExecutorProgram | undefined {
    return this.executors.get(EXECUTOR);
  }

  /** A trigger's run gives its cause, if only as null. */
  beginCall(hash: () => Hash, gas: CallGas, cause?: Cause | null): void {
    this.running = {
      hash,
      isTrigger: cause !== undefined,
      lots: 0,
      proposalDepth: 0,
      gas,
      cause: cause ?? null,
      programs: NO_PROGRAMS,
      executorDepth: 0,
      isMigrating: false,
      stateReads: undefined,
    };
  }

  /**
   * Pays for slow arithmetic. A transaction's size bounds how much of it that can ask for, but a
   * short one can have a trigger, a proposal or a program run again and again.
   */
  spendIfStored(weight: number): void {
    const { isTrigger, proposalDepth, programs, executorDepth } = this.call;
    if (isTrigger || proposalDepth + programs.length + executorDepth > 0) this.meter.spend(weight);
  }

  rows<Value, Index extends string>(table: Table<Value, Index>): Rows<Value, Index> {
    return this.overlay.rows(table);
  }

  /** The keys under a term, paid for before they are listed. */
  keys<Value, Index extends string>(
    table: Table<Value, Index>,
    index: NoInfer<Index>,
    term: string,
  ): string[] {
    const view = this.rows(table).by(index);
    this.meter.spend(ENTRY_WEIGHT * view.visits(term));
    return view.keys(term);
  }

  /** If `work` throws, its writes and events are undone. */
  atomically(transaction: number | null, work: () => void): void {
    const mark = this.overlay.mark();
    const eventCount = this.events.length;
    const outer = this.transaction;
    this.transaction = transaction;
    try {
      work();
    } catch (error) {
      this.overlay.rollBack(mark);
      this.events.length = eventCount;
      throw error;
    } finally {
      this.transaction = outer;
    }
  }

  emit(event: DataEvent): void {
    this.meter.weigh(event);
    this.events.push({ transaction: this.transaction, event });
  }

  requireAccount(id: AccountId): Account {
    const account = this.accounts.get(id);
    if (account) return account;
    if (this.rows(tables.escrows).by('custody').count(id) > 0) {
      const message = `${this.address(id)} is the custody of an escrow, and only that escrow moves its funds`;
      throw new RejectionError('not_permitted', message);
    }
    throw new RejectionError('not_found', `account ${this.address(id)} does not exist`);
  }

  requireDomain(id: DomainId): Domain {
    const domain = this.rows(tables.domains).get(id);
    if (domain) return domain;
    throw new RejectionError('not_found', `domain ${id} does not exist`);
  }

  requireDataspace(id: DataspaceId): Dataspace {
    const dataspace = findDataspace(this.catalog.get(), id);
    if (dataspace) return dataspace;
    throw new RejectionError('not_found', `dataspace ${id} is not in the catalog`);
  }

  /** For messages only: formatting is slow, and grows with the square of the length. */
  address(id: AccountId): string {
    if (id.length > MAX_SHOWN_ID_LENGTH) return `${id.slice(0, 32)}...`;
    return formatAccountId(id, this.constants.chain_discriminant);
  }
}
