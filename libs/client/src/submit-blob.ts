import { toHex } from '@iroha-ts/codec';
import type { Signer } from '@iroha-ts/crypto';
import {
  accountIdOf,
  type DaIngestReply,
  type DaRequestOptions,
  signDaRequest,
} from '@iroha-ts/model';
import type { DataAvailability } from './da.js';
import { ClientError, ToriiError } from './errors.js';

const MAX_ATTEMPTS = 16;

export interface BlobOptions extends Partial<DaRequestOptions> {
  readonly signal?: AbortSignal;
}

/** Without a sequence it takes a free one, and another if someone else gets there first. */
export async function submitBlob(
  da: DataAvailability,
  { chain, signer }: { readonly chain: string; readonly signer: Signer },
  payload: Uint8Array,
  { signal, ...given }: BlobOptions,
): Promise<DaIngestReply> {
  const hasSecrets = given.metadata?.some(({ visibility }) => visibility !== 'Public');
  const salt = hasSecrets ? toHex(crypto.getRandomValues(new Uint8Array(32))) : undefined;
  const terms = { ...given, metadata_salt: given.metadata_salt ?? salt };
  const send = (sequence: number): Promise<DaIngestReply> =>
    da.ingest(signDaRequest(chain, signer, payload, { ...terms, sequence }), { signal });
  if (given.sequence !== undefined) return send(given.sequence);

  const place = { lane_id: given.lane_id ?? 0, epoch: given.epoch ?? 0 };
  for (let attempt = 1; ; attempt++) {
    const { next_sequence } = await da.cursor(place, accountIdOf(signer.publicKey), { signal });
    if (next_sequence === null) {
      throw new ClientError('bad_option', `epoch ${place.epoch} has no sequence left: use another`);
    }
    try {
      return await send(next_sequence);
    } catch (error) {
      if (!(error instanceof ToriiError) || attempt === MAX_ATTEMPTS) throw error;
      // The same blob was submitted before, and at its own sequence it gets that receipt.
      const earlier = error.code === 'duplicate_blob' ? error.details.sequence : undefined;
      if (earlier !== undefined) return send(Number(earlier));
      if (!['sequence_taken', 'stale_sequence'].includes(error.code)) throw error;
    }
  }
}
