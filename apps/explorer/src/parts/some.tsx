import { type ReactNode, useState } from 'react';
import { formatCount } from '../values/format.js';

const STEP = 50;

interface SomeProps<Item> {
  readonly items: readonly Item[];
  readonly atLeast?: number;
  readonly children: (shown: readonly Item[]) => ReactNode;
}

/** The start of a list that may have thousands of items, and a button for more. */
export function Some<Item>({ items, atLeast = 0, children }: SomeProps<Item>): ReactNode {
  const [count, setCount] = useState(Math.max(STEP, atLeast));
  const left = items.length - count;
  return (
    <>
      {children(items.slice(0, count))}
      {left > 0 && (
        <button className="small more" onClick={() => setCount(count * 2)}>
          Show more ({formatCount(left)} left)
        </button>
      )}
    </>
  );
}
