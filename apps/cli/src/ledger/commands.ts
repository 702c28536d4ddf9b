import { type Command, Option } from 'commander';
import { lazily } from '../iroha/global-options.js';
import { examples, oneOf, wholeNumber } from '../terminal/program.js';

const ROSE = "--definition 'rose#wonderland.universal'";
const LOG_LEVELS = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR'] as const;

/** A command with one example, which is given as its flags. */
function leaf(group: Command, name: string, description: string, flags: string): Command {
  const path = [name];
  for (let each: Command | null = group; each; each = each.parent) path.unshift(each.name());
  return group
    .command(name)
    .description(description)
    .addHelpText('after', examples(`${path.join(' ')} ${flags}`));
}

function addAssetCommands(ledger: Command): void {
  const asset = ledger.command('asset').description('balances and asset definitions');
  const onAsset = (name: string, description: string, flags: string): Command =>
    leaf(asset, name, description, `${ROSE} ${flags}`)
      .option('--definition <asset>', "the asset's address or alias")
      .addOption(new Option('--definition-alias <alias>').conflicts('definition').hideHelp())
      .option('--account <account>', "the holder's address or public key (default: your own)");
  const onQuantity = (name: string, description: string, flags: string): Command =>
    onAsset(name, description, flags).requiredOption(
      '-q, --quantity <quantity>',
      'such as 25 or 0.5',
    );

  onAsset('get', 'show a balance', '--account "$BOB"').action(
    lazily(async () => (await import('./assets.js')).get),
  );
  onQuantity('mint', 'add to a balance and to the supply', '--quantity 100').action(
    lazily(async () => (await import('./assets.js')).mint),
  );
  onQuantity('burn', 'take from a balance and from the supply', '--quantity 10').action(
    lazily(async () => (await import('./assets.js')).burn),
  );
  onQuantity('transfer', 'move a quantity to another account', '--to "$BOB" --quantity 2.5')
    .requiredOption('-t, --to <account>', "the recipient's address or public key")
    .action(lazily(async () => (await import('./assets.js')).transfer));

  const definition = asset.command('definition').description('kinds of asset');
  leaf(definition, 'register', 'define an asset', "--alias 'tulip#wonderland.universal' --scale 2")
    .option('-i, --id <address>', 'its address (default: derived from the alias)')
    .option('--alias <alias>', 'name#domain.dataspace')
    .option('--name <name>', "its name (default: the alias's)")
    .option('--description <text>', 'what it is')
    .option('-s, --scale <places>', 'the most decimal places (default: any)', wholeNumber(0))
    .option('--mint-once', 'allow one mint only')
    .action(lazily(async () => (await import('./registration.js')).registerDefinition));
}

function addRegistrationCommands(ledger: Command): void {
  const domain = ledger.command('domain').description('domains');
  leaf(domain, 'register', 'register a domain, which you then own', '--id docs.universal')
    .requiredOption('-i, --id <domain>', 'name.dataspace')
    .action(lazily(async () => (await import('./registration.js')).registerDomain));

  const account = ledger.command('account').description('accounts');
  leaf(account, 'register', 'register an account', '--id "$PUBLIC_KEY"')
    .requiredOption('-i, --id <account>', 'its address or public key')
    .option('--domain [domain]', 'give it a home; with no value, account.domain of client.toml')
    .action(lazily(async () => (await import('./registration.js')).registerAccount));

  const peer = ledger.command('peer').description('validators');
  leaf(peer, 'register', 'add a validator', '--key "$PEER_KEY" --pop "$PEER_POP"')
    .requiredOption('--key <key>', 'its BLS public key')
    .requiredOption('--pop <hex>', "that key's proof of possession, from kagami keys --pop")
    .action(lazily(async () => (await import('./registration.js')).registerPeer));
  leaf(peer, 'unregister', 'remove a validator', '--key "$PEER_KEY"')
    .requiredOption('--key <key>', 'its BLS public key')
    .action(lazily(async () => (await import('./registration.js')).unregisterPeer));
}

function addStakingCommands(ledger: Command): void {
  const staking = ledger.command('staking').description('stake behind validators, under NPoS');
  const onStake = (name: string, description: string): Command =>
    leaf(staking, name, description, '--peer "$PEER_KEY" --quantity 1000')
      .requiredOption('--peer <key>', "the peer's BLS public key")
      .requiredOption('-q, --quantity <quantity>', "of the chain's stake asset");

  onStake('bond', 'put your own funds behind a peer').action(
    lazily(async () => (await import('./staking.js')).bond),
  );
  onStake('unbond', 'start the wait after which bonded funds return to you').action(
    lazily(async () => (await import('./staking.js')).unbond),
  );
  leaf(staking, 'list', 'list stakes, and when unbonded funds return', '--account "$BOB"')
    .option('--account <account>', 'only those of this address or public key')
    .option('--peer <key>', 'only those behind this peer')
    .option('--limit <count>', 'the most to show (default: 100)', wholeNumber(1, 1000))
    .option('--offset <count>', 'how many to skip', wholeNumber(0))
    .action(lazily(async () => (await import('./staking.js')).list));
  leaf(staking, 'status', "show the epoch, and each peer's stake", '--output-format text').action(
    lazily(async () => (await import('./staking.js')).status),
  );
}

function addChainCommands(ledger: Command): void {
  const parameter = ledger.command('parameter').description("the chain's parameters");
  const input = `<<< '{"Sumeragi":{"BlockTimeMs":1000}}'`;
  leaf(parameter, 'set', 'set the parameter that standard input gives as JSON', input).action(
    lazily(async () => (await import('./parameters.js')).set),
  );

  const transaction = ledger.command('transaction').description('transactions');
  leaf(transaction, 'ping', 'commit a message that changes nothing', '--msg hello')
    .requiredOption('--msg <text>', 'the message')
    .option('-l, --log-level <level>', LOG_LEVELS.join(', '), oneOf(LOG_LEVELS), 'INFO')
    .action(lazily(async () => (await import('./transactions.js')).ping));
  leaf(transaction, 'status', 'show what became of a transaction', '--hash "$HASH" --wait')
    .requiredOption('-H, --hash <hash>', "the transaction's hash")
    .option('--wait', 'wait for its final status')
    .addOption(
      new Option('--timeout-ms <ms>', 'how long to wait (default: status_timeout_ms)')
        .argParser(wholeNumber(1, 2_000_000_000))
        .implies({ wait: true }),
    )
    .action(lazily(async () => (await import('./transactions.js')).status));
}

export function addLedgerCommands(program: Command): void {
  const ledger = program.command('ledger').description('read and change the ledger');
  addAssetCommands(ledger);
  addRegistrationCommands(ledger);
  addStakingCommands(ledger);
  addChainCommands(ledger);
}
