import { type Client, ToriiError } from '@iroha-ts/client';
import type { Transaction } from '@iroha-ts/model';
import { CliError } from '../terminal/cli-error.js';

/** Fails with the reason if a dry run rejects the transaction. */
export async function requireAcceptable(client: Client, transaction: Transaction): Promise<void> {
  const rejection = await client.dryRun(transaction).then(
    (reply) => reply.rejection,
    (error: unknown) => {
      // A peer may decline to rehearse. The real transactions then give the answer.
      if (error instanceof ToriiError) return null;
      throw error;
    },
  );
  if (rejection) throw new CliError('not_applied', `${rejection.message} (${rejection.code})`);
}
