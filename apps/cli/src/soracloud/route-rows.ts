import type { AppRoute } from '@iroha-ts/model';

export interface RouteRow {
  readonly path: string;
  readonly plane: 'Inrou' | 'IVM' | 'SoraFS';
  readonly service_name: string | null;
  /** What answers there, in words. */
  readonly target: string;
}

/** In the order in which they are tried. `site` says where the files come from, if there are any. */
export function routeRows(routes: readonly AppRoute[], site: string | null): RouteRow[] {
  const rows = routes.map(({ prefix: path, service_name, target }): RouteRow => {
    if (target.kind === 'Hosted') return { path, plane: 'Inrou', service_name, target: 'HTTP' };
    const { class: kind, entrypoint } = target.value.handler;
    return { path, plane: 'IVM', service_name, target: `${kind} ${entrypoint}` };
  });
  if (site !== null) rows.push({ path: '/', plane: 'SoraFS', service_name: null, target: site });
  return rows;
}

export const routeCells = (row: RouteRow): string[] => [
  row.path,
  row.plane,
  row.service_name ?? '-',
  row.target,
];
