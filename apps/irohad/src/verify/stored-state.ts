import { CodedError, equalBytes } from '@iroha-ts/codec';
import { hashToBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { READ_SNAPSHOT, readEntries, readStoredTip } from '@iroha-ts/executor';
import { Ledger } from '@iroha-ts/ledger';
import { BlockCommitFrame, type ChainContext, ChainContextFrame } from '@iroha-ts/model';
import type { Sql } from 'postgres';

/** The executor's stored state, rebuilt. Whether it is the chain's is for the caller to find. */
export type StoredState =
  | { readonly height: number; readonly ledger: Ledger; readonly context: ChainContext }
  | { readonly height: number; readonly problem: string };

/** Reads in one transaction, so the executor may be running. Undefined before genesis. */
export function loadStoredState(sql: Sql): Promise<StoredState | undefined> {
  return sql.begin(READ_SNAPSHOT, async (tx): Promise<StoredState | undefined> => {
    const tip = await readStoredTip(tx);
    if (!tip) return undefined;
    const { height } = tip;
    try {
      const loader = Ledger.restore(nativeCrypto);
      for await (const entries of readEntries(tx)) loader.add(entries);
      const ledger = loader.finish(BlockCommitFrame.decode(tip.commit));
      const { context } = ledger;
      const isConsistent =
        context?.height === height + 1 &&
        equalBytes(tip.blockHash, hashToBytes(context.prev_block_hash)) &&
        equalBytes(tip.context, ChainContextFrame.encode(context));
      if (isConsistent) return { height, ledger, context };
      return { height, problem: 'the row in executor.tip does not describe the entries' };
    } catch (error) {
      if (!(error instanceof CodedError)) throw error;
      return { height, problem: error.message };
    }
  });
}
