import { fromJson, type Type, unitEnum, withText } from '@iroha-ts/codec';

/** One of a few names, as people type them: in any case, and with stray spaces. */
export function oneOf<const Name extends string>(names: readonly Name[]): Type<Name> {
  const exact = unitEnum(names);
  return withText(exact, {
    parse: (text, context) =>
      names.find((name) => name.toLowerCase() === text.trim().toLowerCase()) ??
      fromJson(exact, text, context),
    format: (name) => name,
    schema: { enum: names },
  });
}
