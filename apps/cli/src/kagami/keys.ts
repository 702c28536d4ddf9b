import { encodeUtf8, printJson, toHex } from '@iroha-ts/codec';
import {
  formatPrivateKey,
  generatePrivateKey,
  parseAlgorithm,
  parsePrivateKeyOf,
  type PrivateKey,
  privateKeyFromSeed,
  type PublicKey,
} from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { distidOf } from '../crypto/distid.js';
import { protectStandardOutput, writeSecretFile } from '../crypto/secret-file.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { print, table } from '../terminal/output.js';

export interface KeyFlags {
  readonly algorithm?: string;
  readonly distid?: string;
  readonly seed?: string;
  readonly privateKey?: string;
  /** Set when `privateKey` was read from this file. */
  readonly privateKeyFile?: string;
}

export interface KeysFlags extends KeyFlags {
  readonly pop?: boolean;
  readonly json?: boolean;
  readonly compact?: boolean;
  readonly outFile?: string;
}

/** The key that the flags name, or a new one. */
export function keyFromFlags(flags: KeyFlags, publicKey?: PublicKey): PrivateKey {
  const { seed, privateKey } = flags;
  const algorithm = reading('--algorithm', () => parseAlgorithm(flags.algorithm ?? 'ed25519'));
  if (privateKey !== undefined) {
    const source = flags.privateKeyFile === undefined ? '--private-key' : '--private-key-file';
    const key = reading(source, () => parsePrivateKeyOf(publicKey, privateKey));
    if (flags.algorithm === undefined || key.algorithm === algorithm) return key;
    throw new CliError('bad_argument', `${source} is ${key.algorithm}, not ${algorithm}`);
  }
  if (seed === '') throw new CliError('bad_argument', '--seed is empty');
  if (flags.distid !== undefined && algorithm !== 'sm2') {
    throw new CliError('bad_argument', '--distid needs --algorithm sm2');
  }
  const id = distidOf(flags);
  return reading('--algorithm', () =>
    seed === undefined
      ? generatePrivateKey(algorithm, id)
      : privateKeyFromSeed(algorithm, encodeUtf8(seed), id),
  );
}

export function keys(flags: KeysFlags): void {
  const key = keyFromFlags(flags);
  if (flags.pop && key.algorithm !== 'bls_normal') {
    throw new CliError('bad_argument', '--pop needs --algorithm bls_normal');
  }
  const publicKey = nativeCrypto.signer(key).publicKey;
  const privateKey = formatPrivateKey(key);
  const pop = flags.pop ? toHex(nativeCrypto.bls.provePossession(key)) : undefined;
  const pair = {
    algorithm: key.algorithm,
    public_key: publicKey,
    private_key: privateKey,
    pop_hex: pop,
  };
  const { outFile } = flags;
  if (outFile === undefined) protectStandardOutput();
  else
    writeSecretFile(
      outFile,
      `${printJson(pair, { indent: 2 })}
`,
    );

  const shown = outFile === undefined ? pair : { ...pair, private_key: undefined };
  const rows = [
    ['Public key (multihash):', shown.public_key],
    ['Private key (multihash):', shown.private_key],
    ['Proof of possession (hex):', shown.pop_hex],
  ].filter((row): row is [string, string] => row[1] !== undefined);
  const lines = flags.compact ? rows.map(([, value]) => value) : table(rows);
  print(flags.json ? 'json' : 'text', shown, lines);
}
