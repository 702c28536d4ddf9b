import type { BlockSummaryReply } from '@iroha-ts/client';
import { GENESIS_HEIGHT } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { usePeer } from '../../chain/peer.js';
import { ratesOf, WINDOW_MS } from '../../chain/recent-blocks.js';
import { FINAL, type Reading, useRead } from '../../chain/use-read.js';
import { Loaded } from '../../parts/loaded.js';
import { Card } from '../../parts/page.js';
import { formatCount } from '../../values/format.js';

const HEIGHT = 100;
/** An empty bar still marks its place. */
const LEAST_HEIGHT = 1;
/** The headline is the mean of this many of the newest bars. */
const CURRENT_BARS = 5;

/** By the peer's clock, since a browser's may be minutes out. */
function usePeerTimeMs(): number {
  const uptime = usePeer().status?.uptime;
  const { value: genesisMs } = useRead(
    ['genesis time'],
    async (client) => (await client.block(GENESIS_HEIGHT))?.creation_time_ms,
    FINAL,
  );
  if (uptime === undefined || genesisMs === undefined) return Date.now();
  return genesisMs + uptime.secs * 1000 + uptime.nanos / 1_000_000;
}

function Chart({ rates }: { readonly rates: readonly number[] }): ReactNode {
  const peak = Math.max(...rates);
  const current = rates.slice(-CURRENT_BARS).reduce((sum, rate) => sum + rate) / CURRENT_BARS;
  const summary = peak === 0 ? 'Idle for the last minute' : `Peak ${formatCount(peak)}`;
  return (
    <figure className="chart">
      <figcaption>
        <span>
          <span className="figure">{formatCount(current)}</span>{' '}
          <span className="muted">transactions a second</span>
        </span>
        <span className="muted">{summary}</span>
      </figcaption>
      <svg viewBox={`0 0 ${rates.length} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
        {rates.map((rate, index) => {
          const height = Math.max(LEAST_HEIGHT, (HEIGHT * rate) / (peak || 1));
          return (
            <rect key={index} x={index + 0.12} y={HEIGHT - height} width={0.76} height={height}>
              <title>{`${formatCount(rate)} a second`}</title>
            </rect>
          );
        })}
      </svg>
      <div className="axis muted" aria-hidden="true">
        <span>{WINDOW_MS / 1000} s ago</span>
        <span>now</span>
      </div>
    </figure>
  );
}

export function Throughput(props: {
  readonly blocks: Reading<readonly BlockSummaryReply[]>;
}): ReactNode {
  const nowMs = usePeerTimeMs();
  return (
    <Card title="Throughput">
      <Loaded reading={props.blocks}>{(blocks) => <Chart rates={ratesOf(blocks, nowMs)} />}</Loaded>
    </Card>
  );
}
