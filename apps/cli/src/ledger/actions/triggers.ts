import * as model from '@iroha-ts/model';
import { CliError } from '../../terminal/cli-error.js';
import * as filters from '../event-filters.js';
import { type IdFlags, readMeta, required } from '../flags.js';
import { readArguments, readBytecode } from '../programs.js';
import { Instructions, type Session } from '../session.js';
import { write, writeProgram } from '../write.js';

type Family = 'execute' | 'time' | 'pre-commit' | 'data' | 'transaction' | 'block' | 'completed';

interface TriggerFlags
  extends IdFlags, filters.DataFlags, filters.TimeFlags, filters.PipelineFlags, filters.RunFlags {
  readonly filter?: Family;
  readonly filterJson?: string;
  readonly instructions?: string;
  readonly instructionsStdin?: boolean;
  readonly path?: string;
  readonly contract?: string;
  readonly entrypoint?: string;
  readonly args?: string;
  readonly runGasLimit?: number;
  readonly authority?: string;
  readonly repeats?: number;
  readonly maxRetries?: number;
  readonly retryAfter?: number;
  readonly meta?: string;
}

/** The families that each flag narrows. Without `--filter`, the first is taken. */
const FAMILIES_OF_FLAG: readonly (readonly [RegExp, readonly Family[]])[] = [
  [/^time/, ['time']],
  [/^data/, ['data']],
  [/^hash$/, ['transaction']],
  [/^(height|status)$/, ['transaction', 'block']],
  [/^caller$/, ['execute']],
  [/^(trigger|outcome)$/, ['completed']],
];

/** A flag that the filter would ignore is refused: the trigger would fire more than was meant. */
function familyOf(flags: TriggerFlags): Family | undefined {
  let family = flags.filter;
  for (const [pattern, families] of FAMILIES_OF_FLAG) {
    const name = Object.keys(flags).find((key) => pattern.test(key));
    if (name === undefined) continue;
    family ??= families[0];
    if (flags.filterJson === undefined && family && families.includes(family)) continue;
    const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new CliError(
      'bad_argument',
      `--${flag} goes only with --filter ${families.join(' or ')}`,
    );
  }
  return family;
}

async function readFilter(session: Session, flags: TriggerFlags): Promise<model.EventFilter> {
  const family = familyOf(flags) ?? 'execute';
  if (flags.filterJson !== undefined) {
    return session.readJson('--filter-json', model.EventFilter, flags.filterJson);
  }
  switch (family) {
    case 'execute':
      return filters.callFilter(session, { trigger: flags.id, caller: flags.caller });
    case 'time':
      return filters.timeFilter(flags, Date.now());
    case 'pre-commit':
      return { kind: 'Time', value: { kind: 'PreCommit' } };
    case 'data':
      return filters.dataFilter(session, flags);
    case 'transaction':
      return filters.pipelineFilter(session, 'Transaction', flags);
    case 'block':
      return filters.pipelineFilter(session, 'Block', flags);
    case 'completed':
      return filters.completionFilter(session, flags);
  }
}

async function readExecutable(
  session: Session,
  { instructions, instructionsStdin, path, contract, entrypoint, args }: TriggerFlags,
): Promise<readonly model.Instruction[] | model.Executable> {
  if (contract !== undefined) {
    const value = {
      contract_address: await session.read('--contract', model.ContractAddress, contract),
      entrypoint: required(entrypoint, '--contract needs --entrypoint'),
      payload: await readArguments(session, args),
    };
    return { kind: 'ContractCall', value };
  }
  if ((entrypoint ?? args) !== undefined) {
    throw new CliError('bad_argument', '--entrypoint and --args go only with --contract');
  }
  if (path !== undefined) return model.programExecutable(await readBytecode(session, path));
  if (instructions !== undefined) return session.readFile(instructions, Instructions);
  required(
    instructionsStdin ?? session.options.json,
    'give --instructions or --instructions-stdin, or else --path or --contract',
  );
  return session.readInput("the trigger's instructions", Instructions);
}

function repeatsOf({ repeats }: TriggerFlags, { kind, value }: model.EventFilter): model.Repeats {
  const firesOnce = kind === 'Time' && value.kind === 'Schedule' && value.value.period_ms === null;
  const count = repeats ?? (firesOnce ? 1 : undefined);
  return count === undefined ? { kind: 'Indefinitely' } : { kind: 'Exactly', value: count };
}

function retryPolicyOf({ maxRetries, retryAfter }: TriggerFlags): model.RetryPolicy | null {
  if (maxRetries === undefined && retryAfter === undefined) return null;
  return {
    max_retries: required(maxRetries, '--retry-after needs --max-retries'),
    retry_after_ms: required(retryAfter, '--max-retries needs --retry-after'),
  };
}

const readId = (session: Session, { id }: IdFlags): Promise<model.TriggerId> =>
  session.read('--id', model.TriggerId, id);

export async function register(session: Session, flags: TriggerFlags): Promise<void> {
  const id = await readId(session, flags);
  // A command earlier in the pipe may be slow, and `--time-start` counts from when it is done.
  const instructions = await readExecutable(session, flags);
  const filter = await readFilter(session, flags);
  const metadata = await readMeta(session, flags);
  const needsGas = 'kind' in instructions && !metadata.has(model.GAS_LIMIT_KEY);
  const gasLimit = flags.runGasLimit ?? (needsGas ? model.DEFAULT_TRIGGER_GAS : undefined);
  const instruction = model.registerTrigger(id, {
    instructions,
    filter,
    authority: await session.account('--authority', flags.authority),
    repeats: repeatsOf(flags, filter),
    retry_policy: retryPolicyOf(flags),
    metadata: gasLimit === undefined ? metadata : model.withGasLimit(gasLimit, metadata),
  });
  await (flags.path === undefined ? write : writeProgram)(session, instruction);
}

export async function unregister(session: Session, flags: IdFlags): Promise<void> {
  await write(session, model.unregister('Trigger', await readId(session, flags)));
}

type RepetitionFlags = IdFlags & { readonly repetitions: number };

export async function mint(session: Session, flags: RepetitionFlags): Promise<void> {
  await write(session, model.mintRepetitions(await readId(session, flags), flags.repetitions));
}

export async function burn(session: Session, flags: RepetitionFlags): Promise<void> {
  await write(session, model.burnRepetitions(await readId(session, flags), flags.repetitions));
}

export async function execute(
  session: Session,
  flags: IdFlags & { readonly args?: string },
): Promise<void> {
  const args = await session.readJson('--args', model.Json, flags.args ?? 'null');
  await write(session, model.executeTrigger(await readId(session, flags), args));
}
