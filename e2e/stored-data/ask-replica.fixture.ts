import { SoracloudService } from '@iroha-ts/contracts';
import { connectService, parseAddress } from '@iroha-ts/platform';
import { peerSettings } from '../network.fixture.js';

/** What the hosted service `live` answers, as peer0's plane passes it on. */
export async function askReplica(network) {
  const { soracloud, internal } = peerSettings(network, 0);
  const address = parseAddress(soracloud.address);
  const plane = connectService('soracloud', SoracloudService, address, internal.token);
  const request = { method: 'GET', target: '/api', headers: [], hasBody: false };
  async function* pieces() {
    yield { head: { service: 'live', version: '', ...request }, data: new Uint8Array() };
  }
  try {
    const body = [];
    for await (const { data } of plane.exchange(pieces())) body.push(data);
    return Buffer.concat(body).toString();
  } finally {
    plane.close();
  }
}
