import { implement } from './handlers.js';

const same = (bytes) => bytes;
const method = (name, requestStream, responseStream) => ({
  path: `/test.Echo/${name}`,
  requestStream,
  responseStream,
  requestSerialize: same,
  requestDeserialize: same,
  responseSerialize: same,
  responseDeserialize: same,
});

/** A contract with each kind of call, whose messages are plain bytes. */
export const Echo = {
  ask: method('Ask', false, false),
  upload: method('Upload', true, false),
  download: method('Download', false, true),
  converse: method('Converse', true, true),
};

/** Any call that is not given is never made. */
export const echo = (handlers) =>
  implement(Echo, { ask: same, upload: same, download: same, converse: same, ...handlers });
