import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, ToriiError } from '@iroha-ts/client';
import { at, type Random } from '@iroha-ts/consensus/simulator';
import { generatePrivateKey, type Hash } from '@iroha-ts/crypto';
import {
  type AccountId,
  assetIdOf,
  mintAsset,
  registerAccount,
  type Transaction,
  transferAsset,
} from '@iroha-ts/model';
import type { TestNetwork } from '@iroha-ts/testing';

export interface Transfer {
  readonly transaction: Transaction;
  readonly from: AccountId;
  readonly to: AccountId;
  readonly quantity: bigint;
  /** The peers that answered "accepted", each with the time at which it was asked. */
  readonly acceptances: { readonly peer: number; readonly sentAtMs: number }[];
}

export const FUNDS = 1000n;
const ACCOUNTS = 16;
const MAX_IN_FLIGHT = 256;

/** Transfers among a few accounts, with overdrafts, short lifetimes and repeats mixed in. */
export class Workload {
  readonly transfers = new Map<Hash, Transfer>();
  readonly accounts: readonly Client[];
  private readonly sent: Transfer[] = [];
  private readonly gateways: readonly Client[];
  private readonly inFlight = new Set<Promise<void>>();

  constructor(
    private readonly network: TestNetwork,
    private readonly random: Random,
  ) {
    this.accounts = Array.from({ length: ACCOUNTS }, () =>
      network.client(0, { privateKey: generatePrivateKey('ed25519') }),
    );
    this.gateways = network.description.peers.map((_, peer) =>
      network.client(peer, { requestTimeoutMs: 5000 }),
    );
  }

  async fund(): Promise<void> {
    const instructions = this.accounts.flatMap(({ account }) => [
      registerAccount(account),
      mintAsset(assetIdOf(this.network.rose, account), { mantissa: FUNDS, scale: 0 }),
    ]);
    await this.network.client().execute(instructions);
  }

  async run(perSecond: number, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await sleep(1000 / perSecond);
      if (this.inFlight.size >= MAX_IN_FLIGHT) continue;
      const sending = this.send(this.next()).finally(() => this.inFlight.delete(sending));
      this.inFlight.add(sending);
    }
    await Promise.all(this.inFlight);
  }

  private next(): Transfer {
    const { random, sent } = this;
    if (sent.length > 0 && random.chance(0.1)) {
      return at(sent, Math.max(0, sent.length - random.int(1, 200)));
    }
    const sender = random.pick(this.accounts);
    const to = random.pick(this.accounts).account;
    const quantity = BigInt(random.chance(0.05) ? random.int(500, 3000) : random.int(1, 20));
    const source = assetIdOf(this.network.rose, sender.account);
    const timeToLiveMs = random.chance(0.1) ? random.int(200, 3000) : 600_000;
    const transaction = sender.sign([transferAsset(source, { mantissa: quantity, scale: 0 }, to)], {
      timeToLiveMs,
    });
    const transfer = { transaction, from: sender.account, to, quantity, acceptances: [] };
    this.transfers.set(transaction.hash, transfer);
    sent.push(transfer);
    return transfer;
  }

  /** Any other answer promises nothing: the transfer may or may not end up in a block. */
  private async send(transfer: Transfer): Promise<void> {
    const peer = this.random.int(0, this.gateways.length - 1);
    const sentAtMs = Date.now();
    const isAccepted = await at(this.gateways, peer)
      .submit(transfer.transaction)
      .then(
        () => true,
        (error: unknown) => error instanceof ToriiError && error.code === 'duplicate_transaction',
      );
    if (isAccepted) transfer.acceptances.push({ peer, sentAtMs });
  }
}
