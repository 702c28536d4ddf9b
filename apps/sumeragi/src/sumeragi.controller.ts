import { status } from '@grpc/grpc-js';
import {
  type GetQueueStatusRequest,
  type GetQueueStatusResponse,
  type GetReportRequest,
  type GetReportResponse,
  type QueueDepth,
  QueueState,
  type QueueStatus,
  type SubmitRequest,
  type SubmitResponse,
  type SumeragiStatus,
} from '@iroha-ts/contracts';
import { printJson } from '@iroha-ts/codec';
import { hashFromBytes, hashToBytes } from '@iroha-ts/crypto';
import { RpcError, unavailable } from '@iroha-ts/platform';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { PeerSlot } from './peer-slot.js';
import type { TransactionQueue } from './queue/transaction-queue.js';
import { coreStatus, REPORTS } from './telemetry/reports.js';

const NO_DIGEST = Buffer.alloc(0);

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
      queue: depthOf(queue),
      height: chain.height,
    };
  }

  @GrpcMethod('Sumeragi', 'getQueueStatus')
  async getQueueStatus(request: GetQueueStatusRequest): Promise<GetQueueStatusResponse> {
    const { queue, settlements } = this.slot.get();
    const hashes = request.hashes.map((hash) => hashFromBytes(hash));
    // A settlement is stored before its transaction leaves the queue, so the queue is read first.
    const queued = new Set(hashes.filter((hash) => queue.get(hash)));
    const settled = await settlements.find(hashes.filter((hash) => !queued.has(hash)));
    const statuses = hashes.map((hash): QueueStatus => {
      const settlement = settled.get(hash);
      if (settlement?.outcome === 'superseded') {
        return {
          state: QueueState.QUEUE_STATE_SUPERSEDED,
          payloadDigest: hashToBytes(settlement.payloadDigest),
        };
      }
      if (settlement) return { state: QueueState.QUEUE_STATE_EXPIRED, payloadDigest: NO_DIGEST };
      const state = queued.has(hash)
        ? QueueState.QUEUE_STATE_QUEUED
        : QueueState.QUEUE_STATE_UNKNOWN;
      return { state, payloadDigest: NO_DIGEST };
    });
    return { statuses };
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
  return { depth: queue.size, capacity: queue.limits.capacity, saturated: queue.room === 0 };
}
