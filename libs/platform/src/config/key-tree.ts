import { z } from 'zod';
import { PEER_KEYS } from './sections.js';

/** What a schema says about one key, or about a section and the keys in it. */
export interface KeyNode {
  /** The JSON Schema type; absent for a key that another service reads. */
  readonly type?: string;
  readonly role?: 'secret' | 'path';
  readonly keys?: ReadonlyMap<string, KeyNode>;
  /** Whether keys that are not listed may belong to another service. */
  readonly open?: boolean;
}

interface JsonSchema {
  readonly type?: string;
  readonly role?: 'secret' | 'path';
  readonly properties?: Record<string, JsonSchema>;
  readonly additionalProperties?: unknown;
}

export const FILE_SUFFIX = '_file';

/** The keys that a service's schema reads, beside the top-level keys of the other services. */
export function keyTreeOf(schema: z.ZodType): KeyNode {
  const own = nodeOf(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as JsonSchema);
  const others = PEER_KEYS.map((key): [string, KeyNode] => [key, {}]);
  return { type: 'object', keys: new Map([...others, ...(own.keys ?? [])]) };
}

function nodeOf({ type, role, properties, additionalProperties }: JsonSchema): KeyNode {
  if (!properties) return { type, role };
  const keys = new Map<string, KeyNode>();
  for (const [key, property] of Object.entries(properties)) {
    keys.set(key, nodeOf(property));
    if (property.role === 'secret') keys.set(key + FILE_SUFFIX, { type: 'string', role: 'path' });
  }
  return { type, keys, open: additionalProperties !== false };
}

/** The path of every key under a node, sections included. */
export function pathsUnder(node: KeyNode): string[][] {
  return [...(node.keys ?? [])].flatMap(([key, child]) => [
    [key],
    ...pathsUnder(child).map((path) => [key, ...path]),
  ]);
}
