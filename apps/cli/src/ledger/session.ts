import { Client, requireApplied, ToriiError, type TransactionStatus } from '@iroha-ts/client';
import { decodeText, fromJson, parseJsonValue, type Type } from '@iroha-ts/codec';
import { parsePublicKey } from '@iroha-ts/crypto';
import {
  type AccountId,
  accountIdOf,
  type DomainId,
  formatAccountId,
  type Instruction,
  Metadata,
  parseAccountId,
  type Transaction,
} from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { inform, oneLine, print } from '../terminal/output.js';
import { readClientConfig } from './client-config.js';

const SLOW_WRITE_MS = 3000;

export function statusLine({ hash, kind, block_height, rejection }: TransactionStatus): string {
  const place = block_height === undefined ? '' : ` in block ${block_height}`;
  return `${hash} ${kind}${place}${rejection ? `: ${oneLine(rejection.message)}` : ''}`;
}

/** What every ledger command needs: the configured client, and the global options. */
export class Session {
  private constructor(
    readonly client: Client,
    private readonly homeDomain: DomainId | undefined,
    private readonly options: GlobalOptions,
  ) {}

  static async open(options: GlobalOptions): Promise<Session> {
    const config = await readClientConfig(options.config);
    return new Session(
      reading('torii_url', () => new Client(config.client)),
      config.domain,
      options,
    );
  }

  /** An account by its address or its public key. Left out, it is the configured account. */
  account(flag: string, text: string | undefined): AccountId {
    if (text === undefined) return this.client.account;
    return reading(flag, () =>
      /^\s*(\w+:)?[\da-f]{60,}\s*$/i.test(text)
        ? accountIdOf(parsePublicKey(text))
        : parseAccountId(text, this.client.context.chainDiscriminant),
    );
  }

  configuredDomain(): DomainId {
    if (this.homeDomain !== undefined) return this.homeDomain;
    throw new CliError('bad_argument', 'give --domain a value, or set account.domain');
  }

  address(account: AccountId): string {
    return formatAccountId(account, this.client.context.chainDiscriminant);
  }

  /** `source` names the bytes in an error. */
  parseJson<T>(type: Type<T>, bytes: Uint8Array, source: string): T {
    const { context } = this.client;
    return reading(source, () => fromJson(type, parseJsonValue(decodeText(bytes)), context));
  }

  print(value: unknown, lines: readonly string[]): void {
    print(this.options.outputFormat ?? 'json', value, lines);
  }

  /** Prints the final status, and fails unless it is Applied. */
  async write(
    instruction: Instruction,
    extra: Readonly<Record<string, string>> = {},
  ): Promise<void> {
    const file = this.options.metadata;
    const metadata =
      file === undefined ? undefined : this.parseJson(Metadata, await readInputFile(file), file);
    const transaction = this.client.sign([instruction], { metadata });
    const status = await this.submit(transaction);
    const extraLines = Object.entries(extra).map(([name, value]) => `${name}: ${value}`);
    this.print({ ...status, ...extra }, [statusLine(status), ...extraLines]);
    requireApplied(status);
  }

  private async submit(transaction: Transaction): Promise<TransactionStatus> {
    // Someone who gives up on a slow write needs its hash, since it may be applied all the same.
    const notice = setTimeout(() => {
      if (process.stderr.isTTY) inform(`Still waiting for Torii about ${transaction.hash}...`);
    }, SLOW_WRITE_MS);
    try {
      return await this.client.submitAndWait(transaction);
    } catch (error) {
      if (!(error instanceof ToriiError)) throw error;
      const message = `Torii refused the transaction: ${error.message} (${error.code})`;
      throw new CliError('not_applied', message);
    } finally {
      clearTimeout(notice);
    }
  }
}
