import type { Type } from '@iroha-ts/codec';
import type { HashFunction } from '@iroha-ts/crypto';
import {
  BlockBodyFrame,
  DaBundle,
  DaCommitmentProof,
  type DaLocation,
  DaPinIntentProof,
  type DaProof,
  daProofFailure,
  type DaSection,
  daSectionOf,
  DaSelector,
  DaVerdict,
  GENESIS_HEIGHT,
  proveDaCommitment,
  proveDaPinIntent,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { BlockStore } from '../chain/block-store.js';
import { chargeOf } from '../history/transaction-routes.js';
import type { RateLimit } from '../limits/rate-limit.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { integer, required } from '../routing/parameter.js';
import type { Call, Routes } from '../routing/routes.js';
import { hasherOf } from './ledger-routes.js';
import { DA, findBlob, NO_BLOB } from './records.js';

export interface DaProofModules {
  readonly store: BlockStore;
  readonly limit: ReadLimit;
  readonly rate: RateLimit;
}

interface ProofKind<Proof extends DaProof> {
  readonly path: string;
  readonly noun: string;
  readonly type: Type<Proof>;
  readonly prove: (hasher: HashFunction, section: DaSection, location: DaLocation) => Proof;
}

const NOT_KEPT = { 410: 'This peer began from a snapshot, and lacks the block' };
const NO_BLOCK = { 404: 'There is no such block yet', ...NOT_KEPT };

export function addDaProofRoutes(routes: Routes, modules: DaProofModules): void {
  addPair(routes, modules, {
    path: '/v1/da/commitments',
    noun: 'a commitment',
    type: DaCommitmentProof,
    prove: proveDaCommitment,
  });
  addPair(routes, modules, {
    path: '/v1/da/pin_intents',
    noun: 'a pin intent',
    type: DaPinIntentProof,
    prove: proveDaPinIntent,
  });
  routes.add(
    {
      ...DA,
      method: 'GET',
      path: '/v1/da/bundles/{height}',
      summary: "Get a block's DA section, with the header and certificate that vouch for it",
      parameters: { height: required(integer("The block's height.", GENESIS_HEIGHT)) },
      reply: DaBundle,
      errors: NO_BLOCK,
    },
    (call) => readKnownBundle(modules, call, call.parameters.height),
  );
}

function addPair<Proof extends DaProof>(
  routes: Routes,
  modules: DaProofModules,
  { path, noun, type, prove }: ProofKind<Proof>,
): void {
  routes.add(
    {
      ...DA,
      method: 'POST',
      path: `${path}/prove`,
      summary: `Prove that ${noun} is in a block`,
      access: 'signed',
      body: DaSelector,
      reply: type,
      errors: { ...NO_BLOB, 409: 'No block carries it yet', ...NOT_KEPT },
    },
    async (call) => {
      const { location } = await findBlob(call);
      const section = location && (await readBundle(modules, call, location.block_height)).section;
      if (location && section) return prove(hasherOf(call), section, location);
      throw new HttpError(409, 'not_bundled', 'no block carries it yet; the next few will');
    },
  );
  routes.add(
    {
      ...DA,
      method: 'POST',
      path: `${path}/verify`,
      summary: `Check the proof of ${noun} against this peer's block`,
      access: 'member',
      body: type,
      reply: DaVerdict,
      errors: NO_BLOCK,
    },
    async (call) => {
      const proof = call.body;
      const { commit, section } = await readKnownBundle(modules, call, proof.location.block_height);
      const failure = daProofFailure(hasherOf(call), proof, { header: commit.header, section });
      return {
        valid: !failure,
        failed_check: failure?.check ?? null,
        error: failure?.message ?? null,
      };
    },
  );
}

async function readKnownBundle(
  modules: DaProofModules,
  call: Call,
  height: number,
): Promise<DaBundle> {
  const catalog = await call.ask({ kind: 'Catalog' });
  if (height >= GENESIS_HEIGHT && height <= catalog.height)
    return readBundle(modules, call, height);
  throw new HttpError(404, 'block_not_found', `this peer has no block ${height}`);
}

function readBundle(
  { store, limit, rate }: DaProofModules,
  call: Call,
  height: number,
): Promise<DaBundle> {
  return limit.run(async () => {
    const commit = await store.commit(height);
    if (!commit.header.da) return { commit, section: null };
    const { body } = await store.one(height, { withBody: true });
    chargeOf(rate, call)(body.length);
    return { commit, section: daSectionOf(BlockBodyFrame.decode(body).sections) };
  });
}
