// The flags that make an event filter, for a trigger or a subscription.
import type { JsonObject } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import { CliError } from '../terminal/cli-error.js';
import { readEscrowId } from './actions/escrow.js';
import { readScope, required } from './flags.js';
import type { Session } from './session.js';

const OBJECT_FLAGS = {
  dataDomain: ['--data-domain', 'Domain', model.DomainId],
  dataAccount: ['--data-account', 'Account', model.AccountId],
  dataAssetDefinition: ['--data-asset-definition', 'AssetDefinition', model.AssetDefinitionId],
  dataNft: ['--data-nft', 'Nft', model.NftId],
  dataRwa: ['--data-rwa', 'Rwa', model.RwaId],
  dataName: ['--data-name', 'SoradnsName', model.SoradnsName],
  dataRole: ['--data-role', 'Role', model.RoleId],
  dataTrigger: ['--data-trigger', 'Trigger', model.TriggerId],
} as const;

type AssetFlag = 'dataAsset' | 'dataAssetAccount' | 'dataAssetScope';
type DataFlag = keyof typeof OBJECT_FLAGS | AssetFlag | 'dataEscrow' | 'dataFilter' | 'dataEvents';
export type DataFlags = Readonly<Partial<Record<DataFlag, string>>>;

export interface TimeFlags {
  readonly timeStart?: number;
  readonly timeStartMs?: number;
  readonly timeStartRfc3339?: number;
  readonly timePeriod?: number;
  readonly timePeriodMs?: number;
}

export interface PipelineFlags {
  readonly hash?: string;
  readonly height?: number;
  readonly status?: string;
}

export interface RunFlags {
  readonly trigger?: string;
  readonly caller?: string;
  readonly outcome?: 'Success' | 'Failure';
}

async function assetMatchers(
  session: Session,
  flags: DataFlags,
  text: string,
): Promise<JsonObject> {
  const definition = await session.read('--data-asset', model.AssetDefinitionId, text);
  if (flags.dataAssetAccount === undefined) {
    return { asset_definition_matcher: model.formatAssetDefinitionId(definition) };
  }
  const account = await session.account('--data-asset-account', flags.dataAssetAccount);
  const scope = await readScope(session, '--data-asset-scope', flags.dataAssetScope);
  return { id_matcher: session.toJson(model.AssetId, model.assetIdOf(definition, account, scope)) };
}

/** The kind of object that a flag names, and the matchers for it. Commander allows one such flag. */
async function subjectOf(
  session: Session,
  flags: DataFlags,
): Promise<[string, JsonObject] | undefined> {
  if (flags.dataAssetScope !== undefined) {
    required(flags.dataAssetAccount, '--data-asset-scope needs --data-asset-account');
  }
  if (flags.dataAsset !== undefined || flags.dataAssetAccount !== undefined) {
    const definition = required(flags.dataAsset, '--data-asset-account needs --data-asset');
    return ['Asset', await assetMatchers(session, flags, definition)];
  }
  if (flags.dataEscrow !== undefined) {
    return [
      'Escrow',
      { id_matcher: await readEscrowId(session, '--data-escrow', flags.dataEscrow) },
    ];
  }
  for (const [name, [flag, kind, type]] of Object.entries(OBJECT_FLAGS)) {
    const id = await session.optional<unknown>(flag, type, flags[name as DataFlag]);
    if (id !== null) return [kind, { id_matcher: session.toJson<unknown>(type, id) }];
  }
  return undefined;
}

export async function dataFilter(session: Session, flags: DataFlags): Promise<model.EventFilter> {
  const subject = await subjectOf(session, flags);
  if (subject !== undefined) {
    const [kind, matchers] = subject;
    const events = flags.dataEvents?.split(',').map((name) => name.trim());
    const json = { [kind]: { ...matchers, ...(events && { event_set: events }) } };
    return { kind: 'Data', value: await session.read('--data-events', model.DataFilter, json) };
  }
  if (flags.dataEvents !== undefined) {
    throw new CliError('bad_argument', '--data-events needs an object, such as --data-domain');
  }
  const text = flags.dataFilter ?? '"Any"';
  return { kind: 'Data', value: await session.readJson('--data-filter', model.DataFilter, text) };
}

/** With a period and no start, the first instant is one period from now. */
export function timeFilter(flags: TimeFlags, nowMs: number): model.EventFilter {
  const period_ms = flags.timePeriodMs ?? flags.timePeriod ?? null;
  const delayMs = flags.timeStart ?? period_ms;
  const start_ms = required(
    flags.timeStartMs ?? flags.timeStartRfc3339 ?? (delayMs === null ? undefined : nowMs + delayMs),
    'a schedule needs --time-start or --time-period',
  );
  return { kind: 'Time', value: { kind: 'Schedule', value: { start_ms, period_ms } } };
}

export async function pipelineFilter(
  session: Session,
  kind: 'Transaction' | 'Block',
  { hash, height, status }: PipelineFlags,
): Promise<model.EventFilter> {
  const place: JsonObject =
    kind === 'Block'
      ? { height: height ?? null }
      : {
          hash: await session.optional('--hash', model.HashType, hash),
          block_height: height === undefined ? null : { height },
        };
  const json = { [kind]: { ...place, status: status ?? null } };
  return { kind: 'Pipeline', value: await session.read('--status', model.PipelineFilter, json) };
}

export async function callFilter(session: Session, flags: RunFlags): Promise<model.EventFilter> {
  const trigger_id = await session.optional('--trigger', model.TriggerId, flags.trigger);
  const authority = await session.optional('--caller', model.AccountId, flags.caller);
  return { kind: 'ExecuteTrigger', value: { trigger_id, authority } };
}

export async function completionFilter(
  session: Session,
  flags: RunFlags,
): Promise<model.EventFilter> {
  const trigger_id = await session.optional('--trigger', model.TriggerId, flags.trigger);
  return { kind: 'TriggerCompleted', value: { trigger_id, outcome_type: flags.outcome ?? null } };
}
