import { writeFileSync } from 'node:fs';
import * as codec from '@iroha-ts/codec';
import { v2 } from '@iroha-ts/iroha2';
import * as model from '@iroha-ts/model';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile, readStandardInput } from '../terminal/input-file.js';

export type BinaryFormat = 'scale' | 'norito';

export interface CodecFlags {
  readonly type: string;
  readonly input?: string;
  readonly output?: string;
  readonly hex?: boolean;
  readonly chainDiscriminant?: number;
}

interface Converter {
  readonly type: codec.AnyType;
  readonly encode: (value: unknown) => Uint8Array;
  readonly decode: (bytes: Uint8Array) => unknown;
}

function scaleConverters(): [string, Converter][] {
  return Array.from(v2.catalog().types, ([name, type]) => [
    name,
    {
      type,
      encode: (value) => codec.encodeScale(type, value),
      decode: (bytes) => codec.decodeScale(type, bytes),
    },
  ]);
}

/** Every type that the model exports. One that has a frame is written in it, and read either way. */
function noritoConverters(): [string, Converter][] {
  const exported: Readonly<Record<string, unknown>> = { ...model };
  return Object.entries(exported).flatMap(([name, declared]): [string, Converter][] => {
    if (!(declared instanceof codec.Type)) return [];
    const type: codec.AnyType = declared;
    const frame = exported[`${name}Frame`] as codec.Frame<unknown> | undefined;
    const converter: Converter = {
      type,
      encode: frame?.encode ?? ((value) => codec.encodeNorito(type, value)),
      decode: (bytes) =>
        frame && codec.startsLikeFrame(bytes)
          ? frame.decode(bytes)
          : codec.decodeNorito(type, bytes),
    };
    return [[name.replace(/Type$/, ''), converter]];
  });
}

function converters(format: BinaryFormat): [string, Converter][] {
  return format === 'scale' ? scaleConverters() : noritoConverters();
}

function converterOf(format: BinaryFormat, typeName: string): Converter {
  const plain = (name: string): string => name.replace(/\s/g, '').toLowerCase();
  const all = converters(format);
  const found =
    all.find(([name]) => name === typeName) ??
    all.find(([name]) => plain(name) === plain(typeName));
  if (found !== undefined) return found[1];
  const message = `--type: there is no type ${codec.quote(typeName)}; see kagami codec list-types ${format}`;
  throw new CliError('bad_argument', message);
}

export function listTypes(format: BinaryFormat): void {
  const names = converters(format).map(([name]) => name);
  process.stdout.write(`${names.sort(codec.compareUtf8).join('\n')}\n`);
}

async function convert(
  { input, output, chainDiscriminant = model.DEFAULT_CHAIN_DISCRIMINANT }: CodecFlags,
  conversion: (content: Uint8Array, context: codec.JsonContext) => Uint8Array | string,
): Promise<void> {
  const content = await (input === undefined ? readStandardInput() : readInputFile(input));
  const result = reading(input ?? 'standard input', () =>
    conversion(content, { chainDiscriminant }),
  );
  if (output === undefined) process.stdout.write(result);
  else reading('--output', () => writeFileSync(output, result));
}

export async function toJson(format: BinaryFormat, flags: CodecFlags): Promise<void> {
  const { type, decode } = converterOf(format, flags.type);
  await convert(flags, (content, context) => {
    const bytes = flags.hex
      ? codec.fromHex(codec.decodeText(content).replace(/\s/g, '').replace(/^0x/i, ''))
      : content;
    return `${codec.stringifyJson(type, decode(bytes), context, { indent: 2 })}\n`;
  });
}

export async function fromJson(format: BinaryFormat, flags: CodecFlags): Promise<void> {
  const { type, encode } = converterOf(format, flags.type);
  if (flags.output === undefined && !flags.hex && process.stdout.isTTY) {
    const message = 'the result is binary; give --output or --hex, or redirect the output';
    throw new CliError('bad_argument', message);
  }
  await convert(flags, (content, context) => {
    const bytes = encode(codec.fromJson(type, codec.parseJsonFile(content), context));
    return flags.hex ? `${codec.toHex(bytes)}\n` : bytes;
  });
}
