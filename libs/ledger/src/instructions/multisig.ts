// Signatories act for an account by proposing instructions and approving them, one transaction each.
import { CodecError } from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';
import { decodeInstructionList } from '@iroha-ts/dialects';
import {
  type AccountId,
  accountIdOf,
  controllerOf,
  type Instruction,
  instructionsHash,
  MAX_PROPOSAL_DEPTH,
  type MultisigInstruction,
  type MultisigProposal,
  type MultisigSpec,
  parseMultisigInstruction,
} from '@iroha-ts/model';
import { requireNamedDefinitions } from '../block/named-definitions.js';
import { RejectionError } from '../errors.js';
import { theAccountItself } from '../permissions/rights.js';
import { allowIf, on, type Rule } from '../permissions/rule.js';
import { runCustom } from '../programs/executor.js';
import { accountKey, accountPrefix } from '../state/keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { rejectingAs } from './checks.js';
import { byVariant, type Handler, instruction, type RunAs, type Variant } from './instruction.js';

const MAX_PROPOSALS_PER_SIGNATORY = 16;
const DEFAULT_PROPOSAL_TTL_MS = 3_600_000;

type Body<Kind extends MultisigInstruction['kind']> = Variant<MultisigInstruction, Kind>;

/** Only the account itself, or whoever registered a stranger's key first would control it. */
const register = instruction<Body<'Register'>>('name the signatories of this account', {
  allowed: on(({ account }) => account, theAccountItself),
  apply(world, { account, spec }) {
    world.requireAccount(account);
    const { signatories, quorum } = spec;
    for (const signatory of signatories) world.requireAccount(signatory.account);
    const distinct = new Set([account, ...signatories.map((signatory) => signatory.account)]);
    if (distinct.size !== signatories.length + 1) {
      const message = 'the signatories must differ from one another and from the account';
      throw new RejectionError('invalid_instruction', message);
    }
    // An empty list takes the signatories away again.
    if (signatories.length > 0 && weightAmong(spec, distinct) < quorum) {
      throw new RejectionError(
        'invalid_instruction',
        `all signatories together fall short of the quorum of ${quorum}`,
      );
    }
    dropProposals(world, account);
    if (signatories.length === 0) world.rows(tables.multisigSpecs).delete(accountKey(account));
    else world.rows(tables.multisigSpecs).set(accountKey(account), spec);
    world.emit({ kind: 'Multisig', value: { kind: 'Registered', value: { account, spec } } });
  },
});

const signatoryOfAccount: Rule<{ readonly account: AccountId }> = (world, { account }, authority) =>
  allowIf(
    weightAmong(requireSpec(world, account), new Set([authority])) > 0,
    () => `is not a signatory of ${world.address(account)}`,
  );

export function multisigInstructions(runAs: RunAs): Handler<Variant<Instruction, 'Custom'>> {
  const propose = instruction<Body<'Propose'>>('propose for this account', {
    allowed: signatoryOfAccount,
    apply: (world, body, signatory) =>
      open(world, body, instructionsHash(world.crypto, body.instructions), signatory, runAs),
  });

  // The hash is taken here from the bytes. A proposer who could state it could have one list
  // approved under the hash of another.
  const proposeEncoded = instruction<Body<'ProposeEncoded'>>('propose for this account', {
    allowed: signatoryOfAccount,
    apply(world, body, signatory) {
      const { instructions, hash, namedDefinitions } = rejectingAs('invalid_instruction', () =>
        decodeInstructionList(body.instructions, world.crypto, world.constants),
      );
      requireNamedDefinitions(world, namedDefinitions);
      open(world, { ...body, instructions }, hash, signatory, runAs);
    },
  });

  const approve = instruction<Body<'Approve'>>('approve for this account', {
    allowed: signatoryOfAccount,
    apply(world, { account, instructions_hash }, signatory) {
      const proposal = world.rows(tables.proposals).get(accountPrefix(account) + instructions_hash);
      const name = `proposal ${instructions_hash}`;
      if (!proposal) throw new RejectionError('not_found', `${name} is not open`);
      if (world.timeMs > proposal.expires_at_ms) {
        throw new RejectionError('invalid_state', `${name} has expired`);
      }
      if (proposal.approvals.includes(signatory)) {
        throw new RejectionError('already_exists', `this signatory has already approved ${name}`);
      }
      const value = { account, instructions_hash, signatory };
      world.emit({ kind: 'Multisig', value: { kind: 'Approved', value } });
      settle(world, { ...proposal, approvals: [...proposal.approvals, signatory] }, runAs);
    },
  });

  const run = byVariant<MultisigInstruction>('Custom.', {
    Register: register,
    Propose: propose,
    Approve: approve,
    ProposeEncoded: proposeEncoded,
  });
  return (world, { payload }, authority) => {
    let parsed: MultisigInstruction;
    try {
      parsed = parseMultisigInstruction(payload, world.json);
    } catch (error) {
      if (!(error instanceof CodecError)) throw error;
      if (runCustom(world, payload, authority, runAs)) return;
      const message = `the built-in executor takes only multisig payloads (Register, Propose or Approve): ${error.message}`;
      throw new RejectionError('invalid_instruction', message);
    }
    run(world, parsed, authority);
  };
}

