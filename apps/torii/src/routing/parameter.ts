// The kinds of URL parameter that a route can declare.
import {
  type AnyType,
  CodecError,
  fromJson,
  type JsonContext,
  type JsonObject,
  parseJson,
  quote,
  type Type,
  wholeNumberHint,
  withHint,
} from '@iroha-ts/codec';

export interface Parameter<T> {
  readonly description: string;
  readonly schema: AnyType | JsonObject;
  readonly isRequired?: boolean;
  /** It may be given several times, and `schema` is that of one value. */
  readonly isRepeated?: boolean;
  /** Its text is JSON, which `schema` describes. */
  readonly isJson?: boolean;
  /** Gets each occurrence that is not blank, trimmed. Refuses by throwing a CodedError. */
  readonly read: (texts: readonly string[], context: JsonContext) => T;
}

type Optional<T> = Parameter<T | undefined>;

/** Any other kind: one that `parse` reads, or refuses with a CodedError. */
export function parsed<T>(
  description: string,
  parse: (text: string, context: JsonContext) => T,
  schema: AnyType | JsonObject = { type: 'string' },
): Optional<T> {
  return {
    description,
    schema,
    read([first, second], context) {
      if (second !== undefined) throw invalid('it is given more than once');
      return first === undefined ? undefined : parse(first, context);
    },
  };
}

export function text(description: string): Optional<string> {
  return parsed(description, (given) => given);
}

export function integer(
  description: string,
  min = 0,
  max = Number.MAX_SAFE_INTEGER,
): Optional<number> {
  const schema = { type: 'integer', minimum: min, maximum: max };
  return parsed(description, (given) => wholeNumber(given, min, max), schema);
}

export function wholeNumber(given: string, min: number, max: number): number {
  const value = /^\d{1,16}$/.test(given.trim()) ? Number(given) : NaN;
  if (value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  const reason = `expected a whole number ${range}, not ${quote(given)}`;
  throw invalid(withHint(reason, wholeNumberHint(given)));
}

/** One of some words, in any case. */
export function choice<const Word extends string>(
  description: string,
  words: readonly Word[],
): Optional<Word> {
  const schema = { type: 'string', enum: words };
  return parsed(description, (given) => oneOf(words, given), schema);
}

export function flag(description: string): Optional<boolean> {
  const parse = (given: string): boolean => oneOf(['true', 'false'], given) === 'true';
  return parsed(description, parse, { type: 'boolean' });
}

/** Of a type that is a string in JSON, such as a hash or an account's address. */
export function typed<T>(description: string, type: Type<T>): Optional<T> {
  return parsed(description, (given, context) => fromJson(type, given, context), type);
}

export function json<T>(description: string, type: Type<T>): Optional<T> {
  const parse = (given: string, context: JsonContext): T => parseJson(type, given, context);
  return { ...parsed(description, parse, type), isJson: true };
}

/** Every parameter of a path has to be. */
export function required<T>(parameter: Optional<T>): Parameter<T> {
  return {
    ...parameter,
    isRequired: true,
    read(texts, context) {
      const value = parameter.read(texts, context);
      if (value === undefined) throw invalid('it is required');
      return value;
    },
  };
}

export function repeated<T>(parameter: Optional<T>): Parameter<T[]> {
  const { read } = required(parameter);
  return {
    ...parameter,
    isRepeated: true,
    read: (texts, context) => texts.map((one) => read([one], context)),
  };
}

function oneOf<Word extends string>(words: readonly Word[], given: string): Word {
  const word = words.find((each) => each.toLowerCase() === given.toLowerCase());
  if (word !== undefined) return word;
  throw invalid(`expected ${words.join(', ')}, not ${quote(given)}`);
}

function invalid(reason: string): CodecError {
  return new CodecError('invalid_value', reason);
}
