import { randomInt } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { decodeText, fromHex, isJsonObject, parseJsonFile, toHex } from '@iroha-ts/codec';
import { auditProblem, openMetadataValue, verifyOpening } from '@iroha-ts/da';
import * as model from '@iroha-ts/model';
import type { Session } from '../ledger/session.js';
import { write } from '../ledger/write.js';
import { CliError, messageOf, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';

interface BlobFlags {
  readonly ticket?: string;
  readonly manifestHash?: string;
  readonly alias?: string;
  readonly lane?: number;
  readonly epoch?: number;
  readonly sequence?: number;
}

async function ticketOf(session: Session, flags: BlobFlags): Promise<string> {
  const { ticket, manifestHash, alias, sequence } = flags;
  if ((ticket ?? manifestHash ?? alias ?? sequence) === undefined) {
    const message = 'name the blob with --ticket, --manifest-hash, --alias or --sequence';
    throw new CliError('bad_argument', message);
  }
  const usual = sequence === undefined ? null : 0;
  const { items } = await session.client.da.pinIntents({
    storage_ticket: await session.optional('--ticket', model.DaDigest, ticket),
    manifest_hash: await session.optional('--manifest-hash', model.DaDigest, manifestHash),
    alias: await session.optional('--alias', model.DaAlias, alias?.trim()),
    lane_id: flags.lane ?? usual,
    epoch: flags.epoch ?? usual,
    sequence: sequence ?? null,
  });
  if (items[0]) return items[0].intent.storage_ticket;
  throw new CliError('not_found', 'no blob in the ledger matches');
}

export async function get(session: Session, flags: BlobFlags & { out: string }): Promise<void> {
  const storage_ticket = await ticketOf(session, flags);
  const payload = await session.client.da.payload(storage_ticket);
  await writeFile(flags.out, payload).catch((error: unknown) => {
    throw new CliError('bad_file', `cannot write ${flags.out}: ${messageOf(error)}`);
  });
  session.print({ storage_ticket, file: flags.out, total_size: payload.length });
}

export async function show(session: Session, flags: BlobFlags): Promise<void> {
  const record = await session.client.da.record(await ticketOf(session, flags));
  session.print(session.toJson(model.DaBlob, record));
}

export async function manifest(
  session: Session,
  flags: BlobFlags & { governanceKeyFile?: string },
): Promise<void> {
  const found = await session.client.da.manifest(await ticketOf(session, flags));
  let { metadata } = found;
  if (flags.governanceKeyFile !== undefined) {
    const file = await readInputFile(flags.governanceKeyFile);
    const text = reading('--governance-key-file', () => decodeText(file).trim());
    if (!/^[0-9a-f]{64}$/i.test(text)) {
      throw new CliError('bad_file', `${flags.governanceKeyFile} must hold 64 hex digits`);
    }
    metadata = metadata.map((entry) => ({
      ...entry,
      value: openMetadataValue(entry, fromHex(text)),
      encryption: { kind: 'None' },
    }));
  }
  session.print(session.toJson(model.DaManifest, { ...found, metadata }));
}

export async function prove(
  session: Session,
  flags: BlobFlags & { pinIntent?: boolean },
): Promise<void> {
  const { da } = session.client;
  const blob = { storage_ticket: await ticketOf(session, flags) };
  session.print(
    flags.pinIntent
      ? session.toJson(model.DaPinIntentProof, await da.provePinIntent(blob))
      : session.toJson(model.DaCommitmentProof, await da.proveCommitment(blob)),
  );
}

export async function verify(
  session: Session,
  flags: { proof: string; anchor?: string },
): Promise<void> {
  const { proofs } = session.client;
  const file = await readInputFile(flags.proof);
  const json = reading(flags.proof, () => parseJsonFile(file));
  const proof: model.DaProof =
    isJsonObject(json) && 'intent' in json
      ? await session.read(flags.proof, model.DaPinIntentProof, json)
      : await session.read(flags.proof, model.DaCommitmentProof, json);
  const anchor = await (flags.anchor === undefined
    ? proofs.anchor()
    : session.readFile(flags.anchor, model.TrustAnchor));
  const { height, blockHash } = await proofs.verifier(anchor).daProof(proof);
  session.print({ valid: true, block_height: height, block_hash: blockHash });
}

export async function sample(
  session: Session,
  flags: BlobFlags & { offset?: number },
): Promise<void> {
  const { da } = session.client;
  const record = await da.record(await ticketOf(session, flags));
  const offset = flags.offset ?? randomInt(record.total_size);
  const opening = await da.opening(record.storage_ticket, offset);
  const opened = await verifyOpening(record, { ...opening, offset });
  if (!opened) throw new model.ProofError('mismatch', `the opening at ${offset} does not hold`);
  const { proof_scheme } = record;
  session.print({ valid: true, proof_scheme, offset: opened.offset, bytes: toHex(opened.bytes) });
}

export async function audit(session: Session, flags: BlobFlags): Promise<void> {
  const { da } = session.client;
  const record = await da.record(await ticketOf(session, flags));
  const { storage_ticket, proof_scheme, operator } = record;
  const problem = await auditProblem(record, await da.payload(storage_ticket));
  if (problem !== undefined) {
    throw new model.ProofError('mismatch', `${problem}; peer ${operator} recorded it`);
  }
  session.print({ valid: true, storage_ticket, proof_scheme });
}

export async function retire(session: Session, flags: BlobFlags): Promise<void> {
  await write(session, model.retireDaBlob(await ticketOf(session, flags)));
}
