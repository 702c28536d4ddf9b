import { runProcess, type ServiceDefinition, serviceCommand } from '@iroha-ts/platform';
import { PEER_SERVICES, selectServices, SERVICE_NAMES } from './peer-services.js';
import { verifyCommand } from './verify/verify-command.js';

interface Options {
  readonly config?: string;
  readonly services?: readonly ServiceDefinition[];
}

const EXAMPLES = `
Examples:
  irohad --config peer.toml
  irohad --config peer.toml --services kura,executor
  irohad verify --config peer.toml`;

const program = serviceCommand('irohad', "Runs a peer's services in one process.")
  .option('--services <names>', `some of ${SERVICE_NAMES} (default: all)`, selectServices)
  .addHelpText('after', EXAMPLES)
  .action(({ config, services = PEER_SERVICES }: Options) =>
    runProcess('irohad', services, config),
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

await program.parseAsync();
