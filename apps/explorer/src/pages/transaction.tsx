import {
  type NamedEventReply,
  type ReadOptions,
  type RejectionReply,
  type ToriiClient,
  ToriiError,
  type TransactionRecordReply,
  type TransactionStatus,
} from '@iroha-ts/client';
import { fromJson } from '@iroha-ts/codec';
import { parseHash } from '@iroha-ts/crypto';
import { DataEvent } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { useChain } from '../chain/peer.js';
import { useRead } from '../chain/use-read.js';
import { Badge } from '../parts/badge.js';
import { MetadataCard } from '../parts/collection.js';
import { Facts } from '../parts/facts.js';
import { Loaded } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import type { IdProps } from '../parts/object-page.js';
import { Card, Page } from '../parts/page.js';
import { ExecutableSteps, Steps } from '../values/executable.js';
import { abridged, formatCount, toWords } from '../values/format.js';
import { AccountLink, HashLink, NameLink } from '../values/links.js';
import { FullId, JsonText, Text, Time } from '../values/scalars.js';
import { VariantBody } from '../values/value.js';
import { type Decoded, decoded } from './transactions.js';

type Committed = Decoded<TransactionRecordReply>;
type Found = Committed | TransactionStatus;

const DIALECTS = { native: 'Native (Norito)', iroha2: 'Iroha 2 (SCALE)' };
const WAITING_MS = 2000;

async function find(client: ToriiClient, id: string, options: ReadOptions): Promise<Found> {
  const hash = parseHash(id);
  const record = await client.history.transaction(hash, options);
  const found = record ? decoded(record, client.context) : await client.transactionStatus(hash);
  if (found) return found;
  const message = 'This peer knows no transaction with that hash. It appears here if one arrives.';
  throw new ToriiError(404, 'transaction_not_found', message);
}

const isCommitted = (found: Found): found is Committed => 'signed' in found;

export function TransactionPage({ id }: IdProps): ReactNode {
  const reading = useRead<Found>(
    ['transaction', id],
    (client, options) => find(client, id, options),
    {
      isFinal: isCommitted,
      everyMs: WAITING_MS,
    },
  );
  const { value } = reading;
  return (
    <Page
      kind="Transaction"
      title={abridged(value?.hash ?? id)}
      aside={value && <Badge status={isCommitted(value) ? value.status : value.kind} />}
    >
      <Loaded reading={reading}>
        {(found) => (isCommitted(found) ? <InBlock {...found} /> : <NotInBlock {...found} />)}
      </Loaded>
    </Page>
  );
}

function NotInBlock({ kind, committed_as }: TransactionStatus): ReactNode {
  if (committed_as !== undefined) {
    return (
      <Notice title="Its payload was committed with another signature">
        See <HashLink to="transactions" id={committed_as} />.
      </Notice>
    );
  }
  return kind === 'Expired' ? (
    <Notice title="It expired">Its time to live passed before any block took it.</Notice>
  ) : (
    <Notice title="It waits for its block" tone="waiting">
      This page shows it once that block can be read.
    </Notice>
  );
}

function Rejection({ code, instruction, message }: RejectionReply): ReactNode {
  const place = instruction === null ? '' : ` at instruction ${instruction + 1}`;
  return (
    <Notice title={`Rejected${place}`} tone="bad">
      <Text>{message}</Text> <code>{code}</code>
    </Notice>
  );
}

function InBlock(record: Committed): ReactNode {
  const { signed, rejection, events } = record;
  const { time_to_live_ms: lifetimeMs } = signed;
  return (
    <>
      {rejection && <Rejection {...rejection} />}
      <Card>
        <Facts
          rows={[
            ['Hash', <FullId>{record.hash}</FullId>],
            ['Block', <NameLink to="blocks" id={record.block_height} />],
            ['Sender', <AccountLink id={signed.authority} />],
            ['Created', <Time ms={signed.creation_time_ms} />],
            ['Time to live', lifetimeMs !== null && `${lifetimeMs / 1000} s`],
            ['Dialect', DIALECTS[record.dialect]],
            ['Nonce', signed.nonce],
            ['Gas used', record.gas_used > 0 && formatCount(record.gas_used)],
          ]}
        />
      </Card>
      <Card title="Instructions">
        <ExecutableSteps executable={signed.executable} failedIndex={rejection?.instruction} />
      </Card>
      <MetadataCard metadata={signed.metadata} />
      <Card title="Events">
        <Events events={events} />
      </Card>
      <Card>
        <details>
          <summary>The payload as JSON</summary>
          <JsonText value={record.payload} />
        </details>
      </Card>
    </>
  );
}

function Events({ events }: Pick<Committed, 'events'>): ReactNode {
  if (events === null) {
    return <p className="empty">This peer took the block from a snapshot, without its events.</p>;
  }
  if (events.length === 0) return <p className="empty">It changed nothing.</p>;
  const steps = events.map((it) => ({ title: toWords(it.event), body: <EventBody {...it} /> }));
  return <Steps steps={steps} />;
}

function EventBody({ data }: NamedEventReply): ReactNode {
  const event = fromJson(DataEvent, data, useChain().client.context);
  return <VariantBody type={DataEvent} value={event} />;
}
