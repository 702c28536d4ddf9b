import { Argument, type Command, Option } from 'commander';
import { createProgram, examples, oneOf, wholeNumber } from '../terminal/program.js';
import { runProgram } from '../terminal/run-program.js';
import { addCodecCommands, addMigrateCommand } from './conversion-commands.js';
import type { GenerateFlags } from './generate.js';
import type { NormalizeFlags, ValidateFlags } from './inspect.js';
import type { KeysFlags } from './keys.js';
import type { SignFlags } from './sign.js';

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const consensusMode = oneOf(['Permissioned', 'Npos']);

const program = createProgram('kagami', 'Make keys and genesis blocks.');

program
  .command('keys')
  .description('make a key pair')
  .option(
    '-a, --algorithm <name>',
    'ed25519 (the default), secp256k1, bls_normal (peers need it), bls_small or sm2',
  )
  .addOption(
    new Option(
      '--distid <id>',
      "an SM2 key's distinguishing id (default: 1234567812345678)",
    ).conflicts('privateKey'),
  )
  .option('-s, --seed <text>', 'derive the key from this text, which is then as secret as the key')
  .addOption(new Option('-p, --private-key <key>', 'show the pair of this key').conflicts('seed'))
  .option('--pop', "add a BLS key's proof of possession")
  .option('-o, --out-file <file>', 'keep the private key there, as JSON, for its owner only')
  .option('-j, --json', 'print JSON')
  .addOption(new Option('-c, --compact', 'print only the values, one a line').conflicts('json'))
  .addHelpText('after', examples('kagami keys', 'kagami keys --algorithm bls_normal --pop --json'))
  .action(async (flags: KeysFlags) => (await import('./keys.js')).keys(flags));

const genesis = program.command('genesis').description("write and sign a chain's first block");

genesis
  .command('generate')
  .description('print a genesis.json')
  .addArgument(
    new Argument(
      '[template]',
      "'default' has alice and bob, whose keys are public; 'empty' has no account",
    )
      .choices(['default', 'empty'])
      .default('default'),
  )
  .option('--genesis-public-key <key>', 'the key that will sign (default: a public test key)')
  .option('--executor <file>', "the executor's bytecode, by its path from the manifest")
  .option(
    '--ivm-dir <folder>',
    "the folder of the triggers' bytecode, by its path from the manifest",
  )
  .option('--chain-id <id>', "the chain's id (default: the all-zero UUID)")
  .option(
    '--chain-discriminant <number>',
    "the network's number in addresses",
    wholeNumber(0, 65_535),
  )
  .option(
    '--access <access>',
    'who may register and read: public (the default) or private',
    oneOf(['Public', 'Private']),
  )
  .option(
    '--consensus-mode <mode>',
    'how validators are chosen: permissioned (the default) or npos',
    consensusMode,
  )
  .option('--next-consensus-mode <mode>', 'stage a switch to npos', consensusMode)
  .option('--mode-activation-height <height>', 'the first height after that switch', wholeNumber(2))
  .option('--stake-asset <asset>', 'the address or alias of what npos stakes (default: the rose)')
  .option(
    '--default-hash <name>',
    'blake2b-256 (the default) or sm3-256',
    oneOf(['blake2b-256', 'sm3-256']),
  )
  .option(
    '--allowed-signing <algorithm>',
    'an algorithm besides ed25519 and secp256k1; repeatable',
    repeated,
  )
  .option(
    '--allowed-curve-id <id>',
    'a curve that accounts may use; repeatable (default: all that may sign)',
    (text: string, earlier: number[] | undefined) => [
      ...(earlier ?? []),
      wholeNumber(1, 255)(text),
    ],
  )
  .option(
    '--sm2-distid-default <id>',
    "the distinguishing id that the chain's SM2 keys should have",
  )
  .addHelpText(
    'after',
    examples(
      'kagami genesis generate --genesis-public-key "$KEY" > genesis.json',
      'kagami genesis generate empty --access private --chain-id ours',
      'kagami genesis generate --default-hash sm3-256 --allowed-signing sm2',
    ),
  )
  .action(async (template: 'default' | 'empty', flags: GenerateFlags) =>
    (await import('./generate.js')).generate(template, flags),
  );

const manifestCommand = (name: string, description: string): Command =>
  genesis
    .command(name)
    .description(description)
    .argument('<file>', 'the genesis.json')
    .option('--peer-pop <key=hex>', 'a validator and its proof of possession; repeatable', repeated)
    .option('--consensus-mode <mode>', "use this in place of the manifest's", consensusMode);

manifestCommand('validate', 'check a genesis.json by running it, with no private key')
  .option('--genesis-public-key <key>', 'the key that will sign (default: the one that it names)')
  .addHelpText('after', examples('kagami genesis validate genesis.json'))
  .action(async (file: string, flags: ValidateFlags) =>
    (await import('./inspect.js')).validate(file, flags),
  );

manifestCommand('normalize', "print the block's transactions in order, with what signing adds")
  .option('--format <format>', 'json or text', oneOf(['json', 'text']), 'json')
  .addHelpText('after', examples('kagami genesis normalize genesis.json --format text'))
  .action(async (file: string, flags: NormalizeFlags) =>
    (await import('./inspect.js')).normalize(file, flags),
  );

manifestCommand('sign', 'check a genesis.json by running it, and sign it as the first block')
  .option('--private-key <key>', 'the genesis key')
  .addOption(
    new Option('--private-key-file <file>', 'a file that holds it').conflicts('privateKey'),
  )
  .addOption(
    new Option('--seed <text>', 'the text that it is derived from').conflicts([
      'privateKey',
      'privateKeyFile',
    ]),
  )
  .option('--algorithm <name>', 'the algorithm for --seed (default: ed25519)')
  .option('--public-key <key>', 'fail unless this is its public key')
  .option('-o, --out-file <file>', 'where to write the block (default: standard output)')
  .addHelpText(
    'after',
    examples(
      'kagami genesis sign genesis.json --private-key-file genesis.key \\',
      '  --peer-pop "$PEER_KEY=$PEER_POP" --out-file genesis.signed.nrt',
    ),
  )
  .action(async (file: string, flags: SignFlags) => (await import('./sign.js')).sign(file, flags));

addMigrateCommand(genesis);
addCodecCommands(program);

await runProgram(program);
