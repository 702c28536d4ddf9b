import { loopbackAddress } from '../ports.js';
import type { Settings } from './peer-config.js';
import { loopbackUrl } from './peer-processes.js';
import { type NetworkShape, peerPorts, type PlaneName, planePorts } from './shape.js';

/** The sections of one peer's planes. Each keeps its files in a folder of its own name. */
export function planeConfig(shape: NetworkShape, peer: number, hosting: boolean): Settings {
  const ports = planePorts(shape, peer);
  const own: Record<PlaneName, Settings> = {
    sorafs: { storage: { path: 'sorafs' } },

    da: { storage: { path: 'da' } },

    soradns: {
      dns_address: loopbackAddress(ports.dns),
      doh_address: loopbackAddress(ports.doh),
      gateway_addresses: ['127.0.0.1'],
    },

    soracloud: { hosting: { enabled: hosting, path: 'soracloud' } },
  };
  const section = (plane: PlaneName): Settings => {
    const { host, grpc, admin, peers } = ports[plane];
    return {
      address: `${host}:${grpc}`,
      admin_address: `${host}:${admin}`,
      peer_address: `${host}:${peers}`,
      gateway_url: loopbackUrl(peerPorts(shape, peer).torii),
      ...own[plane],
    };
  };
  return Object.fromEntries(shape.planes.map((plane) => [plane, section(plane)]));
}
