import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';

const LOOPBACK = '127.0.0.1';

interface Route {
  readonly from: number;
  readonly to: number;
  readonly server: Server;
  readonly sockets: Set<Socket>;
}

/** A TCP relay for each ordered pair of peers, so that any two can be cut apart. */
export class Switchboard {
  private readonly routes: Route[] = [];
  private readonly listenPorts = new Map<number, number>();
  private isolated: ReadonlySet<number> = new Set();

  static async open(peerCount: number): Promise<Switchboard> {
    const board = new Switchboard();
    for (let from = 0; from < peerCount; from += 1) {
      for (let to = 0; to < peerCount; to += 1) {
        const route: Route = { from, to, server: createServer(), sockets: new Set() };
        route.server.on('connection', (socket) => board.relay(route, socket));
        await once(route.server.listen(0, LOOPBACK), 'listening');
        board.routes.push(route);
      }
    }
    return board;
  }

  /** Where `from` dials `to`. A peer's route to itself leads nowhere, which suits its advert. */
  address(from: number, to: number): string {
    const route = this.routes.find((each) => each.from === from && each.to === to);
    return `${LOOPBACK}:${(route?.server.address() as AddressInfo).port}`;
  }

  plugIn(peer: number, listenPort: number): void {
    this.listenPorts.set(peer, listenPort);
  }

  /** Bytes between these peers and the rest stand still, as on a dead cable, until the next call. */
  isolate(peers: readonly number[]): void {
    this.isolated = new Set(peers);
    for (const route of this.routes) {
      for (const socket of route.sockets) this.regulate(route, socket);
    }
  }

  close(): void {
    for (const { server, sockets } of this.routes) {
      server.close();
      for (const socket of sockets) socket.destroy();
    }
  }

  private relay(route: Route, inbound: Socket): void {
    const port = this.listenPorts.get(route.to);
    if (route.from === route.to || port === undefined) {
      inbound.destroy();
      return;
    }
    const outbound = connect(port, LOOPBACK);
    for (const [source, sink] of [
      [inbound, outbound],
      [outbound, inbound],
    ] as const) {
      route.sockets.add(source);
      source.setNoDelay();
      source.on('data', (bytes) => sink.write(bytes));
      source.on('error', () => sink.destroy());
      source.on('close', () => {
        route.sockets.delete(source);
        sink.destroy();
      });
      this.regulate(route, source);
    }
  }

  private regulate({ from, to }: Route, socket: Socket): void {
    if (this.isolated.has(from) === this.isolated.has(to)) socket.resume();
    else socket.pause();
  }
}
