interface Page {
  readonly next_cursor: string | null;
}

/** Each page is read when it is asked for. Only a null cursor ends a list: a page may be empty. */
export async function* pagesOf<Read extends Page>(
  read: (cursor: string | undefined) => Promise<Read>,
  first?: string,
): AsyncGenerator<Read, void> {
  let cursor = first;
  do {
    const page = await read(cursor);
    yield page;
    cursor = page.next_cursor ?? undefined;
  } while (cursor !== undefined);
}

export async function* itemsOf<Item>(
  read: (cursor: string | undefined) => Promise<Page & { readonly items: readonly Item[] }>,
  first?: string,
): AsyncGenerator<Item, void> {
  for await (const page of pagesOf(read, first)) yield* page.items;
}
