import { status } from '@grpc/grpc-js';
import {
  type GetQueueStatusRequest,
  type GetQueueStatusResponse,
  type GetReportRequest,
  type GetReportResponse,
  type QueueDepth,
  type SubmitRequest,
  type SubmitResponse,
  type SumeragiStatus,
} from '@iroha-ts/contracts';
import { printJson } from '@iroha-ts/codec';
import { hashFromBytes } from '@iroha-ts/crypto';
import { RpcError, unavailable } from '@iroha-ts/platform';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { POLL_MS } from './chain/block-sync.js';
import { isUnheard } from './chain/standing.js';
import { MAX_GOSSIP_TRANSACTIONS, MAX_SYNC_BLOCKS } from './network/peer-message.js';
import { PeerSlot } from './peer-slot.js';
import { ANNOUNCE_INTERVAL_MS } from './queue/gossip.js';
import { queueStatuses } from './queue/queue-status.js';
import type { TransactionQueue } from './queue/transaction-queue.js';
import { coreStatus, REPORTS } from './telemetry/reports.js';

@Controller()
export class SumeragiController {
  constructor(private readonly slot: PeerSlot) {}

  @GrpcMethod('Sumeragi', 'submit')
  async submit({ transactions }: SubmitRequest): Promise<SubmitResponse> {
    const { chain, admissions, queue } = this.slot.get();
    if (chain.haltReason !== undefined)
      throw unavailable('sumeragi', `it has halted: ${chain.haltReason}`);
    return {
      admissions: await admissions.submit(transactions),
      queue: { ...depthOf(queue), capacity: queue.clientCapacity },
      height: chain.height,
    };
  }

  @GrpcMethod('Sumeragi', 'getQueueStatus')
  async getQueueStatus(request: GetQueueStatusRequest): Promise<GetQueueStatusResponse> {
    const { queue, settlements } = this.slot.get();
    const hashes = request.hashes.map((hash) => hashFromBytes(hash));
    return { statuses: await queueStatuses(queue, settlements, hashes) };
  }

  @GrpcMethod('Sumeragi', 'getStatus')
  getStatus(): SumeragiStatus {
    const peer = this.slot.get();
    const { chain, links, connector, heights, queue, config } = peer;
    const { view, counters, leader } = coreStatus(peer);
    return {
      height: chain.height,
      view,
      viewChanges: counters.viewChangeInstalled,
      commitTimeMs: chain.commitTimeMs,
      queue: depthOf(queue),
      peers: links.keys().map((key) => ({
        publicKey: key,
        address: connector.addresses.advertisedBy(key) ?? '',
        height: heights.of(key),
      })),
      publicKey: config.public_key,
      leader: leader.key,
      catchingUp: peer.sync.isFarBehind(),
      unheard: isUnheard(peer),
      gossip: {
        maxBlocks: MAX_SYNC_BLOCKS,
        blockPeriodMs: POLL_MS,
        maxTransactions: MAX_GOSSIP_TRANSACTIONS,
        transactionPeriodMs: ANNOUNCE_INTERVAL_MS,
      },
    };
  }

  @GrpcMethod('Sumeragi', 'getReport')
  getReport({ name }: GetReportRequest): GetReportResponse {
    const report = REPORTS.get(name);
    if (report === undefined) throw new RpcError(status.NOT_FOUND, 'not_found', 'no such report');
    return { json: printJson(report(this.slot.get())) };
  }
}

function depthOf(queue: TransactionQueue): QueueDepth {
  return { depth: queue.size, capacity: queue.limits.capacity, saturated: queue.isSaturated };
}
