import {
  checkLimit,
  CodecError,
  concatBytes,
  decodeScale,
  encodeScale,
  encodeUtf8,
  type JsonContext,
  utf8Length,
} from '@iroha-ts/codec';
import { type CryptoSuite, hashToBytes } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import * as v2 from '../wire/index.js';
import { translateAccountId, within } from './ids.js';
import { translateInstructions } from './instructions.js';
import { Translation } from './translation.js';
import { translateInteger, translateMetadata, wasmRefusal } from './values.js';

/** Instructions, metadata entries and tokens together. It bounds the work before any signature. */
const TRANSACTION_LIMITS = { maxElements: 32_768 } as const;

/** A native payload starts with a length below 2^32, and so never with this text. */
const DIGEST_TAG = encodeUtf8('iroha_ts::v1::Iroha2Payload');

/** The body of Iroha 2's `/transaction`, behind its dialect byte. */
export function envelopeFromScaleBody(body: Uint8Array): model.TransactionEnvelope {
  return concatBytes(Uint8Array.of(model.IROHA2_DIALECT), body);
}

export function envelopeOfSigned(signed: v2.SignedTransaction): model.TransactionEnvelope {
  return envelopeFromScaleBody(encodeScale(v2.SignedTransaction, signed));
}

/** The transaction as it was signed, or undefined for an envelope of another dialect. */
export function signedOfEnvelope(
  envelope: model.TransactionEnvelope,
): v2.SignedTransaction | undefined {
  return envelope[0] === model.IROHA2_DIALECT ? open(envelope) : undefined;
}

function open(envelope: model.TransactionEnvelope): v2.SignedTransaction {
  checkLimit(envelope.length, model.MAX_TRANSACTION_BYTES, 'bytes of transaction');
  return decodeScale(v2.SignedTransaction, envelope.subarray(1), TRANSACTION_LIMITS);
}

/** Services call `decodeTransaction` of `@iroha-ts/dialects`, which sends dialect 1 here. */
export function decodeIroha2Transaction(
  envelope: model.TransactionEnvelope,
  crypto: CryptoSuite,
  context: JsonContext,
): model.Transaction {
  const { signature, payload } = open(envelope);
  const translation = new Translation(context);
  return {
    envelope,
    payload: within('payload', () => translatePayload(payload, translation)),
    hash: model.transactionHash(envelope, crypto),
    payloadDigest: v2.hashBytes(concatBytes(DIGEST_TAG, payloadBytes(envelope, signature)), crypto),
    signature,
    multisigSignatures: null,
    namedDefinitions: translation.namedDefinitions,
    signatureRule,
  };
}

/** All that follows the dialect byte, the version byte, the signature's length and the signature. */
function payloadBytes(envelope: Uint8Array, { length }: Uint8Array): Uint8Array {
  const lengthBytes = length < 2 ** 6 ? 1 : length < 2 ** 14 ? 2 : 4;
  return envelope.subarray(2 + lengthBytes + length);
}

function signatureRule(
  { envelope, payload, signature }: model.Transaction,
  crypto: CryptoSuite,
): boolean {
  const key = model.signatoryOf(payload.authority);
  const message = hashToBytes(v2.hashBytes(payloadBytes(envelope, signature), crypto));
  return key !== undefined && v2.verifySignature(key, message, signature, crypto);
}

function translatePayload(
  payload: v2.TransactionPayload,
  translation: Translation,
): model.TransactionPayload {
  const { chain, instructions, time_to_live_ms: lifetime } = payload;
  checkLimit(utf8Length(chain), model.MAX_CHAIN_ID_BYTES, 'bytes of chain id');
  return {
    chain,
    authority: translateAccountId(payload.authority),
    creation_time_ms: within('creation_time_ms', () => translateInteger(payload.creation_time_ms)),
    executable: within('instructions', () => translateExecutable(instructions, translation)),
    // The chain caps every lifetime, so all the longer ones mean the same.
    time_to_live_ms: lifetime === null ? null : Math.min(Number(lifetime), Number.MAX_SAFE_INTEGER),
    nonce: payload.nonce,
    metadata: within('metadata', () => translateMetadata(payload.metadata)),
  };
}

function translateExecutable(
  { kind, value }: v2.Executable,
  translation: Translation,
): model.Executable {
  if (kind === 'Wasm') throw wasmRefusal('the transaction');
  if (value.length === 0) throw new CodecError('invalid_value', 'there is no instruction');
  return { kind, value: translateInstructions(value, translation) };
}

/** A dialect byte and then a SCALE list of instructions, as a multisig proposal carries them. */
export function decodeIroha2Instructions(
  encoded: Uint8Array,
  crypto: CryptoSuite,
  context: JsonContext,
): model.InstructionList {
  const bytes = encoded.subarray(1);
  const translation = new Translation(context);
  const list = decodeScale(v2.Instructions, bytes, TRANSACTION_LIMITS);
  checkLimit(list.length, model.MAX_PROPOSAL_INSTRUCTIONS, 'instructions');
  return {
    instructions: translateInstructions(list, translation),
    hash: v2.hashBytes(bytes, crypto),
    namedDefinitions: translation.namedDefinitions,
  };
}
