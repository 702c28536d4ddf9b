// Discovery of resolvers. Torii verifies each attestation itself, and names no endpoint of one that fails.
import { CodedError } from '@iroha-ts/codec';
import type { ResolverDirectoryView } from '@iroha-ts/model';
import { HttpError, isUnavailable } from '@iroha-ts/platform';
import {
  type DirectoryCache,
  judgeNow,
  type OpenedDirectory,
  parseResolverId,
  ResolverList,
  ResolverVerdict,
  verdictOn,
} from '@iroha-ts/soradns';
import { parsed, required } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import { GET, NONE_PUBLISHED, requireLatest } from './directory-routes.js';

const CAR_TYPE = 'application/vnd.ipld.car';
const UNREADABLE = {
  502: "The latest directory's archive is gone, or is not what its record says.",
};

export function addResolverRoutes(routes: Routes, cache: DirectoryCache): void {
  const open = (view: ResolverDirectoryView): Promise<OpenedDirectory> =>
    cache.load(requireLatest(view)).catch(asUnreadable);
  const judge = async (view: ResolverDirectoryView): Promise<ResolverVerdict[]> =>
    view.latest ? (await open(view)).resolvers.map((it) => judgeNow(it, view, Date.now())) : [];

  routes.add(
    {
      ...GET,
      path: '/v1/soradns/resolvers',
      summary: 'List the resolvers of the latest directory, trusted and refused',
      reply: ResolverList,
      errors: UNREADABLE,
    },
    async ({ ask }) => {
      const view = await ask({ kind: 'ResolverDirectory' });
      const verdicts = await judge(view);
      return {
        directory_id_hex: view.latest?.directory_id_hex ?? null,
        trusted: verdicts.filter(({ status }) => status === 'trusted'),
        refused: verdicts.filter(({ status }) => status !== 'trusted'),
      };
    },
  );
  routes.add(
    {
      ...GET,
      path: '/v1/soradns/resolvers/{id}',
      summary: 'Get the attestation of a trusted resolver',
      parameters: { id: required(parsed("The resolver's id: 64 hex digits.", parseResolverId)) },
      reply: ResolverVerdict,
      errors: {
        403: 'Its attestation is malformed, unsigned, not anchored, revoked, or out of date.',
        404: 'Its attestation is missing.',
        ...UNREADABLE,
      },
    },
    async ({ parameters: { id }, ask }) => {
      const verdict = verdictOn(id, await judge(await ask({ kind: 'ResolverDirectory' })));
      const { status, reason } = verdict;
      if (status === 'trusted') return verdict;
      const message = `resolver ${id} is refused: ${reason}`;
      throw new HttpError(status === 'missing' ? 404 : 403, `attestation_${status}`, message);
    },
  );
  routes.add(
    {
      ...GET,
      path: '/soradns/directory/latest.car',
      summary: 'Get the archive of the latest resolver directory',
      reply: { mediaTypes: [CAR_TYPE], description: 'The listing and the attestations' },
      errors: { ...NONE_PUBLISHED, ...UNREADABLE },
    },
    async ({ ask, reply }) => {
      const { car } = await open(await ask({ kind: 'ResolverDirectory' }));
      void reply.type(CAR_TYPE).header('x-content-type-options', 'nosniff');
      return Buffer.from(car.buffer, car.byteOffset, car.length);
    },
  );
}

function asUnreadable(error: unknown): never {
  if (!(error instanceof CodedError) || isUnavailable(error)) throw error;
  const message = `the latest directory cannot be read, so no resolver is trusted: ${error.message}`;
  throw new HttpError(502, 'directory_unreadable', message);
}
