import type { PinPolicy } from '@iroha-ts/sorafs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { oneOf, wholeNumber } from '../terminal/program.js';

export const SUMMARY_OUT = ['--summary-out <file>', 'write the result here too'] as const;
export const CHUNK_PLAN = ['--chunk-plan <file>', 'must list the same chunks'] as const;
export const MANIFEST_FILE = ['--manifest <file>', 'as `manifest build` wrote it'] as const;

export function digest(text: string): string {
  const hex = text.trim().toLowerCase().replace(/^0x/, '');
  if (/^[0-9a-f]{64}$/.test(hex)) return hex;
  throw new InvalidArgumentError('Expected 64 hex digits.');
}

/** A flag of upstream's that has no meaning here. It is known only so that the refusal can say why. */
export function refused(flag: string, reason: string): Option {
  return new Option(`${flag} [value]`)
    .hideHelp()
    .preset('')
    .argParser(() => {
      // Commander would repeat the value, which may be a secret.
      throw new Error(`${flag} is not supported: ${reason}`);
    });
}

export function withKey(command: Command): Command {
  return command
    .option('--private-key-file <file>', 'the key that signs; it is never sent')
    .option('--config <file>', 'client settings (default: client.toml or localnet/client.toml)')
    .addOption(refused('--private-key', 'others can see a command line; use --private-key-file'));
}

export function withTorii(command: Command): Command {
  return withKey(command)
    .option('--torii-url <url>', 'a peer (default: that of --config)')
    .option(
      '--chain <id>',
      "the chain to sign for (default: that of --config, or else the peer's)",
    );
}

export interface PolicyFlags {
  readonly pinMinReplicas: number;
  readonly pinStorageClass: 'hot' | 'warm' | 'cold';
  readonly pinRetentionEpoch: number;
}

export function withPinPolicy(command: Command, replicas: number): Command {
  const classes = oneOf(['hot', 'warm', 'cold']);
  return command
    .option('--pin-min-replicas <count>', 'peers that keep it', wholeNumber(1, 65_535), replicas)
    .option('--pin-storage-class <class>', 'hot, warm or cold', classes, 'hot')
    .option('--pin-retention-epoch <count>', 'days to keep it; 0 is for ever', wholeNumber(0), 0);
}

export function pinPolicyOf(flags: PolicyFlags): PinPolicy {
  return {
    min_replicas: flags.pinMinReplicas,
    storage_class: flags.pinStorageClass,
    retention_epoch: BigInt(flags.pinRetentionEpoch),
  };
}
