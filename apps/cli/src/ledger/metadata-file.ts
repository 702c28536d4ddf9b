import { fromJson, type JsonContext, parseJsonFile } from '@iroha-ts/codec';
import { EMPTY_METADATA, Metadata } from '@iroha-ts/model';
import { reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';

export interface MetadataFlag {
  readonly metadata?: string;
}

/** Every transaction that a command signs must carry it, since it names the asset for the fee. */
export async function readMetadata(
  { metadata: path }: MetadataFlag,
  context: JsonContext,
): Promise<Metadata> {
  if (path === undefined) return EMPTY_METADATA;
  const bytes = await readInputFile(path);
  return reading(path, () => fromJson(Metadata, parseJsonFile(bytes), context));
}
