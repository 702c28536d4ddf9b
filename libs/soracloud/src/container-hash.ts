import { CodecError, encodeNorito, struct, withPath } from '@iroha-ts/codec';
import { type Hash, portableCrypto } from '@iroha-ts/crypto';
import {
  BundleHash,
  CONTAINER_FIELDS,
  type ContainerManifest,
  InrouManifest,
} from '@iroha-ts/model';

const fields = { ...CONTAINER_FIELDS, bundle_hash: BundleHash };
const Plain = struct(fields);
const WithInrou = struct({ ...fields, inrou: InrouManifest });

/**
 * Iroha's hash of the container's Norito bytes, without a frame. Iroha 3's layout has no `inrou`
 * field, so that is appended only where there is one.
 */
export function containerHash(container: ContainerManifest): Hash {
  const { bundle_hash, inrou } = container;
  if (bundle_hash === null) {
    const error = new CodecError('invalid_value', 'a container has no hash until this is known');
    throw withPath(error, 'bundle_hash');
  }
  const bytes = inrou
    ? encodeNorito(WithInrou, { ...container, bundle_hash, inrou }, 'fixed')
    : encodeNorito(Plain, { ...container, bundle_hash }, 'fixed');
  return portableCrypto.hashFunction('blake2b-256').hash(bytes);
}
