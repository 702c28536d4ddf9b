export { fromBase64, toBase64 } from './base64.js';
export { compareBytes, concatBytes, equalBytes } from './bytes.js';
export { CodecError, type CodecErrorCode, CodedError, quote, withPath } from './errors.js';
export { fromHex, hexInto, toHex, toUpperHex } from './hex.js';
export { decodeText } from './text-file.js';
export { compareUtf8, decodeUtf8, encodeUtf8, utf8Length } from './utf8.js';
