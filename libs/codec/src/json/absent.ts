import type { AnyType } from '../type.js';

/** What a struct field is when JSON leaves it out, or undefined if it is required. */
export function absentValue({ shape }: AnyType): unknown {
  switch (shape.kind) {
    case 'default':
      return shape.value;
    case 'option':
      return null;
    case 'named':
    case 'wrapper':
      return absentValue(shape.inner);
    default:
      return undefined;
  }
}
