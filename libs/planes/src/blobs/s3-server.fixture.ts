import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** It ends with its standard input, so it cannot outlive the test. */
const SERVER = `
  const S3rver = require('s3rver');
  const options = { address: '127.0.0.1', port: 0, silent: true, directory: process.argv[1] };
  new S3rver({ ...options, configureBuckets: [{ name: 'bucket' }] })
    .run()
    .then(({ port }) => console.log(port));
  process.stdin.on('end', () => process.exit()).resume();`;

/** An S3-compatible server on loopback, with one bucket. */
export async function startS3(directory) {
  // It makes the tokens of long listings with DES.
  const args = ['--openssl-legacy-provider', '--input-type=commonjs', '-e', SERVER, directory];
  const child = spawn(process.execPath, args, {
    cwd: __dirname,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [port] = await once(child.stdout, 'data');
  const url = `http://127.0.0.1:${Number(String(port))}/bucket`;
  return {
    access: { url, region: 'us-east-1', accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' },
    stop: () => (child.stdin.end(), exited),
  };
}
