import { connect } from 'node:http2';
import { promisify } from 'node:util';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { PeerService } from '@iroha-ts/contracts';
import { waitFor } from '@iroha-ts/testing';
import { receiveWindow } from './receive-window.js';

// It reads a private field of grpc-js, so this is what notices when an upgrade moves it.
test('a caller is granted the wider window for its streams and its connection', async () => {
  const server = new Server({ interceptors: [receiveWindow(1_000_000)] });
  server.addService(PeerService, { link: () => {} });
  const bind = promisify(server.bindAsync.bind(server));
  const session = connect(
    `http://127.0.0.1:${await bind('127.0.0.1:0', ServerCredentials.createInsecure())}`,
  );
  try {
    const headers = {
      ':method': 'POST',
      ':path': PeerService.link.path,
      'content-type': 'application/grpc',
    };
    session.request(headers).on('error', () => {});
    const windows = () => [
      session.remoteSettings.initialWindowSize,
      session.state.remoteWindowSize,
    ];
    await waitFor(() => windows().every((bytes) => bytes > 65_535), 'the windows to widen');
    expect(windows()).toEqual([1_000_000, 1_000_000]);
  } finally {
    session.destroy();
    server.forceShutdown();
  }
});
