import { stringifyJson } from '@iroha-ts/codec';
import {
  type ContractAddress,
  ContractCode,
  ContractStateEntry,
  ExecutorDataModel,
  ProvenView,
  ViewOutcome,
  ViewRequest,
} from '@iroha-ts/model';
import { segment } from './path-segment.js';
import type { ReadOptions, ToriiRequest, Transport } from './transport.js';

export type ViewOptions = ReadOptions & Partial<Pick<ViewRequest, 'payload' | 'caller'>>;

/** The records are the collection `contracts`, and writes are instructions like any other. */
export class ContractReads {
  constructor(private readonly transport: Transport) {}

  /** Calls an entry point without a transaction. A call that fails resolves, with a `rejection`. */
  view(
    contract: ContractAddress,
    entrypoint: string,
    options: ViewOptions = {},
  ): Promise<ViewOutcome> {
    const request = this.viewRequest(entrypoint, options);
    return this.transport.read(`v1/contracts/${segment(contract)}/view`, ViewOutcome, request);
  }

  /** The same, with a proof of the entries that it read. `verifier.reads` checks that. */
  provenView(
    contract: ContractAddress,
    entrypoint: string,
    options: ViewOptions = {},
  ): Promise<ProvenView> {
    const request = this.viewRequest(entrypoint, options);
    return this.transport.read(
      `v1/contracts/${segment(contract)}/proven-view`,
      ProvenView,
      request,
    );
  }

  async code(contract: ContractAddress, options: ReadOptions = {}): Promise<Uint8Array> {
    const path = `v1/contracts/${segment(contract)}/code`;
    return (await this.transport.read(path, ContractCode, options)).bytecode;
  }

  /** The stored bytes, or null if there are none. */
  async state(
    contract: ContractAddress,
    key: string,
    options: ReadOptions = {},
  ): Promise<Uint8Array | null> {
    const path = `v1/contracts/${segment(contract)}/state`;
    const request = { ...options, query: { key } };
    return (await this.transport.read(path, ContractStateEntry, request)).value;
  }

  executorDataModel(options: ReadOptions = {}): Promise<ExecutorDataModel> {
    return this.transport.read('v1/executor/data-model', ExecutorDataModel, options);
  }

  private viewRequest(
    entrypoint: string,
    { payload = null, caller = null, ...options }: ViewOptions,
  ): ToriiRequest {
    const { context } = this.transport;
    const content = stringifyJson(ViewRequest, { entrypoint, payload, caller }, context);
    return { ...options, body: { type: 'application/json', content } };
  }
}
