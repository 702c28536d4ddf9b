import type { StateProof } from '@iroha-ts/crypto';
import { MAX_PROVEN_BYTES, MAX_PROVEN_READS, type ReadEntry } from '@iroha-ts/model';
import type { CommittedState } from '../state/committed-state.js';
import { Overlay } from '../state/overlay.js';
import { Rows, type Undo } from '../state/rows.js';
import type { Table } from '../state/table.js';
import { tables } from '../state/tables.js';

export class ProofLimitError extends Error {}

type Prover = (
  table: Table<unknown>,
  key: string,
) => { value: Uint8Array | null; proof: StateProof };

/** Every call reads these, and they are large. A contract's address already fixes its code. */
const UNTRACED: readonly Table<unknown>[] = [tables.code, tables.parameters];

class TracingRows extends Rows<unknown> {
  readonly asked = new Set<string>();

  override get(key: string): unknown {
    this.asked.add(key);
    return super.get(key);
  }
}

/** Notes which entries a view looks up by key. A look-up in an index leaves no trace. */
export class TracingOverlay extends Overlay {
  private readonly traced = new Map<Table<unknown>, TracingRows>();

  proveReads(prove: Prover): ReadEntry[] {
    const reads = [...this.traced].flatMap(([table, { asked }]) =>
      Array.from(asked, (key) => ({ table, key })),
    );
    if (reads.length > MAX_PROVEN_READS) {
      throw new ProofLimitError(
        `a proof covers at most ${MAX_PROVEN_READS} entries, and the view read ${reads.length}`,
      );
    }
    let bytes = 0;
    return reads.map(({ table, key }) => {
      const { value, proof: path } = prove(table, key);
      bytes += key.length + (value?.length ?? 0);
      if (bytes <= MAX_PROVEN_BYTES) return { table: table.id, key, value, path };
      throw new ProofLimitError(
        `a proof covers at most ${MAX_PROVEN_BYTES} bytes of entries, and the view read more`,
      );
    });
  }

  protected override open(
    table: Table<unknown>,
    state: CommittedState,
    journal: Undo[],
  ): Rows<unknown> {
    if (UNTRACED.includes(table)) return super.open(table, state, journal);
    const rows = new TracingRows(table, state, journal);
    this.traced.set(table, rows);
    return rows;
  }
}
