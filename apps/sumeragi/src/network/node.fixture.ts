import { connect } from 'node:net';
import { freePortRange, waitFor } from '@iroha-ts/testing';
import { TEST_CHAIN, TestPeer } from '@iroha-ts/testing/services';
import { hashOf, openContext, peerSigner } from '../context.fixture.js';
import { Connector } from './connector.js';
import { Links } from './links.js';

export const identityOf = (name, fields = {}) => ({
  chain: TEST_CHAIN,
  genesisHash: hashOf('genesis'),
  signer: peerSigner(name),
  ...fields,
});

/** The network layer of one peer, with no chain behind it. Peers are named by their key's seed. */
export async function startNode(
  name,
  { members, trusted = [], observers = [], identity = {}, height = () => 1 },
) {
  const host = await TestPeer.create();
  const { context } = await openContext(host);
  const address = { host: '127.0.0.1', port: await freePortRange(1) };
  const keyOf = (other) => peerSigner(other).publicKey;
  const links = new Links(context, height);
  const node = {
    key: keyOf(name),
    address,
    host,
    context,
    links,
    outvoted: [],
    memberKeys: members.map(keyOf),
  };
  const running = new Connector(context, links, {
    identity: identityOf(name, identity),
    address,
    publicAddress: address,
    trusted,
    allowedObservers: observers.map(keyOf),
    members: () => node.memberKeys,
    onOutvoted: (_peer, mismatch) => node.outvoted.push(mismatch.message),
  }).run();
  const dropped = (reason) =>
    host.metric('sumeragi', `p2p_dropped_connections_total{reason="${reason}"}`);
  await waitFor(() => isListening(address), `${name} to listen`);
  return Object.assign(node, {
    linkedWith: (other) => waitFor(() => links.has(other.key), `${name} to link`),
    drops: (reason) =>
      waitFor(async () => (await dropped(reason)) > 0, `${name} to count ${reason}`),
    stop: () => host.stop().then(() => running),
  });
}

function isListening({ host, port }) {
  return new Promise((resolve) => {
    const socket = connect(port, host, () => resolve(!!socket.destroy()));
    socket.on('error', () => resolve(false));
  });
}
