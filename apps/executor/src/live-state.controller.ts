import { status } from '@grpc/grpc-js';
import { checkLimit } from '@iroha-ts/codec';
import type {
  DryRunRequest,
  DryRunResponse,
  LiveKey,
  PeekContextResponse,
  PeekEntriesRequest,
  PeekEntriesResponse,
  ProveEntryResponse,
  TraceViewResponse,
  ViewRequest,
  ViewResponse,
} from '@iroha-ts/contracts';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { decodeTransaction } from '@iroha-ts/dialects';
import { InvalidBlockError, ProofLimitError, RehearsalLimitError } from '@iroha-ts/ledger';
import {
  type AccountId,
  type ChainContext,
  ChainContextFrame,
  MAX_DRY_RUN_BYTES,
  RehearsalFrame,
  StatePathFrame,
  TracedViewFrame,
  type ViewCall,
  ViewCallFrame,
  ViewOutcomeFrame,
} from '@iroha-ts/model';
import { RpcError, unavailable } from '@iroha-ts/platform';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { ReplicaDriver } from './replica-driver.js';
import type { Replica } from './replica.js';
import { tableOf } from './table-of.js';
import { TimeShare } from './time-share.js';

/** Dry runs and views share a thread with consensus, and anyone may ask for one. */
const DRY_RUN_SHARE = 0.1;
const DRY_RUN_BURST_MS = 100;
const MAX_PEEKS = 4096;
const ABSENT = new Uint8Array();

/** These calls stay out of the replica's queue, where they would take the places of Sumeragi's. */
@Controller()
export class LiveStateController {
  private readonly dryRuns = new TimeShare(DRY_RUN_SHARE, DRY_RUN_BURST_MS);
  private readonly views = new TimeShare(DRY_RUN_SHARE, DRY_RUN_BURST_MS);

  constructor(private readonly driver: ReplicaDriver) {}

  @GrpcMethod('LiveState', 'dryRun')
  dryRun({ envelope }: DryRunRequest): DryRunResponse {
    checkLimit(envelope.length, MAX_DRY_RUN_BYTES, 'bytes of transaction');
    const rehearsal = this.dryRuns.run(() => this.rehearse(envelope));
    if (rehearsal) return { rehearsal };
    const message = "dry runs have used their share of the executor's time; try again shortly";
    throw new RpcError(status.RESOURCE_EXHAUSTED, 'too_many_dry_runs', message);
  }

  @GrpcMethod('LiveState', 'view')
  view(request: ViewRequest): ViewResponse {
    const outcome = this.runView(request, (ledger, ...asked) => ledger.view(...asked));
    return { outcome: ViewOutcomeFrame.encode(outcome) };
  }

  @GrpcMethod('LiveState', 'traceView')
  traceView(request: ViewRequest): TraceViewResponse {
    const traced = this.runView(request, (ledger, ...asked) =>
      TracedViewFrame.encode(ledger.traceView(...asked)),
    );
    return { traced };
  }

  @GrpcMethod('LiveState', 'proveEntry')
  proveEntry({ table, key }: LiveKey): ProveEntryResponse {
    const { ledger, context } = this.head();
    const { value, proof } = ledger.prove(tableOf(table), key);
    const path = StatePathFrame.encode(proof);
    return { height: context.height - 1, value: value ?? ABSENT, path };
  }

  @GrpcMethod('LiveState', 'peekEntries')
  peekEntries({ keys }: PeekEntriesRequest): PeekEntriesResponse {
    checkLimit(keys.length, MAX_PEEKS, 'keys');
    const { ledger } = this.head();
    const values = keys.map(({ table: id, key }) => {
      const table = tableOf(id);
      const value = ledger.get(table, key);
      return value === undefined ? ABSENT : table.encode(value);
    });
    return { values };
  }

  @GrpcMethod('LiveState', 'peekContext')
  peekContext(): PeekContextResponse {
    return { context: ChainContextFrame.encode(this.head().context) };
  }

  private runView<T>(
    { call, reader }: ViewRequest,
    run: (ledger: Replica['committed'], call: ViewCall, timeMs: number, reader?: AccountId) => T,
  ): T {
    const { ledger } = this.head();
    const asking = reader === '' ? undefined : (reader as AccountId);
    const answer = this.views.run(() =>
      withinLimits(() => run(ledger, ViewCallFrame.decode(call), Date.now(), asking)),
    );
    if (answer) return answer;
    const message = "views have used their share of the executor's time; try again shortly";
    throw new RpcError(status.RESOURCE_EXHAUSTED, 'too_many_views', message);
  }

  private rehearse(envelope: Uint8Array): Uint8Array {
    const { ledger, context } = this.head();
    const transaction = decodeTransaction(envelope, nativeCrypto, context.constants);
    return RehearsalFrame.encode(withinLimits(() => ledger.rehearse(transaction, Date.now())));
  }

  private head(): { ledger: Replica['committed']; context: ChainContext } {
    const ledger = this.driver.requireRestored().committed;
    if (!ledger.context) throw unavailable('executor', 'it has no genesis block yet');
    return { ledger, context: ledger.context };
  }
}

function withinLimits<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof RehearsalLimitError) throw invalid('dry_run_too_large', error.message);
    if (error instanceof ProofLimitError) throw invalid('proof_too_large', error.message);
    if (error instanceof InvalidBlockError) throw invalid('wrong_chain', error.message);
    throw error;
  }
}

function invalid(code: string, message: string): RpcError {
  return new RpcError(status.INVALID_ARGUMENT, code, message);
}
