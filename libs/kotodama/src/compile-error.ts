import { CodedError } from '@iroha-ts/codec';

/** Both count from 1, and the column counts characters. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export type CompileErrorCode =
  | 'syntax'
  | 'type'
  /** Kotodama has it, and this subset does not. */
  | 'unsupported'
  | 'limit_exceeded';

/** What the compiler's parts throw. `compile` adds the file's name and text. */
export class Problem extends Error {
  readonly code: CompileErrorCode;
  readonly at: Position;

  constructor(code: CompileErrorCode, at: Position, reason: string) {
    super(reason);
    this.code = code;
    this.at = at;
  }
}

export function unsupported(at: Position, feature: string, advice?: string): Problem {
  const reason = `${feature} ${advice === undefined ? 'not supported' : `not supported: ${advice}`}`;
  return new Problem('unsupported', at, reason);
}

const CONTEXT_CHARACTERS = 80;

function excerptOf(text: string, { line, column }: Position): string {
  const characters = Array.from(text.split('\n', line)[line - 1] ?? '');
  const start = Math.max(0, column - 1 - CONTEXT_CHARACTERS);
  const shown = characters.slice(start, column + CONTEXT_CHARACTERS).join('');
  // eslint-disable-next-line no-control-regex
  const safe = shown.replace(/[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, ' ');
  const gutter = ' '.repeat(String(line).length);
  return `${line} | ${safe}\n${gutter} | ${' '.repeat(column - 1 - start)}^`;
}

/** Its message is the summary, and under it the excerpt. */
export class CompileError extends CodedError<CompileErrorCode> {
  readonly line: number;
  readonly column: number;
  /** `file:line:column: reason`. */
  readonly summary: string;
  /** The source line, and a mark under the column. */
  readonly excerpt: string;

  constructor({ code, at, message }: Problem, file: string, text: string) {
    const summary = `${file}:${at.line}:${at.column}: ${message}`;
    const excerpt = excerptOf(text, at);
    super(code, `${summary}\n${excerpt}`, { line: at.line, column: at.column });
    this.line = at.line;
    this.column = at.column;
    this.summary = summary;
    this.excerpt = excerpt;
  }
}