function open(
  world: World,
  { account, instructions, transaction_ttl_ms }: Body<'Propose'>,
  instructions_hash: Hash,
  signatory: AccountId,
  runAs: RunAs,
): void {
  const longestMs = requireSpec(world, account).transaction_ttl_ms;
  makeRoom(world, account, signatory);
  if (world.rows(tables.proposals).has(accountPrefix(account) + instructions_hash)) {
    throw new RejectionError('already_exists', `proposal ${instructions_hash} is already open`);
  }
  const untilMs = world.timeMs + Math.min(transaction_ttl_ms ?? longestMs, longestMs);
  const expires_at_ms = Math.min(untilMs, Number.MAX_SAFE_INTEGER);
  const value = { account, instructions_hash, signatory };
  world.emit({ kind: 'Multisig', value: { kind: 'Proposed', value } });
  const approvals = [signatory];
  settle(world, { account, instructions_hash, instructions, expires_at_ms, approvals }, runAs);
}

/** Runs a proposal that has its quorum, and stores any other. */
function settle(world: World, proposal: MultisigProposal, runAs: RunAs): void {
  const { account, instructions_hash, instructions, approvals } = proposal;
  const spec = requireSpec(world, account);
  const key = accountPrefix(account) + instructions_hash;
  world.meter.weigh(proposal);
  if (weightAmong(spec, new Set(approvals)) < spec.quorum) {
    world.rows(tables.proposals).set(key, proposal);
    return;
  }
  // Genesis checks no permissions, so the account would act with more than its rights.
  if (world.isGenesis) {
    throw new RejectionError('invalid_instruction', 'a proposal cannot run in genesis');
  }
  if (++world.call.proposalDepth > MAX_PROPOSAL_DEPTH) {
    const message = `proposals run at most ${MAX_PROPOSAL_DEPTH} deep`;
    throw new RejectionError('limit_exceeded', message);
  }
  world.rows(tables.proposals).delete(key);
  runAs(world, instructions, account);
  world.call.proposalDepth--;
  world.emit({
    kind: 'Multisig',
    value: { kind: 'Executed', value: { account, instructions_hash } },
  });
}

/** The signatories that were named, or else the members of a multisig controller. */
function requireSpec(world: World, account: AccountId): MultisigSpec {
  world.requireAccount(account);
  const named = world.rows(tables.multisigSpecs).get(accountKey(account));
  if (named) return named;
  const { kind, value } = controllerOf(account);
  if (kind === 'Single') {
    throw new RejectionError('not_found', `${world.address(account)} has no signatories`);
  }
  return {
    signatories: value.members.map(({ public_key, weight }) => ({
      account: accountIdOf(public_key),
      weight,
    })),
    quorum: value.threshold,
    transaction_ttl_ms: DEFAULT_PROPOSAL_TTL_MS,
  };
}

function weightAmong({ signatories }: MultisigSpec, accounts: ReadonlySet<AccountId>): number {
  return signatories.reduce(
    (sum, { account, weight }) => sum + (accounts.has(account) ? weight : 0),
    0,
  );
}

/** Drops the expired proposals. The limit is for each signatory, so one cannot block the rest. */
function makeRoom(world: World, account: AccountId, signatory: AccountId): void {
  const proposals = world.rows(tables.proposals);
  let own = 0;
  for (const key of world.keys(tables.proposals, 'account', accountKey(account))) {
    const { expires_at_ms, approvals } = proposals.known(key);
    if (world.timeMs > expires_at_ms) proposals.delete(key);
    else if (approvals[0] === signatory) own++;
  }
  if (own < MAX_PROPOSALS_PER_SIGNATORY) return;
  const message = `a signatory may have ${MAX_PROPOSALS_PER_SIGNATORY} open proposals for one account`;
  throw new RejectionError('limit_exceeded', message);
}

export function dropProposals(world: World, account: AccountId): void {
  for (const key of world.keys(tables.proposals, 'account', accountKey(account))) {
    world.rows(tables.proposals).delete(key);
  }
}
