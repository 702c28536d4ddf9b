import type { ReactNode } from 'react';

export interface Column<Item> {
  readonly title: string;
  readonly cell: (item: Item) => ReactNode;
  readonly isNumeric?: boolean;
}

export interface TableLayout<Item> {
  readonly columns: readonly Column<Item>[];
  /** A row keeps its element, and so the focus, while rows are added above it. */
  readonly keyOf: (item: Item) => string | number;
  /** Its columns are so short that they fit on a phone. */
  readonly isCompact?: boolean;
}

/** On a narrow screen each row becomes a list, in which a cell shows its own title. */
export function Table<Item>(
  props: TableLayout<Item> & { readonly items: readonly Item[] },
): ReactNode {
  const { columns, keyOf, items, isCompact = columns.length === 1 } = props;
  const classOf = ({ isNumeric }: Column<Item>): string | undefined =>
    isNumeric ? 'numeric' : undefined;
  return (
    <table className={isCompact ? undefined : 'stackable'}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column.title} scope="col" className={classOf(column)}>
              {column.title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr key={keyOf(item)}>
            {columns.map((column) => (
              <td key={column.title} data-title={column.title} className={classOf(column)}>
                <div>{column.cell(item)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
