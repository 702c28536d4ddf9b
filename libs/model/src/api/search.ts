import { type Infer, named, string, struct, vec } from '@iroha-ts/codec';

export const MAX_SEARCH_LENGTH = 2048;

export const SearchMatch = named(
  'SearchMatch',
  struct({
    /** `blocks`, `transactions`, or the name of a collection. */
    kind: string,
    /** In the form that its own route takes. */
    id: string,
  }),
);
export type SearchMatch = Infer<typeof SearchMatch>;

export const SearchReply = named('SearchReply', struct({ matches: vec(SearchMatch) }));
export type SearchReply = Infer<typeof SearchReply>;
