import { CodedError } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { Ledger } from '@iroha-ts/ledger';
import { BlockCommitFrame } from '@iroha-ts/model';
import type { Database } from '@iroha-ts/platform';
import type { Halt } from './halt.js';
import { READ_SNAPSHOT, readEntries, readStoredTip } from './state-store.js';

/** Loads the stored state from one snapshot, and halts unless it has the root that was certified. */
export async function restoreLedger(
  database: Database,
  halt: Halt,
  signal: AbortSignal,
): Promise<Ledger> {
  try {
    const finish = await database.retry((sql) =>
      sql.begin(READ_SNAPSHOT, async (tx) => {
        const tip = await readStoredTip(tx);
        if (!tip) return () => Ledger.empty(nativeCrypto);
        const restorer = Ledger.restore(nativeCrypto);
        for await (const entries of readEntries(tx)) {
          signal.throwIfAborted();
          restorer.add(entries);
        }
        // Hashing a large state takes a while, so it happens after the snapshot is released.
        return () => restorer.finish(BlockCommitFrame.decode(tip.commit));
      }),
    );
    return finish();
  } catch (error) {
    if (signal.aborted || !(error instanceof CodedError)) throw error;
    throw halt.because(
      'state_corrupt',
      `the state in Postgres cannot be restored (${error.message}); stop the executor ` +
        'and drop the schema executor, and it will rebuild the state if Kura keeps every block',
    );
  }
}
