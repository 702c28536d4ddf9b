import type { JsonContext } from '@iroha-ts/codec';
import { DEFAULT_CHAIN_DISCRIMINANT } from '@iroha-ts/model';
import { CliError, messageOf } from '../../terminal/cli-error.js';
import { inform, oneLine } from '../../terminal/output.js';

/** No manifest holds an account's address, so any network's will do. */
export const OFFLINE: JsonContext = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };

export interface Place {
  readonly file: string;
  /** Such as `route.path_prefix`. Empty for the file as a whole. */
  readonly field: string;
}

export interface Finding extends Place {
  readonly message: string;
}

export const countOf = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

/** What is wrong with an app's files. A problem stops a deploy, and a warning does not. */
export class Findings {
  readonly problems: Finding[] = [];
  readonly warnings: Finding[] = [];

  problem(place: Place, message: string): void {
    this.problems.push({ ...place, message });
  }

  warn(place: Place, message: string): void {
    this.warnings.push({ ...place, message });
  }

  /** Undefined if the step fails, which is then a problem at that place. */
  async attempt<T>(place: Place, step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      this.problem(place, messageOf(error));
      return undefined;
    }
  }

  lines(): string[] {
    const line = (kind: string) => (finding: Finding) =>
      oneLine([kind, finding.file, finding.field, finding.message].filter(Boolean).join(': '));
    return [...this.problems.map(line('problem')), ...this.warnings.map(line('warning'))];
  }

  failure(manifest: string): CliError {
    const count = countOf(this.problems.length, 'problem');
    return new CliError('bad_file', `the app of ${manifest} has ${count}`);
  }

  /** Puts them on standard error, and gives the value unless there is a problem. */
  demand<T>(manifest: string, value: T | undefined): T {
    for (const line of this.lines()) inform(line);
    if (value === undefined || this.problems.length > 0) throw this.failure(manifest);
    return value;
  }
}
