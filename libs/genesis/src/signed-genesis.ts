import { CodecError, concatBytes, startsLikeFrame } from '@iroha-ts/codec';
import { type CryptoSuite, type Hash, hashToBytes, type PublicKey } from '@iroha-ts/crypto';
import {
  type Block,
  blockHash,
  type ChainConstants,
  checkManifest,
  decodeTransaction,
  signatoryOf,
  type SignedGenesis,
  SignedGenesisFrame,
  verifyTransactionSignature,
} from '@iroha-ts/model';
import { GenesisError } from './genesis-error.js';

/** The file is this byte and then a SignedGenesis frame. */
const FILE_VERSION = 1;

export interface OpenedGenesis {
  readonly block: Block;
  readonly hash: Hash;
  readonly constants: ChainConstants;
}

export function encodeSignedGenesis(signed: SignedGenesis): Uint8Array {
  return concatBytes(Uint8Array.of(FILE_VERSION), SignedGenesisFrame.encode(signed));
}

/** Checks that the expected key signed the block and each transaction. It does not run them. */
export function openSignedGenesis(
  bytes: Uint8Array,
  expectedPublicKey: PublicKey,
  crypto: CryptoSuite,
): OpenedGenesis {
  const frame = bytes.subarray(1);
  if (!startsLikeFrame(frame)) {
    throw invalid('it is not the output of `kagami genesis sign`; a manifest must be signed first');
  }
  if (bytes[0] !== FILE_VERSION) {
    throw invalid(`it has version ${bytes[0] ?? 0}, and this release reads ${FILE_VERSION}`);
  }
  try {
    return verify(SignedGenesisFrame.decode(frame), expectedPublicKey, crypto);
  } catch (error) {
    throw error instanceof CodecError ? invalid(error.message) : error;
  }
}

function verify(signed: SignedGenesis, key: PublicKey, crypto: CryptoSuite): OpenedGenesis {
  const { header, body, signature } = signed;
  const [section] = body.sections;
  if (section?.kind !== 'Genesis') throw invalid('it has no Genesis section');
  const constants = section.value;
  if (constants.genesis_public_key !== key) {
    const reason = `the genesis block belongs to the key ${constants.genesis_public_key}, not to ${key}`;
    throw new GenesisError('wrong_genesis_key', '', reason);
  }
  const hasher = crypto.hashFunction(constants.default_hash);
  const hash = blockHash(hasher, header);
  if (!crypto.verify(key, hashToBytes(hash), signature)) throw invalid('its signature is wrong');

  const transaction_hashes = body.transactions.map((envelope, index) => {
    const transaction = decodeTransaction(envelope, crypto);
    const isOwn = signatoryOf(transaction.payload.authority) === key;
    if (isOwn && verifyTransactionSignature(transaction, crypto)) return transaction.hash;
    throw invalid(`transaction ${index} is not signed by the genesis key`);
  });
  const problem = checkManifest(hasher, { header, transaction_hashes, sections: body.sections });
  if (problem !== undefined) throw invalid(problem);
  return { block: { header, body }, hash, constants };
}

function invalid(reason: string): GenesisError {
  return new GenesisError('invalid_genesis', '', `invalid signed genesis: ${reason}`);
}
