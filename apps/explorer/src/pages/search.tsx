import type { JsonContext } from '@iroha-ts/codec';
import { parseAccountId, parseAssetDefinitionId, type SearchMatch } from '@iroha-ts/model';
import { type ReactNode, useEffect } from 'react';
import { useChain } from '../chain/peer.js';
import { useRead } from '../chain/use-read.js';
import { hrefOf, usePlace } from '../location.js';
import { Loaded, Loading } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { Card, Page } from '../parts/page.js';
import { Table, type TableLayout } from '../parts/table.js';
import { AccountLink, AssetLink, NameLink } from '../values/links.js';
import { Text } from '../values/scalars.js';
import { sectionOfKind } from './sections.js';

const pathOf = ({ kind }: SearchMatch): string => sectionOfKind(kind)?.path ?? kind;

function MatchLink(match: SearchMatch): ReactNode {
  const { chainDiscriminant } = useChain().client.context;
  const { kind, id } = match;
  if (kind === 'accounts') return <AccountLink id={parseAccountId(id, chainDiscriminant)} />;
  if (kind === 'definitions') return <AssetLink id={parseAssetDefinitionId(id)} />;
  return <NameLink to={pathOf(match)} id={id} />;
}

const MATCHES: TableLayout<SearchMatch> = {
  keyOf: ({ kind, id }) => `${kind} ${id}`,
  columns: [
    { title: 'Match', cell: (match) => <MatchLink {...match} /> },
    { title: 'Among', cell: ({ kind }) => sectionOfKind(kind)?.title ?? kind },
  ],
};

/** What is wrong with text that has an address's kana in it. */
function addressProblem(text: string, { chainDiscriminant }: JsonContext): string | undefined {
  if (!/^\s*[a-z]+\d*[^@#$]{30,}$/.test(text) || !/[\u30a0-\u30ff\uff66-\uff9d]/.test(text)) {
    return undefined;
  }
  try {
    parseAccountId(text, chainDiscriminant);
    return 'It is a sound address, but no account is registered under it.';
  } catch (error) {
    return (error as Error).message;
  }
}

function NoMatch({ text }: { readonly text: string }): ReactNode {
  const problem = addressProblem(text, useChain().client.context);
  return (
    <Notice title="Nothing matches">
      <Text>
        {problem ??
          `Nothing on this chain is named “${text}”. Try a block height, a hash, an address or a public key, a label such as carol@wonderland.universal, an alias such as rose#wonderland.universal, or a whole name.`}
      </Text>
    </Notice>
  );
}

/** The only match takes the search's place in the history, so Back leaves them both. */
function GoTo(match: SearchMatch): ReactNode {
  const href = hrefOf(pathOf(match), match.id);
  useEffect(() => location.replace(href), [href]);
  return <Loading />;
}

function Results({ text }: { readonly text: string }): ReactNode {
  const reading = useRead<readonly SearchMatch[]>(['search', text], (client, options) =>
    client.search(text, options),
  );
  return (
    <Loaded reading={reading}>
      {(matches) => {
        const [first, second] = matches;
        if (!first) return <NoMatch text={text} />;
        if (!second) return <GoTo {...first} />;
        return (
          <Card>
            <Table {...MATCHES} items={matches} />
          </Card>
        );
      }}
    </Loaded>
  );
}

export function SearchPage(): ReactNode {
  const text = usePlace().parameters.q?.trim() ?? '';
  return (
    <Page key={text} title="Search">
      {text === '' ? <Notice title="Type an id in the search box" /> : <Results text={text} />}
    </Page>
  );
}
