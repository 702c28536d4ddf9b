import { CodedError } from '@iroha-ts/codec';
import { HttpError } from '@iroha-ts/platform';
import type { FastifyRequest } from 'fastify';
import { wholeNumber } from '../routing/parameter.js';

export function invalidParameter(name: string, problem: string): HttpError {
  return new HttpError(400, 'invalid_parameter', `${name}: ${problem}`, { parameter: name });
}

/** A query parameter without the spaces around it. An empty one is absent. */
export function textParameter(request: FastifyRequest, name: string): string | undefined {
  const value = (request.query as Record<string, string | string[] | undefined>)[name];
  if (Array.isArray(value)) throw invalidParameter(name, 'it is given more than once');
  const text = value?.trim();
  return text === '' ? undefined : text;
}

export function integerParameter(
  request: FastifyRequest,
  name: string,
  min = 0,
  max = Number.MAX_SAFE_INTEGER,
): number | undefined {
  const text = textParameter(request, name);
  return text === undefined ? undefined : parseInteger(name, text, min, max);
}

function parseInteger(name: string, text: string, min: number, max: number): number {
  return parseParameter(name, () => wholeNumber(text, min, max));
}

/** Runs one of the model's parsers, and turns its refusal into a 400 that names the parameter. */
export function parseParameter<T>(name: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (error instanceof CodedError) throw invalidParameter(name, error.message);
    throw error;
  }
}
