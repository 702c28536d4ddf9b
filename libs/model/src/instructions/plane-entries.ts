import type { AnyType, BoxEntry, Infer } from '@iroha-ts/codec';
import type { Plane } from '../records/service-key.js';

/** A plane's part of the instruction registry. Each wire id is made from the instruction's name. */
export function planeInstructions<Bodies extends Record<string, AnyType>>(
  plane: Plane,
  bodies: Bodies,
): { readonly [Name in keyof Bodies]: BoxEntry<Infer<Bodies[Name]>> } {
  const entries = Object.entries(bodies).map(([name, type]): [string, BoxEntry] => {
    const words = name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`).slice(1);
    return [name, { id: `iroha_ts.v1.${plane}.${words}`, typeName: `iroha_ts::v1::${name}`, type }];
  });
  return Object.fromEntries(entries) as ReturnType<typeof planeInstructions<Bodies>>;
}
