import { CodedError } from '@iroha-ts/codec';
import type * as v2 from '../wire/index.js';

/** A query that ends in one of Iroha 2's errors. The message says more than `fail` can. */
export class QueryFailure extends CodedError<'query_failed'> {
  readonly fail: v2.ValidationFail;

  constructor(fail: v2.ValidationFail, message: string) {
    super('query_failed', message);
    this.fail = fail;
  }
}

export function queryFailed(value: v2.QueryExecutionFail, message: string): QueryFailure {
  return new QueryFailure({ kind: 'QueryFailed', value }, message);
}

export function httpStatusOf(fail: v2.ValidationFail): number {
  switch (fail.kind) {
    case 'NotPermitted':
      return 403;
    case 'TooComplex':
      return 422;
    case 'QueryFailed':
      return fail.value.kind === 'Find' ? 404 : fail.value.kind === 'CapacityLimit' ? 429 : 400;
    default:
      return 500;
  }
}
