import * as model from '@iroha-ts/model';
import { readUaid } from '../flags.js';
import type { Session } from '../session.js';
import { write } from '../write.js';

interface EndFlags {
  readonly uaid: string;
  readonly dataspace: string;
  readonly epoch?: number;
  readonly reason?: string;
}

export async function publish(session: Session): Promise<void> {
  const manifest = await session.readInput('the manifest', model.AssetPermissionManifest);
  await write(session, model.publishSpaceDirectoryManifest(manifest));
}

/** An epoch is a block height. The next block's is the earliest in which the write can run. */
async function readEnd(
  session: Session,
  flags: EndFlags,
): Promise<Pick<model.ExpireManifest, 'uaid' | 'dataspace'> & { readonly epoch: number }> {
  return {
    uaid: await readUaid(session, flags.uaid),
    dataspace: await session.read('--dataspace', model.DataspaceId, flags.dataspace),
    epoch: flags.epoch ?? (await session.client.status()).blocks + 1,
  };
}

export async function revoke(session: Session, flags: EndFlags): Promise<void> {
  const reason = await session.optional('--reason', model.ManifestNote, flags.reason);
  const { epoch, ...place } = await readEnd(session, flags);
  await write(session, model.revokeSpaceDirectoryManifest(place, epoch, reason));
}

export async function expire(session: Session, flags: EndFlags): Promise<void> {
  const { epoch, ...place } = await readEnd(session, flags);
  await write(session, model.expireSpaceDirectoryManifest(place, epoch));
}
