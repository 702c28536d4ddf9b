import * as model from '@iroha-ts/model';
import { account, peer, type TestChain } from '../chain.fixture.js';

/** The authority with which a plane of `peer(index)` signs, for `chain.run`. */
export const planeAuthority = (plane: model.Plane, index = 0) => account(`${plane} of ${index}`);

/** The instruction that anchors that key, with any fields replaced before the peer signs. */
export function certificate(chain: TestChain, plane: model.Plane, index = 0, fields = {}) {
  const service = {
    peer: peer(index).key,
    plane,
    key: model.signatoryOf(planeAuthority(plane, index)),
    address: `peer${index}:7000`,
    gateway_url: `https://peer${index}.example`,
    issued_at_ms: chain.nextTimeMs,
    ...fields,
  };
  const message = model.serviceKeyMessage(chain.ledger.context.genesis_hash, service);
  return {
    kind: 'RegisterServiceKey',
    value: { service, signature: peer(index).signer.sign(message) },
  };
}

/** Anchors the plane of a registered peer, in a block of its own. Gives its authority. */
export function anchorPlane(chain: TestChain, plane: model.Plane, index = 0) {
  const authority = planeAuthority(plane, index);
  expect(chain.run(authority, certificate(chain, plane, index))).toBeNull();
  return authority;
}
