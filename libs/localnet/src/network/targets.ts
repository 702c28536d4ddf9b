import { quote } from '@iroha-ts/codec';
import { LocalnetError } from '../errors.js';
import { type PeerProcess, SERVICES } from './peer-processes.js';

function badTarget(message: string): LocalnetError {
  return new LocalnetError('bad_target', message);
}

/** The processes that `peer2` or `peer2/executor` names. */
export function selectProcesses(all: readonly PeerProcess[], target: string): PeerProcess[] {
  const [peer = '', service] = target.split('/');
  const ofPeer = all.filter((member) => member.peer === peer);
  if (ofPeer.length === 0) {
    const peers = [...new Set(all.map((member) => member.peer))].join(', ');
    throw badTarget(`this network has no ${quote(target)}; it has ${peers}, postgres and nats`);
  }
  if (service === undefined) return ofPeer;
  const named = ofPeer.filter((member) => member.name === target);
  if (named.length > 0) return named;

  const isSplit = ofPeer.every((member) => member.program !== 'irohad');
  if (!isSplit && SERVICES.some((each) => target === `${peer}/${each}`)) {
    throw badTarget(
      `${target} has no process of its own, because this network runs without --split; name ${peer}`,
    );
  }
  const names = ofPeer.map((member) => member.name).join(', ');
  throw badTarget(`this network has no ${quote(target)}; that peer has ${names}`);
}
