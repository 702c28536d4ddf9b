import { runProcess, type ServiceDefinition, serviceCommand } from '@iroha-ts/platform';
import { PEER_SERVICES, selectServices, SERVICE_NAMES } from './peer-services.js';

const { config, services = PEER_SERVICES } = serviceCommand(
  'irohad',
  "Runs a peer's services in one process.",
)
  .option('--services <names>', `some of ${SERVICE_NAMES} (default: all)`, selectServices)
  .addHelpText(
    'after',
    '\nExamples:\n  irohad --config peer.toml\n  irohad --config peer.toml --services kura,executor',
  )
  .parse()
  .opts<{ config?: string; services?: ServiceDefinition[] }>();

await runProcess('irohad', services, config);
