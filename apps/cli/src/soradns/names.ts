import * as sdk from '@iroha-ts/client';
import { AccountId, NameRecord, normalizeSoradnsName, type SoradnsName } from '@iroha-ts/model';
import { deriveSoradnsGatewayHosts } from '@iroha-ts/soradns';
import type { GlobalOptions } from '../iroha/global-options.js';
import type { Session } from '../ledger/session.js';
import { write } from '../ledger/write.js';
import { reading } from '../terminal/cli-error.js';
import { print, rowsOf, table } from '../terminal/output.js';
import { readDigest } from './inputs.js';

export interface NameFlags {
  readonly name: string;
}

export function readName({ name }: NameFlags): SoradnsName {
  return reading('--name', () => normalizeSoradnsName(name));
}

export async function get(session: Session, flags: NameFlags): Promise<void> {
  session.print(session.toJson(NameRecord, await session.client.get('names', readName(flags))));
}

export function hosts(flags: GlobalOptions & NameFlags & { prettySuffix?: string }): Promise<void> {
  const name = readName(flags);
  const derived = reading('--pretty-suffix', () => deriveSoradnsGatewayHosts(name, flags));
  const shown = {
    name,
    canonical_label: derived.canonicalLabel,
    canonical_host: derived.canonicalHost,
    canonical_wildcard: derived.canonicalWildcard,
    pretty_host: derived.prettyHost,
  };
  print(flags.outputFormat, shown, table(rowsOf(shown)));
  return Promise.resolve();
}

export async function bind(
  session: Session,
  flags: NameFlags & { readonly manifest?: string },
  builder: 'registerSoradnsName' | 'bindSoradnsName',
): Promise<void> {
  const manifest_digest =
    flags.manifest === undefined ? null : readDigest('--manifest', flags.manifest);
  await write(session, sdk[builder](readName(flags), manifest_digest));
}

export async function transfer(
  session: Session,
  flags: NameFlags & { readonly to: string },
): Promise<void> {
  const destination = await session.read('--to', AccountId, flags.to);
  await write(session, sdk.transferSoradnsName(readName(flags), destination));
}

export async function release(session: Session, flags: NameFlags): Promise<void> {
  await write(session, sdk.releaseSoradnsName(readName(flags)));
}
