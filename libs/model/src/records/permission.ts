import {
  boundedString,
  compareUtf8,
  type Infer,
  named,
  struct,
  withDefault,
} from '@iroha-ts/codec';
import { Json, JSON_NULL } from '../values/json.js';

/** A permission as instructions carry it. `tokenOfPermission` gives its meaning. */
export const Permission = named(
  'Permission',
  struct({ name: boundedString(255), payload: withDefault(Json, JSON_NULL) }),
);
export type Permission = Infer<typeof Permission>;

export function comparePermissions(left: Permission, right: Permission): number {
  return compareUtf8(left.name, right.name) || compareUtf8(left.payload, right.payload);
}
