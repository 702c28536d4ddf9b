import type { CryptoSuite, Hash, StateProof } from '@iroha-ts/crypto';
import {
  type AccountId,
  type Block,
  type BlockEvents,
  type BlockHeader,
  type BlockReport,
  type BlockResult,
  type ChainContext,
  outcomesRoot,
  type Rehearsal,
  type TracedView,
  type Transaction,
  validatorsHash,
  type ValidatorSet,
  type ViewCall,
  type ViewOutcome,
} from '@iroha-ts/model';
import { type ChainTip, contextAfter } from './block/chain-context.js';
import { rehearsalWorld, rehearse } from './block/rehearse.js';
import { runBlock } from './block/run-block.js';
import { TracingOverlay } from './programs/tracing-overlay.js';
import { view } from './programs/view.js';
import { CommittedState } from './state/committed-state.js';
import { Overlay } from './state/overlay.js';
import type { StateChange, StateEntry } from './state/state-entry.js';
import { StateLoader } from './state/state-loader.js';
import type { Table } from './state/table.js';
import { tables } from './state/tables.js';
import type { World } from './state/world.js';
import { StateTree, type TreeDraft } from './tree/state-tree.js';

/** What a block would do. It holds memory until it is discarded or any execution is committed. */
export interface Execution {
  readonly header: BlockHeader;
  readonly blockHash: Hash;
  readonly result: BlockResult;
  readonly resultHash: Hash;
  readonly report: BlockReport;
  readonly events: BlockEvents;
  /** The report has that of the transactions. */
  readonly triggerGas: number;
  readonly nextContext: ChainContext;
  /** Null unless the next height has other validators than this one. */
  readonly nextValidators: ValidatorSet | null;
  /** At most one for each key. */
  readonly changes: readonly StateChange[];
}

export interface LedgerLoader {
  /** Takes entries in any order. Giving table 0 first saves holding the others until it comes. */
  add(entries: readonly StateEntry[]): void;
  /** Throws a StateError unless the entries are exactly those under the tip's state root. */
  finish(tip: ChainTip): Ledger;
}

interface Census {
  readonly accounts: number;
  readonly homes: { readonly domain: string; readonly accounts: number }[];
}

interface Pending {
  readonly overlay: Overlay;
  readonly tree: StateTree;
  readonly draft: TreeDraft;
}

/** The world state and the rules that change it. It does no I/O and reads no clock. */
export class Ledger {
  /** Replaced, not cleared: see "Garbage" in docs/performance.md. */
  private pending = new Map<Execution, Pending>();

  private constructor(
    private readonly crypto: CryptoSuite,
    private readonly state: CommittedState,
    /** Undefined before genesis, which chooses the tree's hash function. */
    private head?: { readonly tree: StateTree; readonly context: ChainContext },
  ) {}

  static empty(crypto: CryptoSuite): Ledger {
    return new Ledger(crypto, new CommittedState());
  }

  static restore(crypto: CryptoSuite): LedgerLoader {
    const loader = new StateLoader(crypto);
    return {
      add(entries) {
        for (const entry of entries) loader.add(entry);
      },
      finish(tip) {
        const { state, tree } = loader.finish(tip.result.state_root);
        const context = contextAfter(tip, new Overlay(state), crypto);
        return new Ledger(crypto, state, { tree, context });
      },
    };
  }

  /** What governs the next block. Undefined before genesis. */
  get context(): ChainContext | undefined {
    return this.head?.context;
  }

  get stateRoot(): Hash | undefined {
    return this.head?.tree.rootHash;
  }

