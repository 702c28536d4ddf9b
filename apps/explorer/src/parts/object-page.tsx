import type { ReactNode } from 'react';
import type { Reading } from '../chain/use-read.js';
import { type Fact, Facts } from './facts.js';
import { Loaded } from './loaded.js';
import { Card, Page } from './page.js';

/** What the page of one object is given: its id as the URL has it. */
export interface IdProps {
  readonly id: string;
}

interface ObjectPageProps<Item> {
  readonly kind: string;
  readonly title: string;
  readonly aside?: ReactNode;
  readonly reading: Reading<Item>;
  readonly facts: (item: Item) => readonly Fact[];
  /** Below the facts. */
  readonly children?: (item: Item) => ReactNode;
}

export function ObjectPage<Item>(props: ObjectPageProps<Item>): ReactNode {
  const { reading, facts, children, ...page } = props;
  return (
    <Page {...page}>
      <Loaded reading={reading}>
        {(item) => (
          <>
            <Card>
              <Facts rows={facts(item)} />
            </Card>
            {children?.(item)}
          </>
        )}
      </Loaded>
    </Page>
  );
}
