import type { SumeragiReportName } from '@iroha-ts/client';
import { isJsonObject, printJson } from '@iroha-ts/codec';
import type { GlobalOptions } from '../iroha/global-options.js';
import { Session } from '../ledger/session.js';
import { oneLine, table } from '../terminal/output.js';

/** One row for each plain value in a tree, under its path. */
function rowsOf(value: unknown, path: string): string[][] {
  const members: [string, unknown][] = isJsonObject(value)
    ? Object.entries(value).map(([key, member]) => [path === '' ? key : `${path}.${key}`, member])
    : (Array.isArray(value) ? value : []).map((item, index) => [`${path}[${index}]`, item]);
  if (members.length > 0) return members.flatMap(([name, member]) => rowsOf(member, name));
  return [[path, typeof value === 'string' ? value : printJson(value)].map(oneLine)];
}

export async function showReport(flags: GlobalOptions, name: SumeragiReportName): Promise<void> {
  const session = await Session.open(flags);
  const report = await session.client.sumeragiReport(name);
  session.print(report, table(rowsOf(report, '')));
}
