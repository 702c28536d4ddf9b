// Who may read what: validators that allow, deny or skip, and the judge that combines them.
import { status } from '@grpc/grpc-js';
import { accountKey, tables } from '@iroha-ts/ledger';
import type { AccountId, PermissionToken, QueryReader } from '@iroha-ts/model';
import { RpcError } from '@iroha-ts/platform';
import { holdsToken } from './collections/grants.js';
import type { Snapshot } from './snapshot.js';

/** `settings` are the parameters and the catalog, without which nobody can write a transaction. */
export type ReadSubject = 'everything' | 'own objects' | 'settings';

/** What the validators know of a reader. */
export interface Standing {
  readonly reader: QueryReader;
  readonly isPublicChain: boolean;
  readonly isRegistered: boolean;
  readonly canReadLedger: boolean;
}

type Verdict = 'allow' | 'skip' | { readonly deny: RpcError };
type Validator = (standing: Standing, subject: ReadSubject) => Verdict;

const CAN_READ_LEDGER: PermissionToken = { kind: 'CanReadLedger' };

export function readDenied(reason: string): RpcError {
  return new RpcError(status.PERMISSION_DENIED, 'read_denied', `this chain is private: ${reason}`);
}

const allowIf = (condition: boolean): Verdict => (condition ? 'allow' : 'skip');

const VALIDATORS: Readonly<Record<string, Validator>> = {
  thePeer: ({ reader }) => allowIf(reader.kind === 'Peer'),
  publicChain: ({ isPublicChain }) => allowIf(isPublicChain),
  signed({ reader, isPublicChain }) {
    if (isPublicChain || reader.kind !== 'Anonymous') return 'skip';
    const message = 'this chain is private: a read has to be signed by an account';
    return { deny: new RpcError(status.UNAUTHENTICATED, 'signature_required', message) };
  },
  registered({ reader, isPublicChain, isRegistered }) {
    if (isPublicChain || reader.kind !== 'Account' || isRegistered) return 'skip';
    return { deny: readDenied('the account that signed is not registered') };
  },
  ledgerReader: ({ canReadLedger }) => allowIf(canReadLedger),
  member: ({ isRegistered }, subject) => allowIf(isRegistered && subject !== 'everything'),
};

/** Allows if a validator allows and none denies. Otherwise it gives the refusal. */
export function judge(standing: Standing, subject: ReadSubject): RpcError | undefined {
  const verdicts = Object.values(VALIDATORS).map((validate) => validate(standing, subject));
  const denial = verdicts.find((verdict) => typeof verdict === 'object');
  if (denial) return denial.deny;
  if (verdicts.includes('allow')) return undefined;
  return readDenied('without CanReadLedger an account sees only what is its own');
}

export function requireRight(standing: Standing, subject: ReadSubject): void {
  const refusal = judge(standing, subject);
  if (refusal) throw refusal;
}

/** The account whose own objects are all that the reader may see. Undefined if it sees all. */
export function confinementOf(standing: Standing): AccountId | undefined {
  requireRight(standing, 'own objects');
  const { reader } = standing;
  return reader.kind === 'Account' && judge(standing, 'everything') ? reader.value : undefined;
}

export async function standingOf(reader: QueryReader, snapshot: Snapshot): Promise<Standing> {
  const isPublicChain = snapshot.context.constants.access === 'Public';
  if (isPublicChain || reader.kind !== 'Account') {
    return { reader, isPublicChain, isRegistered: false, canReadLedger: false };
  }
  const [account, canReadLedger] = await Promise.all([
    snapshot.get(tables.accounts, accountKey(reader.value)),
    holdsToken(reader.value, CAN_READ_LEDGER, snapshot),
  ]);
  return { reader, isPublicChain, isRegistered: account !== undefined, canReadLedger };
}
