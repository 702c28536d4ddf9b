import { once } from 'node:events';
import { type FileHandle, open, rename } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';

/**
 * The Unix socket through which a sandbox is reached. The host makes it in a folder that the sandbox
 * never sees, and hands over only the listening descriptor. So a bundle cannot swap it for a link.
 */
export class Door {
  private isClosed = false;

  private constructor(private readonly folder: FileHandle) {}

  static async open(dir: string): Promise<Door> {
    return new Door(await open(dir, 'r'));
  }

  /** `handOver` must pass the descriptor on before it returns. */
  async listen<T>(handOver: (fd: number) => T): Promise<T> {
    const server = createServer().listen(this.pathOf('draft'));
    await once(server, 'listening');
    try {
      // Closing the server removes the name that it was bound to.
      await rename(this.pathOf('draft'), this.pathOf('socket'));
      return handOver((server as unknown as { _handle: { fd: number } })._handle.fd);
    } finally {
      server.close();
    }
  }

  /** Resolves once the bundle has accepted the connection. */
  connect(signal: AbortSignal): Promise<Socket> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      // The folder's descriptor may be another sandbox's by now.
      if (this.isClosed) throw new Error('it has ended');
      const socket = connect(this.pathOf('socket'));
      const abort = (): void => void socket.destroy();
      signal.addEventListener('abort', abort);
      socket.on('error', () => undefined);
      socket.once('close', () => {
        signal.removeEventListener('abort', abort);
        reject(signal.aborted ? (signal.reason as Error) : new Error('its port is closed'));
      });
      socket.once('data', () => {
        signal.removeEventListener('abort', abort);
        resolve(socket);
      });
    });
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.folder.close();
  }

  /** A socket's path has at most 107 bytes, which the folder's own may pass. */
  private pathOf(name: string): string {
    return `/proc/self/fd/${this.folder.fd}/${name}`;
  }
}
