import { deflateSync, gzipSync } from 'node:zlib';
import { encodeUtf8, quote } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import type { Session } from '../ledger/session.js';
import { CliError } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { inform } from '../terminal/output.js';

interface SubmitFlags {
  readonly payload: string;
  readonly lane?: number;
  readonly epoch?: number;
  readonly sequence?: number;
  readonly alias?: string;
  readonly clientBlobId?: string;
  readonly blobClass?: string;
  readonly blobCodec?: string;
  readonly compression?: 'identity' | 'gzip' | 'deflate';
  readonly chunkSize?: number;
  readonly dataShards?: number;
  readonly parityShards?: number;
  readonly rowParityStripes?: number;
  readonly retention?: number;
  readonly replicas?: number;
  readonly meta?: readonly string[];
  readonly governanceMeta?: readonly string[];
}

function entriesOf(
  flag: string,
  visibility: model.DaMetadataEntry['visibility'],
  texts: readonly string[] = [],
): model.DaMetadataEntry[] {
  return texts.map((text) => {
    const mark = text.indexOf('=');
    if (mark < 1) {
      throw new CliError('bad_argument', `${flag}: expected key=value, not ${quote(text)}`);
    }
    const [key, value] = [text.slice(0, mark).trim(), encodeUtf8(text.slice(mark + 1))];
    return { key, value, visibility, encryption: { kind: 'None' } };
  });
}

/** Bytes that do not shrink are sent as they are. */
function compress(
  payload: Uint8Array,
  compression: SubmitFlags['compression'] = 'identity',
): model.DaRequestOptions['compressed'] {
  if (compression === 'identity') return undefined;
  const packed = (compression === 'gzip' ? gzipSync : deflateSync)(payload);
  return packed.length < payload.length ? { compression, payload: packed } : undefined;
}

export async function submit(session: Session, flags: SubmitFlags): Promise<void> {
  if (session.options.metadata !== undefined) {
    inform('warning: --metadata is not used, since you send no transaction; a blob takes --meta');
  }
  const payload = await readInputFile(flags.payload);
  if (payload.length === 0 || payload.length > model.MAX_DA_BLOB_BYTES) {
    const message = `${flags.payload} has ${payload.length} bytes; a blob has 1 to ${model.MAX_DA_BLOB_BYTES}`;
    throw new CliError('bad_file', message);
  }
  const className = flags.blobClass?.trim();
  const blobClass = /^\d+$/.test(className ?? '') ? { Custom: Number(className) } : className;
  const id = await session.optional('--client-blob-id', model.DaDigest, flags.clientBlobId);
  const reply = await session.client.submitBlob(payload, {
    lane_id: flags.lane,
    epoch: flags.epoch,
    sequence: flags.sequence,
    alias: await session.optional('--alias', model.DaAlias, flags.alias?.trim()),
    client_blob_id: id ?? undefined,
    blob_class: (await session.optional('--blob-class', model.DaBlobClass, blobClass)) ?? undefined,
    codec: flags.blobCodec,
    chunk_size: flags.chunkSize,
    erasure_profile: {
      data_shards: flags.dataShards,
      parity_shards: flags.parityShards,
      row_parity_stripes: flags.rowParityStripes,
    },
    retention_policy: {
      cold_retention_secs: flags.retention && Math.ceil(flags.retention / 1000),
      required_replicas: flags.replicas,
    },
    metadata: [
      ...entriesOf('--meta', 'Public', flags.meta),
      ...entriesOf('--governance-meta', 'GovernanceOnly', flags.governanceMeta),
    ],
    compressed: compress(payload, flags.compression),
  });
  const { peers_holding: holding, peers_assigned: assigned } = reply;
  if (holding < assigned) {
    inform(`warning: ${holding} of ${assigned} peers hold their share; this one keeps the rest`);
  }
  session.print(session.toJson(model.DaIngestReply, reply));
}
