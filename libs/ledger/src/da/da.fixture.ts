import { encodeUtf8 } from '@iroha-ts/codec';
import { blake3Hex, privateKeyFromSeed } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import { crypto } from '../chain.fixture.js';

export const signerOf = (name) => crypto.signer(privateKeyFromSeed('ed25519', encodeUtf8(name)));
export const da = (kind, value) => model.daInstruction({ kind, value });

/** What the DA service of peer 0 would send for a blob. `changes` are made before it signs. */
export function commitment(submitter, options, changes = {}) {
  const { text = JSON.stringify([submitter, options]), chain = 'test' } = options;
  const { policy = model.DEFAULT_DA_POLICY, operator = 'da of 0' } = changes;
  const request = model.signDaRequest(chain, signerOf(submitter), encodeUtf8(text), options);
  const statement = { ...model.daStatementOf(request), ...changes.statement };
  const { client_blob_id, lane_id, epoch, blob_hash, chunk_size } = statement;
  const retention = model.enforcedDaRetention(policy, request.blob_class, request.retention_policy);
  const digest = (purpose) => blake3Hex(encodeUtf8(purpose + text));
  const roots = { manifest_hash: digest('manifest'), chunk_root: digest('root') };
  const receipt = {
    ...{ client_blob_id, lane_id, epoch, blob_hash, ...roots },
    storage_ticket: digest('ticket'),
    pdp_commitment: model.DaPdpCommitmentFrame.encode({
      ...{ ...roots, chunk_size, chunk_count: 1, leaf_count: 1 },
      statement_hash: model.daStatementHash(chain, statement),
      index_root: digest('index'),
      kzg_segments_hash: digest('segments'),
    }),
    stripe_layout: { total_stripes: 1, shards_per_stripe: 12, row_parity_stripes: 0 },
    queued_at_unix: 1,
    rent_quote: model.quoteDaRent(policy, request.total_size, retention),
    ...changes.receipt,
  };
  const operator_signature = signerOf(operator).sign(model.daReceiptMessage(receipt));
  return da('RecordCommitment', {
    statement,
    signature: request.signature,
    retention,
    receipt: { ...receipt, operator_signature },
    kzg_commitment: changes.kzg ?? null,
  });
}

export const ticketOf = (instruction) => instruction.value.value.receipt.storage_ticket;
