import type { TestNetwork } from '@iroha-ts/testing';

/** A wiped peer replays the whole run's chain, while other faults may keep interrupting it. */
export const CATCH_UP_TIMEOUT_MS = 900_000;

/** The parts of `/v1/sumeragi/status` that a run looks at. */
export interface ConsensusState {
  readonly height: number;
  readonly halt_reason: string | null;
  readonly evidence_total: number;
  readonly abstention: { readonly state: string };
  readonly tx_queue: { readonly depth: number };
}

/** Undefined while the peer does not answer. */
export function consensusState(
  network: TestNetwork,
  peer: number,
): Promise<ConsensusState | undefined> {
  return network
    .client(peer, { requestTimeoutMs: 2000 })
    .sumeragiReport('status')
    .then(
      (report) => report as unknown as ConsensusState,
      () => undefined,
    );
}