  /**
   * Runs the next block and changes nothing. Throws an InvalidBlockError for a block that breaks a
   * rule. Transaction signatures, and payloads repeated from earlier blocks, are the caller's.
   */
  execute(block: Block): Execution {
    const { header } = block;
    const overlay = new Overlay(this.state);
    const { constants, report, events, triggerGas } = runBlock(
      block,
      this.context,
      overlay,
      this.crypto,
    );
    const hasher = this.crypto.hashFunction(constants.default_hash);
    const { validators } = overlay.cell(tables.schedule).get();
    const outcomes_root = outcomesRoot(hasher, report);
    const next_validators_hash = validatorsHash(hasher, validators);
    const isSameSet =
      this.context && validatorsHash(hasher, this.context.validators) === next_validators_hash;

    const changes = overlay.changes();
    const tree = this.head?.tree ?? new StateTree(hasher);
    const draft = tree.draft(changes);
    const result = { state_root: draft.rootHash, outcomes_root, next_validators_hash };
    const nextContext = contextAfter({ header, result }, overlay, this.crypto);
    const execution: Execution = {
      header,
      blockHash: nextContext.prev_block_hash,
      result,
      resultHash: nextContext.prev_result_hash,
      report,
      events,
      triggerGas,
      nextContext,
      nextValidators: isSameSet ? null : validators,
      changes,
    };
    this.pending.set(execution, { overlay, tree, draft });
    return execution;
  }

  /** Makes the execution's state the ledger's, and discards every other execution. */
  commit(execution: Execution): void {
    const chosen = this.pending.get(execution);
    if (!chosen) {
      const { height } = execution.header;
      throw new Error(`this execution of block ${height} was discarded, committed or overtaken`);
    }
    chosen.tree.commit(chosen.draft);
    chosen.overlay.commit();
    this.head = { tree: chosen.tree, context: execution.nextContext };
    this.pending = new Map();
  }

  /** Does nothing for an execution that is no longer pending. */
  discard(execution: Execution): void {
    const pending = this.pending.get(execution);
    pending?.tree.discard(pending.draft);
    this.pending.delete(execution);
  }

  /** What the transaction would do in a block at `timeMs`. It changes nothing and holds nothing. */
  rehearse(transaction: Transaction, timeMs: number): Rehearsal {
    return rehearse(this.scratchWorld(timeMs), transaction);
  }

  /** A read-only call of a contract. On a private chain `reader` is the account that asks. */
  view(call: ViewCall, timeMs: number, reader?: AccountId): ViewOutcome {
    return view(this.scratchWorld(timeMs), call, reader);
  }

  /** The same, with proofs of the entries that it read. Throws a ProofLimitError for too many. */
  traceView(call: ViewCall, timeMs: number, reader?: AccountId): TracedView {
    const overlay = new TracingOverlay(this.state);
    const outcome = view(this.scratchWorld(timeMs, overlay), call, reader);
    return { outcome, entries: overlay.proveReads((table, key) => this.prove(table, key)) };
  }

  /** A committed value. */
  get<Value>(table: Table<Value>, key: string): Value | undefined {
    return this.state.rows(table).get(key);
  }

  /** The committed keys under a term of one of a table's indexes, in no order. */
  keysUnder(table: Table<unknown>, index: string, term: string): Iterable<string> {
    return this.state.index(table, index).keys(term);
  }

  /** How many accounts there are, and for each domain, in no order, how many have it as home. */
  census(): Census {
    const byHome = this.state.index(tables.accounts, 'domain');
    const domains = this.state.rows(tables.domains).keys();
    return {
      accounts: this.state.rows(tables.accounts).size,
      homes: Array.from(domains, (domain) => ({ domain, accounts: byHome.count(domain) })),
    };
  }

  /** A committed entry, or its absence, with what `verifyStateProof` needs to check it. */
  prove<Value>(table: Table<Value>, key: string): { value: Uint8Array | null; proof: StateProof } {
    if (!this.head) throw new Error('there is no state to prove before genesis');
    const value = this.get(table, key);
    const proof = this.head.tree.prove(table.id, key);
    return { value: value === undefined ? null : table.encode(value), proof };
  }

  private scratchWorld(timeMs: number, overlay = new Overlay(this.state)): World {
    if (!this.head) throw new Error('there is no state to run on before genesis');
    return rehearsalWorld(this.head.context, timeMs, overlay, this.crypto);
  }
}
