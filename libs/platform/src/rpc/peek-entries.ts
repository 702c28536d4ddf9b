import type { LiveStateService } from '@iroha-ts/contracts';
import type { CallOptions, RpcClient } from './clients.js';

interface EncodedTable<Value> {
  readonly id: number;
  decode(bytes: Uint8Array): Value;
}

/** The executor's newest values, one for each key, in order. */
export async function peekEntries<Value>(
  executor: RpcClient<typeof LiveStateService>,
  table: EncodedTable<Value>,
  wanted: readonly string[],
  { keysPerCall, ...call }: CallOptions & { readonly keysPerCall: number },
): Promise<(Value | undefined)[]> {
  const found: (Value | undefined)[] = [];
  for (let start = 0; start < wanted.length; start += keysPerCall) {
    const keys = wanted.slice(start, start + keysPerCall).map((key) => ({ table: table.id, key }));
    const { values } = await executor.peekEntries({ keys }, call);
    for (const value of values) found.push(value.length > 0 ? table.decode(value) : undefined);
  }
  return found;
}
