// What the ledger says of data availability. These routes work on a peer without the plane too.
import type { HashFunction } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { accountKey, SOLE_KEY, tables } from '@iroha-ts/ledger';
import {
  daCommitmentOf,
  DaCommitmentPage,
  DaListRequest,
  daPinIntentOf,
  DaPinIntentPage,
  daPoliciesPreimage,
  DaPolicy,
  daProofPolicies,
  DaProofPolicyList,
  DaQuota,
  DEFAULT_DA_POLICY,
  getQuery,
} from '@iroha-ts/model';
import type { LiveEntries } from '../chain/live-entries.js';
import type { Call, Routes } from '../routing/routes.js';
import { accountInPath, DA, listBlobs } from './records.js';

export function hasherOf({ context }: Pick<Call, 'context'>): HashFunction {
  return nativeCrypto.hashFunction(context.constants.default_hash);
}

export function addDaLedgerRoutes(routes: Routes, entries: LiveEntries): void {
  addListRoutes(routes);
  const policy = async (): Promise<DaPolicy> =>
    (await entries.get(tables.daPolicy, SOLE_KEY)) ?? DEFAULT_DA_POLICY;
  const read = { ...DA, method: 'GET', access: 'member' } as const;

  for (const path of ['/v1/da/proof_policies', '/v1/da/proof_policy_snapshot']) {
    routes.add(
      { ...read, path, summary: "List each lane's proof scheme", reply: DaProofPolicyList },
      async (call) => {
        const policies = daProofPolicies(await call.ask({ kind: 'Catalog' }));
        return { policy_hash: hasherOf(call).hash(daPoliciesPreimage(policies)), policies };
      },
    );
  }

  routes.add(
    {
      ...read,
      path: '/v1/da/policy',
      summary: 'Get the limits, retention baselines and rent rates',
      reply: DaPolicy,
    },
    policy,
  );

  routes.add(
    {
      ...read,
      path: '/v1/da/quotas/{account}',
      summary: "Get an account's quota, and how much of it is used",
      parameters: { account: accountInPath },
      reply: DaQuota,
      errors: { 404: 'There is no such account' },
    },
    async ({ parameters, ask }) => {
      const { id: account } = await ask(getQuery('accounts', parameters.account));
      const usage = await entries.get(tables.daUsage, accountKey(account));
      const own = usage?.quota_bytes ?? null;
      return {
        account,
        used_bytes: usage?.used_bytes ?? 0,
        quota_bytes: own ?? (await policy()).default_quota_bytes,
        is_default: own === null,
      };
    },
  );
}

function addListRoutes(routes: Routes): void {
  const list = { ...DA, method: 'POST', access: 'signed', body: DaListRequest } as const;
  routes.add(
    { ...list, path: '/v1/da/commitments', summary: 'List commitments', reply: DaCommitmentPage },
    async (call) => {
      const { items, next_cursor } = await listBlobs(call);
      const placed = items.map((blob) => ({
        commitment: daCommitmentOf(hasherOf(call), blob),
        location: blob.location,
      }));
      return { items: placed, next_cursor };
    },
  );
  routes.add(
    {
      ...list,
      path: '/v1/da/pin_intents',
      summary: 'Find pin intents by ticket, manifest, alias, or lane, epoch and sequence',
      reply: DaPinIntentPage,
    },
    async (call) => {
      const { items, next_cursor } = await listBlobs(call);
      const placed = items.map((blob) => ({
        intent: daPinIntentOf(blob),
        location: blob.location,
      }));
      return { items: placed, next_cursor };
    },
  );
}
