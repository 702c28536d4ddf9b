import { connect } from 'node:net';

export interface Target {
  readonly host: string;
  readonly port: number;
}

/** Past the first retransmission, so that one lost packet does not pass for a policy. */
const SILENCE_MS = 1500;

/** Whether a TCP connection opens. Some network plugins refuse one, and most drop it. */
export function canReach({ host, port }: Target): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host, port, timeout: SILENCE_MS });
    const settle = (isReached: boolean) => (): void => {
      socket.destroy();
      resolve(isReached);
    };
    socket.on('connect', settle(true)).on('timeout', settle(false)).on('error', settle(false));
  });
}
