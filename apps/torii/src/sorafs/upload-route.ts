import type { SorafsUploadPiece } from '@iroha-ts/contracts';
import { CAR_MEDIA_TYPE, UploadReceipt } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { parseCid } from '@iroha-ts/sorafs';
import { Pace } from '../limits/pace.js';
import type { Routes } from '../routing/routes.js';
import { READ_CALL, type SorafsRpc } from './gateway.js';
import { digest, NOT_PINNED, tag } from './parameters.js';
import { bestPin } from './pin-routes.js';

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
        const receipt = await rpc.upload(piecesOf(pin.digest, pace), READ_CALL);
        const { rootCid, carSize: car_size, chunks, files } = receipt;
        return { digest: pin.digest, root_cid: parseCid(rootCid), car_size, chunks, files };
      } catch (error) {
        if (!raw.readableAborted) throw error;
        throw new HttpError(400, 'upload_interrupted', 'the connection ended within the archive');
      }
    },
  );
}

async function* piecesOf(manifest: string, pace: Pace): AsyncGenerator<SorafsUploadPiece> {
  yield { digest: manifest, data: new Uint8Array() };
  for await (const data of pace.pieces()) yield { digest: '', data };
}
