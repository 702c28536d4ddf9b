import { toHex } from '@iroha-ts/codec';
import * as sorafs from '@iroha-ts/sorafs';
import { CliError, reading } from '../../terminal/cli-error.js';
import { archiveFacts, readManifest, report } from '../files/artifacts.js';
import { listFiles, locate, readPieces } from '../files/source-files.js';
import { stagedFile, writeIfAsked } from '../files/staged-output.js';
import { writeFiles } from '../files/unpacking.js';

interface PackFlags {
  readonly input: string;
  readonly carOut: string;
  readonly planOut?: string;
  readonly summaryOut?: string;
  readonly chunkerHandle: string;
}

export async function pack(flags: PackFlags): Promise<void> {
  const { input, carOut, planOut, summaryOut } = flags;
  const profile = reading('--chunker-handle', () => sorafs.findProfile(flags.chunkerHandle));
  // What an earlier run wrote inside the folder is no part of the content.
  const outputs = await Promise.all([carOut, planOut ?? [], summaryOut ?? []].flat().map(locate));
  const files = (await listFiles(input)).filter(({ location }) => !outputs.includes(location));
  if (files.length === 0) throw new CliError('bad_argument', `an output would replace ${input}`);

  const archive = await stagedFile(carOut, (write) => sorafs.packCar(files, write, profile));
  const { plan } = archive;
  await writeIfAsked(planOut, sorafs.chunkPlanJson(plan.chunks));
  const summary = {
    ...archiveFacts(archive),
    car_cid_hex: toHex(sorafs.cidBytes('raw', archive.carDigest)),
    chunker_profile_canonical: profile.handle,
    file_count: plan.files.length,
    input_bytes: plan.size,
    input_kind: files[0]?.path.length === 0 ? 'file' : 'directory',
    input_path: input,
    output_car: carOut,
  };
  await report(summary, summaryOut);
}

interface UnpackFlags {
  readonly car: string;
  readonly output: string;
  readonly manifest?: string;
}

/** An archive names its files after their bytes, so it is read once to judge it and once to write. */
export async function unpack({ car, output, manifest: manifestFile }: UnpackFlags): Promise<void> {
  const given = manifestFile === undefined ? undefined : await readManifest(manifestFile);
  const archive = await sorafs.readCar(readPieces(car), { manifest: given?.manifest });
  const { plan, root } = archive;
  const anyPolicy = { min_replicas: 1, storage_class: 'hot', retention_epoch: 0n } as const;
  const manifest = sorafs.buildManifest(archive, anyPolicy);
  await writeFiles(plan, output, (onChunk) =>
    sorafs.readCar(readPieces(car), { manifest, onChunk }),
  );
  await report({ file_count: plan.files.length, output, payload_bytes: plan.size, root_cid: root });
}
