import { CodecError } from '@iroha-ts/codec';
import { type Hash, hashToBytes } from '@iroha-ts/crypto';
import { GENESIS_HEIGHT, MAX_SEARCH_LENGTH, type SearchMatch, SearchReply } from '@iroha-ts/model';
import type { KuraRpc } from '@iroha-ts/platform';
import type { AccessGuard } from '../access/access-guard.js';
import type { ChainFollower } from '../chain/chain-follower.js';
import type { TransactionFinder } from '../chain/transaction-finder.js';
import type { RateLimit } from '../limits/rate-limit.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { CALL } from '../neighbours.js';
import { parsed, required } from '../routing/parameter.js';
import type { Call, Routes } from '../routing/routes.js';
import { searchByIds, searchByNames } from './ledger-search.js';
import { type Readings, readingsOf, toNarrowAscii } from './readings.js';

export interface SearchModules {
  readonly chain: ChainFollower;
  readonly finder: TransactionFinder;
  readonly guard: AccessGuard;
  readonly kura: KuraRpc;
  readonly limit: ReadLimit;
  readonly rate: RateLimit;
}

/** About how many reads a search makes, each of which counts against the client's rate. */
const READS_PER_SEARCH = 12;

function checkLength(text: string): string {
  if (text.length <= MAX_SEARCH_LENGTH) return text;
  throw new CodecError('limit_exceeded', `it is longer than ${MAX_SEARCH_LENGTH} characters`);
}

export function addSearchRoute(routes: Routes, modules: SearchModules): void {
  const q = parsed('A height, hash, address, key, label, alias or name.', checkLength);
  routes.add(
    {
      method: 'GET',
      path: '/v1/search',
      tag: 'History',
      summary: 'Find what an id names',
      access: 'member',
      parameters: { q: required(q) },
      reply: SearchReply,
    },
    async (call) => {
      modules.rate.charge(call.request.raw, READS_PER_SEARCH);
      const { q: given } = call.parameters;
      const matches = await search(modules, call, given);
      // A name may itself hold full-width letters, so the text is first taken as it is.
      const narrow = toNarrowAscii(given);
      const isSettled = matches.length > 0 || narrow === given;
      return { matches: isSettled ? matches : await search(modules, call, narrow) };
    },
  );
}

async function search(modules: SearchModules, call: Call, given: string): Promise<SearchMatch[]> {
  // No id has white space, and a long one is often pasted with a line break in it.
  const text = given.replace(/[\s\u200b]/g, '');
  if (text === '') return [];
  const readings = readingsOf(text);
  const { height, hash, key } = readings;
  const mayBeName = (height ?? hash ?? key) === undefined && !/[@#$]/.test(text);
  const found = await Promise.all([
    searchBlocks(modules, call, readings),
    hash === undefined ? [] : searchTransactions(modules, hash),
    searchByIds(call, text, readings),
  ]);
  const isAddress = found.flat().some(({ kind }) => kind === 'accounts' || kind === 'definitions');
  const matches = [
    ...found.flat(),
    ...(mayBeName && !isAddress ? await searchByNames(call, given) : []),
  ];
  return [...new Map(matches.map((match) => [`${match.kind} ${match.id}`, match])).values()];
}

async function searchBlocks(
  { chain, guard, kura, limit }: SearchModules,
  { reader }: Call,
  { hash, height: given }: Readings,
): Promise<SearchMatch[]> {
  if ((given ?? hash) === undefined || !(await guard.seesAll(reader))) return [];
  const found = hash && (await limit.run(() => kura.findBlock({ hash: hashToBytes(hash) }, CALL)));
  const height = found ? found.height : (given ?? 0);
  const { height: readable } = chain.height >= height ? chain : await chain.refresh();
  return height >= GENESIS_HEIGHT && height <= readable
    ? [{ kind: 'blocks', id: `${height}` }]
    : [];
}

/** As with a status, whoever knows the hash may learn that the peer does too. */
async function searchTransactions({ finder }: SearchModules, hash: Hash): Promise<SearchMatch[]> {
  const status = await finder.find(hash);
  if (status.kind === 'Unknown') return [];
  return [{ kind: 'transactions', id: 'committedAs' in status ? status.committedAs : hash }];
}
