import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { CliError, reading } from '../../terminal/cli-error.js';
import { readEach } from '../flags.js';
import type { Session } from '../session.js';
import { readInstructions, write, writeAll } from '../write.js';

interface SignatoryFlags {
  readonly signatories?: readonly string[];
  readonly weights?: readonly number[];
  readonly quorum: number;
}

interface AccountFlags {
  readonly account: string;
}

const DEFAULT_PROPOSAL_TTL_MS = 3_600_000;

async function readSignatories(
  session: Session,
  flags: SignatoryFlags,
): Promise<model.Signatory[]> {
  const accounts = await readEach(session, '--signatories', model.AccountId, flags.signatories);
  const { weights = accounts.map(() => 1) } = flags;
  if (weights.length !== accounts.length) {
    const message = `--weights: got ${weights.length} for ${accounts.length} signatories`;
    throw new CliError('bad_argument', message);
  }
  return accounts.map((account, index) => ({ account, weight: weights[index] ?? 1 }));
}

export async function address(session: Session, flags: SignatoryFlags): Promise<void> {
  const members = (await readSignatories(session, flags)).map(({ account, weight }) => {
    const public_key = model.signatoryOf(account);
    if (public_key !== undefined) return { public_key, weight };
    throw new CliError(
      'bad_argument',
      '--signatories: a member is one key, not a multisig account',
    );
  });
  const id = reading('--signatories and --quorum', () =>
    model.multisigAccountId(flags.quorum, members),
  );
  const account = session.address(id);
  session.print({ account, threshold: flags.quorum, members }, [account]);
}

export async function register(
  session: Session,
  flags: SignatoryFlags & Partial<AccountFlags> & { readonly transactionTtl?: number },
): Promise<void> {
  const account = await session.account('--account', flags.account);
  const spec = {
    signatories: await readSignatories(session, flags),
    quorum: flags.quorum,
    transaction_ttl_ms: flags.transactionTtl ?? DEFAULT_PROPOSAL_TTL_MS,
  };
  const instruction = reading('--signatories', () =>
    model.registerMultisig(account, spec, session.context),
  );
  await write(session, instruction);
}

export async function propose(
  session: Session,
  flags: AccountFlags & { readonly transactionTtl?: number },
): Promise<void> {
  const account = await session.account('--account', flags.account);
  const instructions = await readInstructions(session);
  const { context } = session;
  const proposal = model.proposeMultisig(account, instructions, context, flags.transactionTtl);
  const instructions_hash = model.instructionsHash(nativeCrypto, instructions);
  await writeAll(session, [proposal], { instructions_hash });
}

export async function approve(
  session: Session,
  flags: AccountFlags & { readonly instructionsHash: string },
): Promise<void> {
  const account = await session.account('--account', flags.account);
  const hash = await session.read('--instructions-hash', model.HashType, flags.instructionsHash);
  await write(session, model.approveMultisig(account, hash, session.context));
}

/** The signatories that the account has named, or else the keys that its address is made of. */
async function specOf(session: Session, account: model.AccountId): Promise<model.MultisigSpec> {
  const named = await session.client.find('multisigs', session.address(account));
  if (named) return named.spec;
  const { kind, value } = model.controllerOf(account);
  if (kind === 'Single') throw new CliError('not_found', 'that account has no signatories');
  const signatories = value.members.map(({ public_key, weight }) => ({
    account: model.accountIdOf(public_key),
    weight,
  }));
  return { signatories, quorum: value.threshold, transaction_ttl_ms: DEFAULT_PROPOSAL_TTL_MS };
}

export async function inspect(session: Session, flags: AccountFlags): Promise<void> {
  const spec = await specOf(session, await session.account('--account', flags.account));
  session.print(session.toJson(model.MultisigSpec, spec));
}
