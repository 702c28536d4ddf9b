import type { IncomingMessage } from 'node:http';
import type { SorafsUploadPiece } from '@iroha-ts/contracts';
import { CAR_MEDIA_TYPE, UploadReceipt } from '@iroha-ts/model';
import { allowSlowRequest, HttpError } from '@iroha-ts/platform';
import { parseCid } from '@iroha-ts/sorafs';
import type { Routes } from '../routing/routes.js';
import { READ_CALL, type SorafsRpc } from './gateway.js';
import { digest, NOT_PINNED, tag } from './parameters.js';
import { bestPin } from './pin-routes.js';

/** An upload gets a minute, and then has to keep up 64 KiB a second. */
const GRACE_MS = 60_000;
const MIN_BYTES_PER_MS = 64;

export function addUploadRoute(routes: Routes, rpc: SorafsRpc): void {
  // The handler reads this body as it arrives. No other route takes the type.
  routes.app.addContentTypeParser(CAR_MEDIA_TYPE, (_request, _body, done) => done(null));
  routes.add(
    {
      method: 'PUT',
      path: '/v1/sorafs/storage/car/{digest}',
      tag,
      summary: "Upload a pin's content",
      description:
        'Register the pin first. Nothing is kept unless the whole archive matches its manifest. On a private chain the signature does not cover the body.',
      access: 'signed',
      parameters: { digest },
      body: { mediaTypes: [CAR_MEDIA_TYPE], description: 'The CAR file.' },
      reply: UploadReceipt,
      errors: {
        ...NOT_PINNED,
        409: 'This peer stores no content.',
        422: 'The archive is malformed, or is not the pinned one.',
        507: 'This peer has no room for it.',
      },
    },
    async (call) => {
      const { raw, headers } = call.request;
      const pin = await bestPin(call, 'digest', call.parameters.digest);
      const length = Number(headers['content-length'] ?? pin.car_size);
      if (length !== pin.car_size) {
        const message = `the body has ${length} bytes, and the pinned archive has ${pin.car_size}`;
        throw new HttpError(422, 'invalid_archive', message);
      }
      const pace = new Pace(raw);
      try {
        const receipt = await rpc.upload(piecesOf(raw, pin.digest, pace), READ_CALL);
        const { rootCid, carSize: car_size, chunks, files } = receipt;
        return { digest: pin.digest, root_cid: parseCid(rootCid), car_size, chunks, files };
      } catch (error) {
        if (!raw.readableAborted) throw error;
        throw new HttpError(400, 'upload_interrupted', 'the connection ended within the archive');
      }
    },
  );
}

/** Takes the place of the server's limit on a request's time, which no large archive would meet. */
class Pace {
  private dueMs = performance.now() + GRACE_MS;

  constructor(request: IncomingMessage) {
    const restore = allowSlowRequest(request.socket);
    const timer = setInterval(() => {
      const isOver = request.complete || request.socket.destroyed;
      if (!isOver && performance.now() < this.dueMs) return;
      clearInterval(timer);
      restore();
      if (!isOver) request.socket.destroy();
    }, 1000).unref();
  }

  note(bytes: number): void {
    this.dueMs = Math.min(this.dueMs + bytes / MIN_BYTES_PER_MS, performance.now() + GRACE_MS);
  }
}

async function* piecesOf(
  body: IncomingMessage,
  manifest: string,
  pace: Pace,
): AsyncGenerator<SorafsUploadPiece> {
  yield { digest: manifest, data: new Uint8Array() };
  try {
    for await (const data of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      pace.note(data.length);
      yield { digest: '', data };
    }
  } finally {
    // A client that is still sending would otherwise never read the refusal.
    body.resume();
  }
}
