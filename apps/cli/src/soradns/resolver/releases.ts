// The steps by which release signers take a directory to the ledger.
import {
  approveDirectoryDraft,
  publishDirectory,
  registerPin,
  submitDirectoryDraft,
} from '@iroha-ts/client';
import type { PublicKey, Signer } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type DirectoryDraft, type Instruction, ResolverDirectoryView } from '@iroha-ts/model';
import {
  approveRelease,
  collectArchive,
  openDirectory,
  type Release,
  signRecord,
} from '@iroha-ts/soradns';
import { buildManifest, encodeManifest, manifestDigest } from '@iroha-ts/sorafs';
import type { Session } from '../../ledger/session.js';
import { write, writeAll } from '../../ledger/write.js';
import { CliError } from '../../terminal/cli-error.js';
import { inform } from '../../terminal/output.js';
import { readDigest, signerOf } from '../inputs.js';
import { verdictLines } from '../verdicts.js';
import { packDirectory, requireListable } from './directories.js';

interface SubmitFlags {
  readonly rad: readonly string[];
  readonly keyFile?: string;
  readonly minReplicas: number;
}

interface DraftFlags {
  readonly id: string;
  readonly keyFile?: string;
}

/** The pin and the draft are one transaction, so a refused draft leaves no pin behind. */
export async function submit(session: Session, flags: SubmitFlags): Promise<void> {
  const { client } = session;
  const [view, signer] = [await client.soradns.directory(), await signerOf(session, flags.keyFile)];
  requireSigner(view, signer.publicKey);
  const previous = view.latest?.directory_id_hex ?? null;
  const { archive, summary } = await packDirectory(flags.rad, previous, view);
  const manifest = encodeManifest(
    buildManifest(archive, {
      min_replicas: flags.minReplicas,
      storage_class: 'hot',
      retention_epoch: 0n,
    }),
  );
  const manifest_digest = manifestDigest(manifest);
  const record = signRecord({ ...summary, proof_manifest_cid: archive.root }, signer);
  const release = { record, manifest_digest, sequence: (view.latest?.sequence ?? 0) + 1 };
  const { hash } = await client.execute(
    [registerPin(manifest, archive), submitDirectoryDraft(record, manifest_digest)],
    { metadata: await session.metadata() },
  );
  inform(`Submitted the draft in ${hash}; uploading its archive`);
  await client.sorafs.upload(manifest_digest, archive.car);
  await client.sorafs.waitForReplicas(manifest_digest);
  const facts = { directory_id: record.root_hash, manifest_digest };
  await writeAll(session, [approval(release, view, signer)], facts);
}

export async function approve(session: Session, flags: DraftFlags): Promise<void> {
  const { soradns, sorafs } = session.client;
  const [view, signer] = [await soradns.directory(), await signerOf(session, flags.keyFile)];
  requireSigner(view, signer.publicKey);
  const draft = draftIn(view, flags.id);
  const digest = draft.manifest_digest;
  const car = await collectArchive(sorafs.car(digest, await sorafs.token(digest)));
  const { resolvers } = await openDirectory(car, draft.record, nativeCrypto);
  for (const each of resolvers) requireListable(`resolver ${each.resolver_id}`, each, view);
  for (const line of verdictLines(resolvers)) inform(line);
  await write(session, approval(draft, view, signer));
}

export async function publish(session: Session, flags: DraftFlags): Promise<void> {
  const { record } = draftIn(await session.client.soradns.directory(), flags.id);
  await write(session, publishDirectory(record.root_hash, record.previous_root));
}

export async function status(session: Session): Promise<void> {
  session.print(session.toJson(ResolverDirectoryView, await session.client.soradns.directory()));
}

function approval(release: Release, view: ResolverDirectoryView, signer: Signer): Instruction {
  const signed = approveRelease(release, view.genesis_hash, signer);
  return approveDirectoryDraft(release.record.root_hash, signed);
}

function requireSigner({ release_signers }: ResolverDirectoryView, key: PublicKey): void {
  if (release_signers.includes(key)) return;
  throw new CliError('bad_argument', `${key} is not a release signer of this chain`);
}

function draftIn({ drafts }: ResolverDirectoryView, text: string): DirectoryDraft {
  const id = readDigest('--id', text);
  const draft = drafts.find(({ record }) => record.root_hash === id);
  if (draft) return draft;
  throw new CliError('not_found', `there is no draft of directory ${id}`);
}
