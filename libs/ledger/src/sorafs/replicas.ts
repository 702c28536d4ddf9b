// What a provider reports about its own copies.
import {
  freeBytesOf,
  MAX_PIN_REPLICAS,
  type Pin,
  type ReplicationOrder,
  type SorafsBody,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { byPlane } from '../planes/service-keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { openChallenge } from './challenges.js';
import { issueOrder, repairOrder } from './orders.js';
import { actingProviderId, requireProvider } from './providers.js';
import { changeOrder, orderIdOf, ordersOf, requireLivePin } from './state.js';

const MAX_ORDERS_PER_PIN = 2 * MAX_PIN_REPLICAS;

/** A completion is only a claim. The replica counts once its challenge has been passed. */
export const completeOrder = instruction<SorafsBody<'CompleteReplicationOrder'>>(
  'complete a replication order',
  {
    allowed: byPlane('sorafs'),
    apply(world, name) {
      const pin = requireLivePin(world, name);
      const providerId = actingProviderId(world);
      const order =
        world.rows(tables.orders).get(orderIdOf(pin, providerId)) ?? claim(world, pin, providerId);
      if (order.status !== 'Issued') {
        throw new RejectionError('invalid_state', `order ${order.id} is ${order.status} already`);
      }
      const proving = changeOrder(world, order.id, { status: 'Proving', deadline_ms: null });
      openChallenge(world, proving, 'completion');
    },
  },
);

/** Whoever has the content may offer it unasked, while the pin is short of proven copies. */
function claim(world: World, pin: Pin, providerId: string): ReplicationOrder {
  const provider = requireProvider(world, providerId);
  if (provider.status !== 'Active') {
    const message = `provider ${providerId} is ${provider.status}, and has to declare its capacity again`;
    throw new RejectionError('invalid_state', message);
  }
  if (
    pin.replicas.length >= pin.min_replicas ||
    ordersOf(world, pin).length >= MAX_ORDERS_PER_PIN
  ) {
    throw new RejectionError('invalid_state', `manifest ${pin.digest} needs no further replica`);
  }
  if (freeBytesOf(provider) < pin.car_size) {
    const message = `provider ${providerId} has ${freeBytesOf(provider)} bytes free, and needs ${pin.car_size}`;
    throw new RejectionError('limit_exceeded', message);
  }
  return issueOrder(world, pin, providerId);
}

export const reportLost = instruction<SorafsBody<'ReportLostReplica'>>('report a lost replica', {
  allowed: byPlane('sorafs'),
  apply(world, { order_id }) {
    const order = world.rows(tables.orders).get(order_id);
    if (order?.provider_id !== actingProviderId(world) || order.status !== 'Stored') {
      throw new RejectionError('not_found', `this provider has no stored order ${order_id}`);
    }
    repairOrder(world, order);
  },
});
