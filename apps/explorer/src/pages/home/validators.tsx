import { ToriiError } from '@iroha-ts/client';
import type { ReactNode } from 'react';
import { usePeer } from '../../chain/peer.js';
import { useRead } from '../../chain/use-read.js';
import { Badge } from '../../parts/badge.js';
import { Loaded } from '../../parts/loaded.js';
import { Notice } from '../../parts/notice.js';
import { Card } from '../../parts/page.js';
import { Some } from '../../parts/some.js';
import { Table, type TableLayout } from '../../parts/table.js';
import { counted, formatCount } from '../../values/format.js';
import { PeerLink } from '../../values/links.js';

const REPORT_MS = 2000;

interface Validator {
  readonly peer_id: string;
  readonly height: number | null;
  readonly in_step: boolean;
}

/** The part of `/v1/sumeragi/status` that is shown. */
interface Report {
  readonly leader: string;
  readonly halt_reason: string | null;
  readonly quorum_margin: number;
  readonly validators: readonly Validator[];
}

function healthOf({ height, in_step }: Validator): string {
  if (in_step) return 'InStep';
  return height === null ? 'Unreachable' : 'Behind';
}

function layoutOf(leader: string, ownKey: string | undefined): TableLayout<Validator> {
  const notesOf = (key: string): string =>
    [key === leader && 'leader', key === ownKey && 'this peer'].filter(Boolean).join(', ');
  return {
    isCompact: true,
    keyOf: ({ peer_id }) => peer_id,
    columns: [
      {
        title: 'Key',
        cell: ({ peer_id }) => (
          <>
            <PeerLink id={peer_id} /> <span className="muted nowrap">{notesOf(peer_id)}</span>
          </>
        ),
      },
      { title: 'Health', cell: (validator) => <Badge status={healthOf(validator)} /> },
      {
        title: 'Height',
        cell: ({ height }) => (height === null ? '–' : formatCount(height)),
        isNumeric: true,
      },
    ],
  };
}

function Margin({ quorum_margin: margin, validators }: Report): ReactNode {
  if (margin < 0) return <span className="badge bad">No quorum</span>;
  const inStep = validators.filter(({ in_step }) => in_step).length;
  return (
    <span className="muted">
      {inStep} of {validators.length} in step, {margin === 0 ? 'none' : margin} to spare
    </span>
  );
}

export function Validators(): ReactNode {
  const { status } = usePeer();
  const reading = useRead(
    ['validators'],
    async (client) => (await client.sumeragiReport('status')) as unknown as Report,
    { everyMs: REPORT_MS },
  );
  const { value, failure } = reading;
  return (
    <Card title="Validators" aside={value && <Margin {...value} />}>
      {failure instanceof ToriiError && failure.code === 'telemetry_disabled' ? (
        <Notice title="This peer does not share its consensus report">
          Its operator has turned telemetry off. It is linked to{' '}
          {counted(status?.peers ?? 0, 'peer')}.
        </Notice>
      ) : (
        <Loaded reading={reading}>
          {({ leader, halt_reason, validators }) => (
            <>
              {halt_reason !== null && (
                <Notice title="This peer has halted" tone="bad">
                  {halt_reason}
                </Notice>
              )}
              <Some items={validators}>
                {(items) => (
                  <Table {...layoutOf(leader, status?.sumeragi?.public_key)} items={items} />
                )}
              </Some>
            </>
          )}
        </Loaded>
      )}
    </Card>
  );
}
