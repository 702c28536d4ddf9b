// The flags of `list` that choose objects.
import { type JsonValue, numberHint, parseJsonFile, parseJsonValue, quote } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import { CliError, reading } from '../terminal/cli-error.js';
import { readScope, readUaid } from './flags.js';
import type { Listing, Narrowing } from './listings.js';
import type { Session } from './session.js';

export interface ConditionFlags {
  readonly id?: string;
  readonly account?: string;
  readonly where?: readonly string[];
  readonly filter?: string;
  readonly predicate?: string;
  readonly [narrowing: string]: unknown;
}

const COMPARISONS = {
  '!=': 'ne',
  '<=': 'lte',
  '>=': 'gte',
  '=': 'eq',
  '<': 'lt',
  '>': 'gt',
} as const;

/** A value is JSON where it can be, so `3` is a number and `"3"` and `three` are text. */
function valueOf(text: string): JsonValue {
  try {
    return parseJsonValue(text);
  } catch {
    return text;
  }
}

function parseCondition(text: string): model.Filter {
  const [, field, sign, value] = /^([^!<>=]+)(!=|<=|>=|=|<|>)=?(.*)$/s.exec(text) ?? [];
  if (field === undefined || value === undefined) {
    const message = `--where: expected a condition such as quantity>=10, got ${quote(text)}`;
    throw new CliError('bad_argument', message);
  }
  const op = COMPARISONS[sign as keyof typeof COMPARISONS];
  const given = valueOf(value.trim());
  // Metadata may hold text, so nothing later would refuse to compare it with `1,000` as text.
  const hint =
    typeof given === 'string' && /^[\p{Nd}\s,_.'’，]+$/u.test(value) && numberHint(value);
  if (hint) {
    throw new CliError('bad_argument', `--where ${quote(text)}: ${hint}; text goes in "quotes"`);
  }
  return { op, args: [field.trim(), given] };
}

async function narrowedTo(
  session: Session,
  flag: string,
  { holds }: Narrowing,
  text: string,
): Promise<string> {
  switch (holds) {
    case 'account':
      return session.address(await session.account(flag, text));
    case 'definition':
      return model.formatAssetDefinitionId(await session.read(flag, model.AssetDefinitionId, text));
    case 'domain':
      return session.read(flag, model.DomainId, text);
    case 'scope':
      return model.formatAssetScope(await readScope(session, flag, text));
    case 'dataspace':
      return String(await session.read(flag, model.DataspaceId, text));
    case 'text':
      return text;
    case 'uaid':
      return readUaid(session, text);
    case 'status': {
      const name = text.trim().replace(/(?:^|-)(.)/g, (_, first: string) => first.toUpperCase());
      return session.read(flag, model.EscrowStatus, name);
    }
  }
}

/** The fields that must have given values. Unlike a filter, these fail for an unknown owner. */
export async function readSelection(
  session: Session,
  { narrowing = {}, accountField }: Listing,
  flags: ConditionFlags,
): Promise<Record<string, string>> {
  const selection: Record<string, string> = {};
  for (const [name, entry] of Object.entries(narrowing)) {
    const text = flags[name];
    if (typeof text !== 'string') continue;
    selection[entry.field] = await narrowedTo(session, `--${name}`, entry, text);
  }
  if (accountField !== undefined) {
    const flag = flags.id === undefined ? '--account' : '--id';
    selection[accountField] = session.address(
      await session.account(flag, flags.id ?? flags.account),
    );
  }
  return selection;
}

export function parseFilters({
  where = [],
  filter,
  predicate,
}: ConditionFlags): model.Filter | null {
  const written = [filter, predicate].map((text) =>
    text === undefined ? null : reading('--filter', () => model.parseFilter(parseJsonFile(text))),
  );
  return model.allFilters([...where.map(parseCondition), ...written]);
}
