import { type HashAlgorithm, parseAlgorithm, parsePublicKey } from '@iroha-ts/crypto';
import {
  formatManifest,
  generateManifest,
  type GenesisManifest,
  parseManifest,
  TEST_GENESIS_KEY,
} from '@iroha-ts/genesis';
import { reading } from '../terminal/cli-error.js';
import { inform } from '../terminal/output.js';
import { type NposFlags, nposOf } from './npos-flags.js';

export interface GenerateFlags extends NposFlags {
  readonly genesisPublicKey?: string;
  readonly executor?: string;
  readonly ivmDir?: string;
  readonly chainId?: string;
  readonly chainDiscriminant?: number;
  readonly access?: GenesisManifest['access'];
  readonly defaultHash?: HashAlgorithm;
  readonly allowedSigning?: readonly string[];
  readonly allowedCurveId?: readonly number[];
  readonly sm2DistidDefault?: string;
}

export function generate(template: 'default' | 'empty', flags: GenerateFlags): void {
  const { genesisPublicKey: keyText = TEST_GENESIS_KEY.publicKey, allowedSigning = [] } = flags;
  const genesisPublicKey = reading('--genesis-public-key', () => parsePublicKey(keyText));
  const manifest = generateManifest({
    template,
    genesisPublicKey,
    chain: flags.chainId?.trim(),
    chainDiscriminant: flags.chainDiscriminant,
    access: flags.access,
    npos: nposOf(template, flags),
    crypto: {
      default_hash: flags.defaultHash,
      allowed_signing: reading('--allowed-signing', () => allowedSigning.map(parseAlgorithm)),
      allowed_curve_ids: flags.allowedCurveId,
      sm2_distid_default: flags.sm2DistidDefault,
    },
  });
  const text = formatManifest({ ...manifest, ivm_dir: flags.ivmDir }, flags.executor);
  // Read back, so that a value past a limit is refused now and not at signing. The executor
  // is looked for then, beside wherever the manifest is saved.
  parseManifest(Buffer.from(text), () => new Uint8Array());
  process.stdout.write(text);
  if (template === 'default' && genesisPublicKey !== TEST_GENESIS_KEY.publicKey) {
    inform(
      "This template gives every permission to a public test key. Start a real chain from 'empty'.",
    );
  }
}
