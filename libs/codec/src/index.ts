export * from './adapters.js';
export { fromBase32, toBase32 } from './base32.js';
export { fromBase64, toBase64 } from './base64.js';
export { compareBytes, concatBytes, equalBytes } from './bytes.js';
export * from './composites.js';
export { CodecError, type CodecErrorCode, CodedError, quote, withPath } from './errors.js';
export { fromHex, hexInto, toHex, toUpperHex } from './hex.js';
export { fromJson, parseJson } from './json/decoder.js';
export { stringifyJson, toJson } from './json/encoder.js';
export { parseJsonFile, parseJsonValue } from './json/parser.js';
export { printJson, type PrintOptions } from './json/printer.js';
export { jsonSchema, SchemaCollection } from './json/schema.js';
export {
  expectObject,
  expectString,
  isJsonObject,
  type JsonContext,
  JsonNumber,
  type JsonObject,
  type JsonValue,
  MAX_JSON_DEPTH,
  unexpectedJson,
} from './json/value.js';
export { crc64 } from './norito/crc64.js';
export { decodeNorito } from './norito/decoder.js';
export { encodeNorito } from './norito/encoder.js';
export { defineFrame, type Frame } from './norito/frame.js';
export { FRAME_HEADER_BYTES, schemaHash, startsLikeFrame } from './norito/frame-header.js';
export type { Layout } from './norito/reader.js';
export { numberHint, separatedTomlNumber, wholeNumberHint, withHint } from './number-hint.js';
export * from './primitives.js';
export {
  checkLimit,
  MAX_FRAME_NESTING,
  MAX_NESTING,
  MAX_U64,
  unsupportedFeature,
} from './rules.js';
export { decodeScale, type ScaleLimits } from './scale/decoder.js';
export { encodeScale } from './scale/encoder.js';
export { closestWord, didYouMean } from './suggestion.js';
export { decodeText } from './text-file.js';
export {
  type AnyType,
  type Comparator,
  type Infer,
  type JsonForm,
  type Shape,
  Type,
} from './type.js';
export { u128 } from './u128.js';
export { compareUtf8, decodeUtf8, encodeUtf8, utf8Length } from './utf8.js';
