// A manifest names a program by its file, or holds it as {"base64": ...} and so needs no other file.
import {
  bytes,
  CodecError,
  fromJson,
  quote,
  struct,
  toJson,
  type Type,
  withBase64,
  withJson,
} from '@iroha-ts/codec';
import {
  DEFAULT_TRIGGER_GAS,
  GAS_LIMIT_KEY,
  type Instruction,
  jsonOf,
  registerTrigger,
  type TriggerOf,
  triggerOf,
} from '@iroha-ts/model';

/** Gives the bytes of a file. Its path is absolute, or relative to the manifest's folder. */
export type ProgramReader = (path: string) => Uint8Array;

const Inline = struct({ base64: withBase64(bytes) });

export function programSource(read?: ProgramReader, folder = '.'): Type<Uint8Array> {
  return withJson(bytes, {
    toJson: (base64, context) => toJson(Inline, { base64 }, context),
    fromJson(json, context) {
      if (typeof json !== 'string') return fromJson(Inline, json, context).base64;
      if (!read) {
        const reason = `no file can be read here, so write ${quote(json)} as {"base64": "<its bytes>"}`;
        throw new CodecError('invalid_value', reason);
      }
      try {
        return read(json.startsWith('/') ? json : `${folder}/${json}`);
      } catch (error) {
        throw new CodecError(
          'invalid_value',
          error instanceof Error ? error.message : 'unreadable',
        );
      }
    },
    schema: (schemaOf) => ({ anyOf: [{ type: 'string' }, schemaOf(Inline)] }),
  });
}

export type IvmTrigger = TriggerOf<Uint8Array>;

export function ivmTriggerType(read?: ProgramReader, folder?: string): Type<IvmTrigger> {
  return triggerOf(programSource(read, folder));
}

/** Iroha's manifests give their triggers no `gas_limit`. */
export function registrationOf({ id, action }: IvmTrigger): Instruction {
  const executable = { kind: 'Ivm', value: action.executable } as const;
  const metadata = new Map([[GAS_LIMIT_KEY, jsonOf(DEFAULT_TRIGGER_GAS)], ...action.metadata]);
  return registerTrigger(id, { ...action, instructions: executable, metadata });
}
