import { runProcess, type ServiceDefinition, serviceCommand } from '@iroha-ts/platform';
import { addBackupCommands } from './backup/commands.js';
import {
  configuredServices,
  isolatePlanes,
  selectServices,
  SERVICE_NAMES,
} from './peer-services.js';
import { verifyCommand } from './verify/verify-command.js';

interface Options {
  readonly config?: string;
  readonly services?: readonly ServiceDefinition[];
}

const EXAMPLES = `
Examples:
  irohad --config peer.toml
  irohad --config peer.toml --services kura,executor
  irohad --config peer.toml --genesis-manifest-json genesis.json
  irohad verify --config peer.toml
  irohad backup --config peer.toml --file peer.backup`;

const program = serviceCommand('irohad', "Runs a peer's services in one process.")
  .option(
    '--services <names>',
    `some of ${SERVICE_NAMES} (default: all but reader and the planes that have no address)`,
    selectServices,
  )
  .option('--genesis-manifest-json <file>', 'a genesis.json that the chain must agree with')
  // A variable overrides the file, and reaches every command that reads the setting.
  .on('option:genesis-manifest-json', (file: string) => {
    process.env.IROHA_GENESIS__MANIFEST_JSON = file;
  })
  .addHelpText('after', EXAMPLES)
  .action(({ config, services }: Options) =>
    runProcess(
      'irohad',
      (source) => isolatePlanes(services ?? configuredServices(source), config),
      config,
    ),
  );

program
  .command('verify')
  .description('Replays the stored chain, and reports the first bad block or root.')
  .usage('--config <file>')
  .addHelpText(
    'after',
    '\nIt writes nothing, and needs only Postgres to be up.\n' +
      'Exit codes: 0 good, 1 something is bad, 2 it could not check.',
  )
  .action(async () => {
    const { config, services } = program.opts<Options>();
    if (services) program.error('error: verify takes no --services');
    process.exitCode = await verifyCommand(config);
  });

addBackupCommands(program);

await program.parseAsync();
