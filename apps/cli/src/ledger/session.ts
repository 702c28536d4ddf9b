import { Client, ClientError } from '@iroha-ts/client';
import {
  CodecError,
  fromJson,
  type JsonContext,
  type JsonObject,
  type JsonValue,
  parseJsonFile,
  toJson,
  type Type,
  vec,
} from '@iroha-ts/codec';
import {
  type AccountAlias,
  AccountId,
  formatAccountId,
  Instruction,
  type Metadata,
} from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { pointedAt } from '../sorafs/connection.js';
import { CliError, messageOf, reading } from '../terminal/cli-error.js';
import { readInputFile, readStandardInput } from '../terminal/input-file.js';
import { print, rowsOf, table } from '../terminal/output.js';
import { streams } from '../terminal/streams.js';
import { type ClientConfig, readClientConfig } from './client-config.js';
import { readMetadata } from './metadata-file.js';
import { Names } from './names.js';

export const Instructions = vec(Instruction);

export interface SessionOptions extends GlobalOptions {
  /** What the command would otherwise read from standard input. */
  readonly json?: string;
  readonly gasLimit?: number;
  /** Replaces the configured peer. */
  readonly toriiUrl?: string;
}

async function blaming<T>(source: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    // That Torii is out of reach is no fault of the flag.
    if (error instanceof ClientError) throw error;
    throw new CliError('bad_argument', `${source}: ${messageOf(error)}`);
  }
}

/** What every ledger command needs: the configured client, and ways to read and print values. */
export class Session {
  readonly context: JsonContext;
  /** The instructions that `--input` brought. */
  earlier: readonly Instruction[] = [];
  private readonly names: Names;
  private attached?: Promise<Metadata>;

  private constructor(
    readonly client: Client,
    readonly config: ClientConfig,
    readonly options: SessionOptions,
  ) {
    this.context = client.context;
    this.names = new Names(client);
  }

  static async open(options: SessionOptions): Promise<Session> {
    const stated = await readClientConfig(options.config);
    const config = { ...stated, client: pointedAt(stated.client, options.toriiUrl) };
    const source = options.toriiUrl === undefined ? 'torii_url' : '--torii-url';
    const client = reading(source, () => new Client(config.client));
    const session = new Session(client, config, options);
    if (options.input) {
      session.earlier = await session.readPiped('the instructions for --input', Instructions);
      session.names.learn(session.earlier);
    }
    return session;
  }

  /** Reads a flag's text or a JSON tree, in which names may stand for addresses. */
  read<T>(source: string, type: Type<T>, json: JsonValue): Promise<T> {
    return blaming(source, async () =>
      fromJson(type, await this.names.resolve(type, json), this.context),
    );
  }

  label(flag: string, text: string): Promise<AccountAlias> {
    return blaming(flag, () => this.names.label(text));
  }

  /** Null if the flag was left out. */
  async optional<T>(flag: string, type: Type<T>, json: JsonValue | undefined): Promise<T | null> {
    return json === undefined ? null : this.read(flag, type, json);
  }

  /** Reads a record whose fields are flags of the same names, so that a complaint names one. */
  readFlags<T>(type: Type<T>, fields: Partial<JsonObject>): T {
    try {
      return fromJson(type, fields, this.context);
    } catch (error) {
      if (!(error instanceof CodecError)) throw error;
      throw new CliError('bad_argument', `--${error.path.replaceAll('_', '-')}: ${error.reason}`);
    }
  }

  async readJson<T>(source: string, type: Type<T>, text: string | Uint8Array): Promise<T> {
    const json = reading(source, () => parseJsonFile(text));
    return this.read(source, type, json);
  }

  async readFile<T>(path: string, type: Type<T>): Promise<T> {
    return this.readJson(path, type, await readInputFile(path));
  }

  /** The command's own JSON: that of `--json`, or else standard input. */
  async readInput<T>(what: string, type: Type<T>): Promise<T> {
    const { json, input } = this.options;
    if (json !== undefined) return this.readJson('--json', type, json);
    if (!input) return this.readPiped(what, type);
    throw new CliError('bad_argument', `--input takes standard input, so give ${what} in --json`);
  }

  async readPiped<T>(what: string, type: Type<T>): Promise<T> {
    const bytes = streams().stdin.isTTY ? undefined : await readStandardInput();
    if (bytes?.length) return this.readJson('standard input', type, bytes);
    throw new CliError('bad_argument', `pipe in ${what} as JSON; --help has an example`);
  }

  /** That of `--metadata`. It is read once, since it may come from a pipe. */
  metadata(): Promise<Metadata> {
    return (this.attached ??= readMetadata(this.options, this.context));
  }

  /** The account that the command acts for. */
  async authority(): Promise<AccountId> {
    return (await this.optional('--as', AccountId, this.options.as)) ?? this.client.account;
  }

  /** Left out, it is the account that the command acts for. */
  async account(flag: string, text: string | undefined): Promise<AccountId> {
    return (await this.optional(flag, AccountId, text)) ?? this.authority();
  }

  address(account: AccountId): string {
    return formatAccountId(account, this.context.chainDiscriminant);
  }

  toJson<T>(type: Type<T>, value: T): JsonValue {
    return toJson(type, value, this.context);
  }

  /** Without `lines`, the text form has a row for each plain value. */
  print(value: unknown, lines?: readonly string[]): void {
    const format = this.options.outputFormat ?? 'json';
    print(format, value, lines ?? (format === 'json' ? [] : table(rowsOf(value))));
  }
}
