/** An equal model value whose bytes are copies. A view would keep its whole block alive. */
export function withOwnBytes<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value as unknown as Uint8Array) as Value;
  if (Array.isArray(value)) return value.map(withOwnBytes) as Value;
  // The model's maps and sets hold only text.
  if (Symbol.iterator in value) return value;
  const fields = Object.entries<unknown>(value as Record<string, unknown>);
  return Object.fromEntries(fields.map(([key, part]) => [key, withOwnBytes(part)])) as Value;
}
