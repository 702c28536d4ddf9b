import { CodedError } from '@iroha-ts/codec';
import { tables } from '@iroha-ts/ledger';
import type { Challenge } from '@iroha-ts/model';
import { errorMessage, type Logger, RpcError } from '@iroha-ts/platform';
import { type PorProof, sampleLeaves } from '@iroha-ts/sorafs';
import { chunkKey } from './holdings.js';
import { Jobs } from './jobs.js';
import type { MendParts } from './mend.js';

type ProverParts = Pick<MendParts, 'holdings' | 'registry' | 'metrics' | 'signal'>;

/** Answers challenges from this provider's own store, and never with another's help. */
export class Prover {
  readonly jobs: Jobs;

  constructor(
    private readonly parts: ProverParts,
    private readonly log: Logger,
  ) {
    this.jobs = new Jobs({
      concurrency: 16,
      signal: parts.signal,
      run: (id) => this.answer(id),
      onFailure: (id, error) =>
        log.warn({ challenge: id, cause: errorMessage(error) }, 'a challenge is not answered yet'),
    });
  }

  async takeChallenges(): Promise<void> {
    const { registry } = this.parts;
    const { id } = await registry.self();
    for await (const [key, { seed }] of registry.ledger.find(tables.challenges, 'open', id)) {
      if (seed !== null) this.jobs.ask(key);
    }
  }

  private async answer(challenge_id: string): Promise<void> {
    const { registry, metrics } = this.parts;
    const challenge = await registry.ledger.get(tables.challenges, challenge_id);
    if (challenge?.status !== 'Open' || challenge.seed === null) return;
    const proof = await this.prove(challenge, challenge.seed);
    if (await registry.submit({ kind: 'AnswerChallenge', value: { challenge_id, proof } })) {
      metrics.challenge(proof ? 'proved' : 'failed');
    }
  }

  private async prove({ id, digest, samples }: Challenge, seed: string): Promise<PorProof | null> {
    const { holdings, metrics } = this.parts;
    const record = await holdings.record(digest);
    if (!record) return null;
    const { plan, por } = record;
    const read = async (index: number): Promise<Uint8Array> =>
      (await holdings.blobs.get(chunkKey(digest, plan.chunks[index]?.digest ?? 'none'))) ??
      new Uint8Array();
    try {
      return await por.prove(sampleLeaves(seed, samples, por.commitment.leaf_count), read);
    } catch (error) {
      // A store that is away may be back before the deadline.
      if (error instanceof RpcError || !(error instanceof CodedError)) throw error;
      metrics.badChunk('local');
      this.log.warn({ challenge: id, digest, cause: error.message }, 'a challenge found damage');
      return null;
    }
  }
}
