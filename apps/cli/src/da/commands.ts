import type { Command } from 'commander';
import { appCommand } from '../iroha/app-command.js';
import { actionsOf, JSON_INPUT, MAX_U32, read, write } from '../ledger/commands/declare.js';
import { addList } from '../ledger/commands/lists.js';
import { duration } from '../terminal/duration.js';
import { oneOf, repeated, wholeNumber } from '../terminal/program.js';

const submit = actionsOf(() => import('./submit.js'));
const blobs = actionsOf(() => import('./blobs.js'));
const settings = actionsOf(() => import('./settings.js'));

const MAX_U16 = 0xffff;
const BY_TICKET = '--ticket "$TICKET"';

/** The flags that name one blob. */
function naming(command: Command): Command {
  return command
    .option('--ticket <hex>', 'its storage ticket')
    .option('--manifest-hash <hex>', 'the hash of its manifest')
    .option('--alias <alias>', 'its alias')
    .option('--lane <id>', 'with --sequence (default: 0)', wholeNumber(0, MAX_U32))
    .option('--epoch <epoch>', 'with --sequence (default: 0)', wholeNumber(0))
    .option('--sequence <sequence>', 'its place in the lane and epoch', wholeNumber(0));
}

function addSubmit(da: Command): void {
  read(da, 'submit', 'store a file, and print its receipt', '--payload report.pdf --alias report')
    .requiredOption('--payload <file>', 'the bytes to store; - is standard input')
    .option(
      '--lane <id>',
      'its lane selects the proof scheme (default: 0)',
      wholeNumber(0, MAX_U32),
    )
    .option('--epoch <epoch>', '(default: 0)', wholeNumber(0))
    .option('--sequence <sequence>', '(default: a free one)', wholeNumber(0))
    .option('--alias <alias>', 'a name to find it by')
    .option('--client-blob-id <hex>', '(default: a hash of your key and the bytes)')
    .option(
      '--blob-class <class>',
      'TaikaiSegment, NexusLaneSidecar, GovernanceArtifact or a number',
    )
    .option('--blob-codec <codec>', 'what the bytes are, such as cmaf')
    .option('--compression <kind>', 'for the upload only', oneOf(['identity', 'gzip', 'deflate']))
    .option(
      '--chunk-size <bytes>',
      'a power of two (default: up to 262144)',
      wholeNumber(2, MAX_U32),
    )
    .option('--data-shards <count>', 'in each stripe (default: 8)', wholeNumber(1, MAX_U16))
    .option('--parity-shards <count>', 'in each stripe (default: 4)', wholeNumber(2, MAX_U16))
    .option(
      '--row-parity-stripes <count>',
      'of column parity (default: 0)',
      wholeNumber(0, MAX_U16),
    )
    .option('--retention <time>', "such as 90d (default: the network's baseline)", duration(1000))
    .option('--replicas <count>', 'it outlives one peer fewer than this', wholeNumber(1, MAX_U16))
    .option('--meta <key=value>', 'public metadata; may repeat', repeated)
    .option(
      '--governance-meta <key=value>',
      'metadata that the peer encrypts; may repeat',
      repeated,
    )
    .action(submit('submit'));
}

function addBlobCommands(da: Command): void {
  naming(read(da, 'get', "write a blob's bytes to a file", `${BY_TICKET} --out report.pdf`))
    .requiredOption('--out <file>', 'where to write them')
    .action(blobs('get'));
  naming(read(da, 'show', "show a blob's record in the ledger", '--alias report')).action(
    blobs('show'),
  );
  naming(read(da, 'manifest', "show a blob's manifest", BY_TICKET))
    .option('--governance-key-file <file>', 'decrypts governance-only metadata')
    .action(blobs('manifest'));
  addList(da, 'da_blobs', '--owner "$ALICE"');
  naming(read(da, 'prove', 'print the proof that a block carries it', BY_TICKET))
    .option('--pin-intent', 'prove its pin intent, and not its commitment')
    .action(blobs('prove'));
  read(da, 'verify', "check a proof here, against its block's certificate", '--proof proof.json')
    .requiredOption('--proof <file>', 'as `prove` prints it; - is standard input')
    .option('--anchor <file>', "a saved /v1/proofs/anchor (default: the peer's own)")
    .action(blobs('verify'));
  naming(
    read(da, 'sample', 'check that a byte can be had, by an opening', `${BY_TICKET} --offset 99`),
  )
    .option('--offset <offset>', '(default: a random one)', wholeNumber(0))
    .action(blobs('sample'));
  naming(read(da, 'audit', 'check that its commitments are to its bytes', BY_TICKET)).action(
    blobs('audit'),
  );
  naming(
    write(da, 'retire', 'drop a blob; before its expiry that needs CanManageDa', BY_TICKET),
  ).action(blobs('retire'));
}

function addSettingCommands(da: Command): void {
  const policy = da.command('policy').description('limits, retention baselines and rent rates');
  read(policy, 'get', 'show the policy', '').action(settings('getPolicy'));
  write(
    policy,
    'set',
    'replace it; a missing field takes its default',
    `--json '{"max_blob_bytes":1048576}'`,
  )
    .option(...JSON_INPUT)
    .action(settings('setPolicy'));
  const quota = da.command('quota').description('how much an account may store');
  read(quota, 'get', 'show a quota and its use', '')
    .option('--account <account>', '(default: you)')
    .action(settings('getQuota'));
  write(quota, 'set', 'give an account its own quota', '--account "$BOB" --bytes 1073741824')
    .requiredOption('--account <account>', 'its address, label or public key')
    .option('--bytes <count>', 'left out, it has the default quota again', wholeNumber(0))
    .action(settings('setQuota'));
}

export function addDaCommands(program: Command): void {
  const da = appCommand(program)
    .command('da')
    .description('blobs that the network keeps available');
  addSubmit(da);
  addBlobCommands(da);
  addSettingCommands(da);
}
