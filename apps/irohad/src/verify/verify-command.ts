import { EXECUTOR_MIGRATIONS } from '@iroha-ts/executor';
import { KURA_MIGRATIONS, KuraArchive } from '@iroha-ts/kura';
import { GENESIS_HEIGHT } from '@iroha-ts/model';
import {
  ConfigError,
  connectPostgres,
  errorMessage,
  loadConfig,
  type Migration,
  type PostgresConfig,
  postgresSection,
  readConfigSource,
  requireKnownSchemas,
  schemaVersion,
  textField,
  z,
} from '@iroha-ts/platform';
import { genesisSection, readGenesis } from '@iroha-ts/sumeragi';
import type { Sql } from 'postgres';
import { Finding } from './finding.js';
import { loadStoredState } from './stored-state.js';
import { hasGap, type Verified, verifyChain } from './verify-chain.js';

const VerifyExit = { good: 0, bad: 1, notChecked: 2 } as const;
const PROGRESS_INTERVAL_MS = 2000;

const verifyConfig = z.object({
  chain: textField,
  genesis: genesisSection,
  postgres: postgresSection,
});

/** `irohad verify`: progress on standard error, the verdict on standard output. Gives the exit code. */
export async function verifyCommand(configFile: string | undefined): Promise<number> {
  try {
    const verified = await verifyPeer(configFile);
    if (!verified) throw new ConfigError('postgres.url: this database holds no chain');
    print(process.stdout, verdict(verified));
    return VerifyExit.good;
  } catch (error) {
    if (error instanceof Finding) {
      print(process.stdout, `bad at height ${error.height}: ${error.message}`);
      return VerifyExit.bad;
    }
    print(process.stderr, `irohad: cannot verify: ${errorMessage(error)}`);
    return VerifyExit.notChecked;
  }
}

async function verifyPeer(configFile: string | undefined): Promise<Verified | undefined> {
  const config = loadConfig(verifyConfig, readConfigSource(configFile, process.env));
  const genesis = readGenesis(config);
  const sql = connectReadOnly(config.postgres);
  try {
    await sql`select`.catch((error: unknown) => {
      throw new ConfigError(`Postgres does not answer at postgres.url: ${errorMessage(error)}`);
    });
    await requireKnownSchemas(sql);
    if (!(await hasSchema(sql, 'kura', KURA_MIGRATIONS))) return undefined;
    const hasState = await hasSchema(sql, 'executor', EXECUTOR_MIGRATIONS);
    let printedAtMs = -Infinity;
    return await verifyChain({
      archive: new KuraArchive(sql),
      genesis,
      async loadState() {
        if (!hasState) return undefined;
        print(process.stderr, "rebuilding the executor's stored state");
        return loadStoredState(sql);
      },
      onProgress(height, tipHeight) {
        if (performance.now() - printedAtMs < PROGRESS_INTERVAL_MS) return;
        printedAtMs = performance.now();
        print(process.stderr, `checked block ${height} of ${tipHeight}`);
      },
    });
  } finally {
    await sql.end({ timeout: 1 });
  }
}

function connectReadOnly(config: PostgresConfig): Sql {
  return connectPostgres(
    config,
    { max: 1, connect_timeout: 10, onnotice: () => undefined },
    { application_name: 'irohad-verify', default_transaction_read_only: 'on' },
  );
}

/** Throws for a schema of another release, since nothing here may migrate it. */
async function hasSchema(sql: Sql, schema: string, known: readonly Migration[]): Promise<boolean> {
  const version = await schemaVersion(sql, schema);
  if (version === 0) return false;
  if (version === known.length) return true;
  throw new ConfigError(
    `the Postgres schema ${schema} is at version ${version}, and this release reads ` +
      `${known.length}: verify with the release that the peer runs`,
  );
}

function verdict({ tip, stateRoot, transactions, stateHeight }: Verified): string {
  const state =
    stateHeight === undefined
      ? 'the executor has stored no state'
      : `the executor's state matches at height ${stateHeight}`;
  const summary = `${transactions} transactions, state root ${stateRoot}; ${state}`;
  if (!hasGap(tip)) return `ok: replayed blocks 1 to ${tip.height}, ${summary}`;
  const unexecuted = stateHeight && stateHeight > GENESIS_HEIGHT ? stateHeight : tip.height;
  return (
    `ok: checked genesis and blocks ${tip.firstHeight} to ${tip.height}, ${summary}. This peer ` +
    `started from a snapshot, so blocks 2 to ${tip.firstHeight - 1} are not stored, and blocks ` +
    `${tip.firstHeight} to ${unexecuted} could not be executed`
  );
}

function print(stream: NodeJS.WriteStream, line: string): void {
  stream.write(`${line.replace(/\p{Cc}+/gu, ' ')}\n`);
}
