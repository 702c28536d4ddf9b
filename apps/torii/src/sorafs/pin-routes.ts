// Pins by what they pin, whoever owns them. These read only the ledger.
import { allFilters, type Filter, getQuery, listQuery, Pin } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { text } from '../routing/parameter.js';
import type { Call, Routes } from '../routing/routes.js';
import { OCTET_STREAM } from './content-types.js';
import { cid, digest, tag } from './parameters.js';

const is = (field: string, value: string): Filter => ({ op: 'eq', args: [field, value] });

/** An Active one before a Pending one, and that before a Retired one. */
export async function bestPin(
  { askAll }: Call,
  field: 'digest' | 'root_cid',
  value: string,
): Promise<Pin> {
  const queries = ['Active', 'Pending', 'Retired'].map((status) =>
    listQuery('pins', { filter: allFilters([is(field, value), is('status', status)]), limit: 1 }),
  );
  const [pin] = (await askAll(queries)).flatMap(({ items }) => items);
  if (pin) return pin;
  throw new HttpError(404, 'pin_not_found', `there is no pin with the ${field} ${value}`);
}

/**
 * For reading content. On a private chain the caller sees only its own pins, and until a provider
 * has proved one it is a mere claim, which anyone can make of another's root.
 */
export async function activePin(call: Call, manifest: string): Promise<Pin> {
  const pin = await bestPin(call, 'digest', manifest);
  if (pin.status === 'Active') return pin;
  if (pin.status === 'Retired') {
    throw new HttpError(410, 'pin_retired', `the pin of manifest ${manifest} is retired`);
  }
  const message = `manifest ${manifest} is pinned, but no provider has proved its content yet`;
  throw new HttpError(404, 'content_not_uploaded', message);
}

export function addPinRoutes(routes: Routes): void {
  const common = {
    method: 'GET',
    tag,
    access: 'signed',
    errors: { 404: 'It has no pin.' },
  } as const;
  routes.add(
    {
      ...common,
      path: '/v1/sorafs/pin/{digest}',
      summary: 'Get a pin of a manifest',
      description: 'Of several, it gives one that is active if there is one.',
      parameters: { digest, owner: text("Only this account's.") },
      reply: Pin,
    },
    (call) => {
      const { digest: manifest, owner } = call.parameters;
      if (owner === undefined) return bestPin(call, 'digest', manifest);
      return call.ask(getQuery('pins', `${manifest}/${owner}`));
    },
  );
  routes.add(
    {
      ...common,
      path: '/v1/sorafs/cid/{cid}',
      summary: 'Get a pin of some content',
      parameters: { cid },
      reply: Pin,
    },
    (call) => bestPin(call, 'root_cid', call.parameters.cid),
  );
  routes.add(
    {
      ...common,
      path: '/v1/sorafs/storage/manifest/{digest}',
      summary: 'Get a manifest',
      parameters: { digest },
      reply: { mediaTypes: [OCTET_STREAM], description: 'The bytes that have that digest.' },
    },
    async (call) => {
      const { manifest } = await bestPin(call, 'digest', call.parameters.digest);
      void call.reply.type(OCTET_STREAM).header('x-content-type-options', 'nosniff');
      return Buffer.from(manifest);
    },
  );
}
