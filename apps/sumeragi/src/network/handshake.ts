import { randomBytes } from 'node:crypto';
import {
  bytes,
  concatBytes,
  encodeNorito,
  encodeUtf8,
  quote,
  string,
  struct,
  toHex,
  u32,
} from '@iroha-ts/codec';
import type { Hello } from '@iroha-ts/contracts';
import { type Hash, hashToBytes, type PublicKey, type Signer } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import type { FrameStream } from './frame-stream.js';
import { PeerFault } from './peer-fault.js';
import { PROTOCOL_VERSION } from './peer-message.js';

// Both peer keys sign both hellos and the fingerprint of the listener's TLS certificate. A relay
// must show the dialler a certificate of its own, so the two sides would sign different things.

export interface LinkIdentity {
  readonly chain: string;
  readonly genesisHash: Hash;
  readonly signer: Signer;
}

/** The other side proved its key, and is on another chain, genesis or protocol. */
export class NetworkMismatch extends PeerFault {
  constructor(
    readonly subject: 'protocol' | 'chain' | 'genesis',
    theirs: string,
    ours: string,
  ) {
    super('wrong_network', `its ${subject} is ${theirs}, and this peer's is ${ours}`);
  }
}

const HANDSHAKE_TIMEOUT_MS = 10_000;
const NONCE_BYTES = 32;
const MAX_HELLO_TEXT = 1024;

const Greeting = struct({
  protocolVersion: u32,
  chain: string,
  genesisHash: bytes,
  publicKey: string,
  nonce: bytes,
});
const Transcript = struct({ dialler: Greeting, listener: Greeting, certificate: bytes });

/** Resolves once the listener has proved that it holds `expected`, and has been sent our proof. */
export function greetListener(
  stream: FrameStream,
  identity: LinkIdentity,
  expected: PublicKey,
  certificate: Uint8Array,
): Promise<void> {
  return withDeadline(stream, async () => {
    const dialler = helloOf(identity);
    stream.write({ $case: 'hello', value: dialler });
    const listener = await readHello(stream);
    if (listener.publicKey !== expected) {
      throw new PeerFault('stranger', `the address answers as ${quote(listener.publicKey)}`);
    }
    const transcript = { dialler, listener, certificate };
    await checkProof(stream, expected, proofMessage('listener', transcript));
    const mismatch = mismatchOf(listener, identity);
    if (mismatch) throw mismatch;
    const proof = identity.signer.sign(proofMessage('dialler', transcript));
    stream.write({ $case: 'proof', value: Buffer.from(proof) });
  });
}

export interface ListenerPolicy {
  admits(key: string): key is PublicKey;
  /** Whether there is time to spare for another handshake's signatures. */
  affordsProof(): boolean;
}

/** Resolves with the key that the dialler proved. */
export function greetDialler(
  stream: FrameStream,
  identity: LinkIdentity,
  certificate: Uint8Array,
  policy: ListenerPolicy,
): Promise<PublicKey> {
  return withDeadline(stream, async () => {
    const dialler = await readHello(stream);
    const key = dialler.publicKey;
    const listener = helloOf(identity);
    const transcript = { dialler, listener, certificate };
    const answer = (): void => {
      if (!policy.affordsProof()) throw new PeerFault('rate_limited', 'too many handshakes');
      const proof = identity.signer.sign(proofMessage('listener', transcript));
      stream.write({ $case: 'hello', value: listener });
      stream.write({ $case: 'proof', value: Buffer.from(proof) });
    };
    const mismatch = mismatchOf(dialler, identity);
    if (mismatch) {
      // Even a stranger learns this much, so that a peer with the wrong genesis can say so.
      answer();
      await stream.read().catch(() => undefined);
      throw mismatch;
    }
    if (!policy.admits(key)) {
      throw new PeerFault(
        'stranger',
        `${quote(key)} is not a registered peer or an allowed observer`,
      );
    }
    answer();
    await checkProof(stream, key, proofMessage('dialler', transcript));
    return key;
  });
}

async function withDeadline<T>(stream: FrameStream, steps: () => Promise<T>): Promise<T> {
  const timer = setTimeout(() => {
    stream.close(new PeerFault('handshake_timeout', `no handshake in ${HANDSHAKE_TIMEOUT_MS} ms`));
  }, HANDSHAKE_TIMEOUT_MS);
  try {
    return await steps();
  } finally {
    clearTimeout(timer);
  }
}

function helloOf({ chain, genesisHash, signer }: LinkIdentity): Hello {
  return {
    protocolVersion: PROTOCOL_VERSION,
    chain,
    genesisHash: Buffer.from(hashToBytes(genesisHash)),
    publicKey: signer.publicKey,
    nonce: randomBytes(NONCE_BYTES),
  };
}

async function readHello(stream: FrameStream): Promise<Hello> {
  const frame = await stream.read();
  if (frame.$case !== 'hello') throw new PeerFault('malformed', `${frame.$case} before the hello`);
  const { chain, genesisHash, publicKey, nonce } = frame.value;
  if (
    nonce.length !== NONCE_BYTES ||
    genesisHash.length !== 32 ||
    chain.length + publicKey.length > MAX_HELLO_TEXT
  ) {
    throw new PeerFault('malformed', 'a hello with a field of the wrong size');
  }
  return frame.value;
}

async function checkProof(stream: FrameStream, key: PublicKey, message: Uint8Array): Promise<void> {
  const frame = await stream.read();
  if (frame.$case !== 'proof' || !nativeCrypto.verify(key, message, frame.value)) {
    throw new PeerFault('bad_proof', `no proof of holding ${key} on this connection`);
  }
}

function proofMessage(
  role: 'dialler' | 'listener',
  transcript: { dialler: Hello; listener: Hello; certificate: Uint8Array },
): Uint8Array {
  const tag = encodeUtf8(`iroha_ts::v1::link::${role}\0`);
  return concatBytes(tag, encodeNorito(Transcript, transcript, 'compact'));
}

function mismatchOf(
  hello: Hello,
  { chain, genesisHash }: LinkIdentity,
): NetworkMismatch | undefined {
  if (hello.chain !== chain) return new NetworkMismatch('chain', quote(hello.chain), quote(chain));
  const theirs = toHex(hello.genesisHash);
  if (theirs !== genesisHash) return new NetworkMismatch('genesis', theirs, genesisHash);
  if (hello.protocolVersion === PROTOCOL_VERSION) return undefined;
  return new NetworkMismatch('protocol', String(hello.protocolVersion), String(PROTOCOL_VERSION));
}
