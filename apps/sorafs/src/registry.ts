// This provider's view of the ledger.
import type { PublicKey } from '@iroha-ts/crypto';
import { ALL_ENTRIES, orderIdOf, tables } from '@iroha-ts/ledger';
import {
  type Instruction,
  type Pin,
  type Provider,
  providerIdOf,
  type ReplicationOrder,
} from '@iroha-ts/model';
import { type PlaneContext, TransactionRejected } from '@iroha-ts/planes';
import { planDigest, samePorCommitment } from '@iroha-ts/sorafs';
import type { ArchiveRecord } from './holdings.js';
import { refusal } from './refusals.js';

export type LivePins = readonly [Pin, ...Pin[]];

/** Whether what the pin's owner claimed of the content is so. */
export function isTrueOf(pin: Pin, { plan, por }: Pick<ArchiveRecord, 'plan' | 'por'>): boolean {
  return (
    samePorCommitment(pin.por, por.commitment) &&
    pin.chunk_digest_sha3_256 === planDigest(plan.chunks)
  );
}

export const isShort = (pin: Pin): boolean => pin.replicas.length < pin.min_replicas;

export async function valuesOf<Value>(
  entries: AsyncIterable<readonly [string, Value]>,
): Promise<Value[]> {
  const values = [];
  for await (const [, value] of entries) values.push(value);
  return values;
}

export class Registry {
  readonly ledger: PlaneContext['ledger'];
  private declaring: Promise<void> | undefined;

  constructor(
    private readonly plane: PlaneContext,
    private readonly capacityBytes: number,
  ) {
    this.ledger = plane.ledger;
  }

  async self(): Promise<{ peer: PublicKey; id: string }> {
    const { peer } = await this.plane.identity();
    return { peer, id: providerIdOf(peer) };
  }

  /** An observer's peer is not registered, so it cannot be a provider. */
  async isRegistered(): Promise<boolean> {
    return (await this.ledger.context()).peers.includes((await this.self()).peer);
  }

  async height(): Promise<number> {
    return (await this.ledger.context()).height - 1;
  }

  async provider(): Promise<Provider | undefined> {
    return this.ledger.get(tables.providers, (await this.self()).id);
  }

  providers(): Promise<Provider[]> {
    return valuesOf(this.ledger.scan(tables.providers));
  }

  livePins(digest: string): Promise<Pin[]> {
    return valuesOf(this.ledger.find(tables.pins, 'digest', digest));
  }

  async requireLivePins(content: { digest: string } | { cid: string }): Promise<LivePins> {
    const found = await valuesOf(
      'cid' in content
        ? this.ledger.find(tables.pins, 'root', content.cid)
        : this.ledger.find(tables.pins, 'digest', content.digest),
    );
    const [first, ...others] = found.filter(({ status }) => status !== 'Retired');
    if (first) return [first, ...others];
    const pins =
      'cid' in content
        ? found
        : await valuesOf(this.ledger.scan(tables.pins, `${content.digest}/`));
    const name = 'cid' in content ? content.cid : `manifest ${content.digest}`;
    if (pins.some((pin) => pin.retirement))
      throw refusal('pin_retired', `the pin of ${name} is retired`);
    throw refusal('pin_not_found', `nobody has pinned ${name}`);
  }

  /** This provider's order for each pin, where it has one. */
  async ordersFor(pins: readonly Pin[]): Promise<(ReplicationOrder | undefined)[]> {
    const { id } = await this.self();
    return this.ledger.getAll(
      tables.orders,
      pins.map((pin) => orderIdOf(pin, id)),
    );
  }

  /** A chain without pins stays idle, so a provider declares itself only once there is one. */
  async join(): Promise<void> {
    const isInUse =
      (await this.provider()) !== undefined ||
      !(await this.ledger.find(tables.pins, 'all', ALL_ENTRIES).next()).done;
    if (isInUse) await this.declare();
  }

  /** Makes sure that the ledger has this provider as Active, with its present capacity. */
  declare(): Promise<void> {
    return (this.declaring ??= this.declareOnce().finally(() => (this.declaring = undefined)));
  }

  private async declareOnce(): Promise<void> {
    const { capacityBytes: capacity_bytes } = this;
    const provider = await this.provider();
    if (provider?.status === 'Active' && provider.capacity_bytes === capacity_bytes) return;
    if ((!provider && capacity_bytes === 0) || !(await this.isRegistered())) return;
    await this.submit({ kind: 'RegisterCapacityDeclaration', value: { capacity_bytes } });
  }

  /** Whether it was applied. The ledger often moves on first, and then rejects it as needless. */
  async submit(instruction: Instruction): Promise<boolean> {
    try {
      await this.plane.submit([instruction], { signal: this.plane.signal });
      return true;
    } catch (error) {
      if (!(error instanceof TransactionRejected)) throw error;
      const fields = { instruction: instruction.kind, code: error.code, cause: error.message };
      this.plane.log.info(fields, 'the ledger rejected a report');
      return false;
    }
  }
}
