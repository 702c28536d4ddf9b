import { randomBytes } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';

export interface Ceiling {
  readonly cores: number;
  readonly validators: number;
  readonly verification_us: number;
  /** What these cores could commit if each validator did nothing but verify each signature. */
  readonly transfers_per_second: number;
}

const ROUNDS = 9;
const VERIFICATIONS_PER_ROUND = 500;

/** Times the validators' own verifier. CPU time and the median keep other load out of it. */
export function measureCeiling(validators: number): Ceiling {
  const signer = nativeCrypto.signer(generatePrivateKey('ed25519'));
  const message = randomBytes(32);
  const signature = signer.sign(message);
  const rounds = Array.from({ length: ROUNDS }, () => {
    const before = process.cpuUsage();
    for (let count = 0; count < VERIFICATIONS_PER_ROUND; count++) {
      if (!nativeCrypto.verify(signer.publicKey, message, signature)) {
        throw new Error('the verifier refused a sound signature');
      }
    }
    const { user, system } = process.cpuUsage(before);
    return (user + system) / VERIFICATIONS_PER_ROUND;
  });
  const microseconds = rounds.sort((a, b) => a - b)[ROUNDS >> 1] ?? NaN;
  const cores = availableParallelism();
  return {
    cores,
    validators,
    verification_us: microseconds,
    transfers_per_second: (cores * 1e6) / (validators * microseconds),
  };
}
