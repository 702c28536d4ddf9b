import type { ReactNode } from 'react';

export type Fact = readonly [name: string, value: ReactNode];

/** A row whose value is null, undefined or false is left out. */
export function Facts({ rows }: { readonly rows: readonly Fact[] }): ReactNode {
  const shown = rows.filter(([, value]) => (value ?? false) !== false);
  return (
    <dl className="facts">
      {shown.map(([name, value]) => (
        <div key={name}>
          <dt>
            <bdi>{name}</bdi>
          </dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
