import { type Command, Option } from 'commander';
import { duration, instant } from '../../terminal/duration.js';
import { oneOf, wholeNumber } from '../../terminal/program.js';

export const TRANSACTION_STATUSES = ['Queued', 'Expired', 'Approved', 'Rejected'] as const;
export const BLOCK_STATUSES = ['Committed', 'Applied'] as const;

export const CALLER = ['--caller <account>', 'only calls by this account'] as const;
export const HASH = ['-H, --hash <hash>', 'only this transaction'] as const;
export const HEIGHT = ['--height <height>', 'only in this block', wholeNumber(1)] as const;
export const TRIGGER = ['--trigger <trigger>', 'only runs of this trigger'] as const;
export const OUTCOME = [
  '--outcome <outcome>',
  'success or failure',
  oneOf(['Success', 'Failure']),
] as const;

function addOneOf(command: Command, options: readonly Option[]): void {
  const names = options.map((option) => option.attributeName());
  for (const option of options) {
    command.addOption(option.conflicts(names.filter((name) => name !== option.attributeName())));
  }
}

export function withDataOptions(command: Command): Command {
  addOneOf(command, [
    new Option('--data-domain <domain>', 'only events in this domain'),
    new Option('--data-account <account>', "only this account's events"),
    new Option('--data-asset <asset>', 'only changes to balances of this asset'),
    new Option('--data-asset-definition <asset>', "only this definition's events"),
    new Option('--data-nft <nft>', "only this NFT's events"),
    new Option('--data-rwa <lot>', "only this lot's events"),
    new Option('--data-escrow <escrow>', "only this escrow's events"),
    new Option('--data-name <name>', "only this SoraDNS name's events"),
    new Option('--data-role <role>', "only this role's events"),
    new Option('--data-trigger <trigger>', 'only changes to this trigger'),
    new Option(
      '--data-filter <json>',
      'any data filter, such as {"Nft":{"event_set":["Created"]}}',
    ),
  ]);
  return command
    .option('--data-asset-account <account>', "with --data-asset: only this account's balance")
    .option('--data-asset-scope <scope>', "that balance's scope (default: global)")
    .option('--data-events <names>', 'only these kinds of event, such as Added,Removed');
}

export function withTimeOptions(command: Command): Command {
  addOneOf(command, [
    new Option(
      '--time-start <duration>',
      'first after this long, such as 5m (default: one period)',
    ).argParser(duration(0)),
    new Option('--time-start-ms <ms>', 'first at this many ms since 1970').argParser(
      wholeNumber(0),
    ),
    new Option(
      '--time-start-rfc3339 <time>',
      'first at a time such as 2030-01-01T00:00:00Z',
    ).argParser(instant),
  ]);
  addOneOf(command, [
    new Option('--time-period <duration>', 'and then this often, such as 1h').argParser(duration()),
    new Option('--time-period-ms <ms>', 'the same, in ms').argParser(wholeNumber(1)),
  ]);
  return command;
}
