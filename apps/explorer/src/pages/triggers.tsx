import { EventFilter, RetryPolicy, type Trigger } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { CollectionPage, MetadataCard, useObject } from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import { Card } from '../parts/page.js';
import type { TableLayout } from '../parts/table.js';
import { ExecutableSteps, ExecutableSummary } from '../values/executable.js';
import { counted } from '../values/format.js';
import { AccountLink } from '../values/links.js';
import { Value } from '../values/value.js';
import { idColumn } from './columns.js';

const CAUSES = {
  Pipeline: 'A block or transaction',
  Data: 'A change of state',
  Time: 'Time',
  ExecuteTrigger: 'A call',
  TriggerCompleted: 'Another trigger',
};

function repeatsOf({ action: { repeats } }: Trigger): string {
  return repeats.kind === 'Exactly' ? counted(repeats.value, 'more time') : 'Indefinitely';
}

const TRIGGERS: TableLayout<Trigger> = {
  keyOf: ({ id }) => id,
  columns: [
    idColumn('Trigger', 'triggers'),
    { title: 'Set off by', cell: ({ action }) => CAUSES[action.filter.kind] },
    { title: 'Action', cell: ({ action }) => <ExecutableSummary executable={action.executable} /> },
    { title: 'Runs as', cell: ({ action }) => <AccountLink id={action.authority} /> },
    { title: 'Repeats', cell: repeatsOf },
  ],
};

export function TriggersPage(): ReactNode {
  return (
    <CollectionPage
      title="Triggers"
      name="triggers"
      layout={TRIGGERS}
      empty="No trigger is registered."
    />
  );
}

export function TriggerPage({ id }: IdProps): ReactNode {
  return (
    <ObjectPage
      kind="Trigger"
      title={id}
      reading={useObject('triggers', id)}
      facts={(trigger) => {
        const { authority, filter, retry_policy } = trigger.action;
        return [
          ['Runs as', <AccountLink id={authority} />],
          ['Repeats', repeatsOf(trigger)],
          ['Set off by', <Value type={EventFilter} value={filter} />],
          ['Retries', retry_policy && <Value type={RetryPolicy} value={retry_policy} />],
        ];
      }}
    >
      {({ action }) => (
        <>
          <Card title="Instructions">
            <ExecutableSteps executable={action.executable} />
          </Card>
          <MetadataCard metadata={action.metadata} />
        </>
      )}
    </ObjectPage>
  );
}
