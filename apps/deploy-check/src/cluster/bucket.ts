import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A pod would take 127.0.0.1 for its own address. */
const HOST = '127.0.6.1';
/** It ends with its standard input, so it cannot outlive the rehearsal. */
const SERVER = `
  const [, address, directory] = process.argv;
  const configureBuckets = [{ name: 'planes' }];
  const server = new (require('s3rver'))({ address, directory, configureBuckets, port: 0, silent: true });
  server.run().then(({ port }) => console.log(port));
  process.stdin.resume().on('end', process.exit);`;

/** A bucket of an S3-compatible server, which stands outside the cluster. */
export class Bucket {
  static readonly CREDENTIALS = { access_key_id: 'S3RVER\n', secret_access_key: 'S3RVER' };

  private constructor(
    readonly url: string,
    private readonly server: ChildProcess,
    private readonly exited: Promise<unknown>,
  ) {}

  static async start(folder: string): Promise<Bucket> {
    const args = ['--input-type=commonjs', '-e', SERVER, HOST, join(folder, 'buckets')];
    const cwd = fileURLToPath(new URL('.', import.meta.url));
    const server = spawn(process.execPath, args, { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
    const exited = once(server, 'exit');
    const said: unknown[] = await Promise.race([once(server.stdout, 'data'), exited]);
    assert(said[0] instanceof Buffer, 'the S3 server did not start');
    return new Bucket(`http://${HOST}:${said[0].toString().trim()}/planes`, server, exited);
  }

  async stop(): Promise<void> {
    this.server.kill();
    await this.exited;
  }
}
