import { wholeNumberHint, withHint } from '@iroha-ts/codec';
import type { z } from 'zod';
import { ConfigError } from './config-error.js';
import type { ConfigSource } from './config-source.js';
import { variableName } from './environment.js';
import { keyTreeOf } from './key-tree.js';
import { Settings } from './settings.js';

/**
 * Validates a source against one service's schema: a `z.object` of top-level keys, whose sections
 * are `z.strictObject`. A section that is absent counts as empty. Throws a `ConfigError`.
 */
export function loadConfig<Schema extends z.ZodType>(
  schema: Schema,
  source: ConfigSource,
): z.output<Schema> {
  const settings = new Settings(source, keyTreeOf(schema));
  if (settings.problems.length > 0) throw new ConfigError(settings.problems.join('; '));
  const parsed = schema.safeParse(settings.values, { reportInput: true });
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) => describeIssue(issue, settings));
  throw new ConfigError([...new Set(problems)].join('; '));
}

function describeIssue(issue: z.core.$ZodIssue, settings: Settings): string {
  const path = issue.path.filter((step) => typeof step === 'string');
  const index = issue.path.find((step) => typeof step === 'number');
  const name = settings.nameOf(path) + (index === undefined ? '' : `[${index}]`);
  if (issue.code === 'invalid_type' && issue.input === undefined) {
    return `${name} is missing (set it in the file, or as ${variableName(path)})`;
  }
  const { input } = issue;
  const isNumberAsText = issue.code === 'invalid_type' && typeof input === 'string';
  const hint =
    isNumberAsText && /^(int|number)$/.test(issue.expected) ? wholeNumberHint(input) : undefined;
  const message = withHint(issue.message.replace(/^Invalid input: /, ''), hint);
  return path.length === 0 ? message : `${name}: ${message}`;
}
