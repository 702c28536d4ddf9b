import fc from 'fast-check';
import { FRAME_BYTES, Inbox, MAX_MESSAGE_BYTES, Outbox } from './framing.js';

function framesOf(outbox) {
  const frames = [];
  for (let frame; (frame = outbox.nextFrame());) frames.push(frame);
  return frames;
}

const readAll = (frames) => {
  const inbox = new Inbox();
  return frames.flatMap((frame) => [...inbox.read(frame)]).map((message) => Buffer.from(message));
};

test('messages arrive whole and in order wherever the stream is cut', () => {
  const messages = fc.array(fc.uint8Array({ minLength: 1, maxLength: 40 }), { maxLength: 20 });
  fc.assert(
    fc.property(messages, fc.integer({ min: 1, max: 50 }), (sent, cut) => {
      const outbox = new Outbox();
      for (const message of sent) outbox.push('urgent', message);
      const stream = Buffer.concat(framesOf(outbox));
      const pieces = Array.from({ length: Math.ceil(stream.length / cut) }, (_, index) =>
        stream.subarray(index * cut, (index + 1) * cut),
      );
      expect(readAll(pieces)).toEqual(sent.map((message) => Buffer.from(message)));
    }),
    { seed: 1 },
  );
});

test('an urgent message overtakes bulk that has not begun to leave', () => {
  const outbox = new Outbox();
  outbox.push('bulk', Buffer.alloc(FRAME_BYTES * 2.5, 1));
  outbox.push('bulk', Buffer.of(2));
  const first = outbox.nextFrame();
  outbox.push('urgent', Buffer.of(3));
  const frames = [first, ...framesOf(outbox)];
  expect(Math.max(...frames.map((frame) => frame.length))).toBe(FRAME_BYTES);
  expect(readAll(frames).map((message) => message[0])).toEqual([1, 3, 2]);
});

test('a full lane drops messages and leaves the other lane open', () => {
  const outbox = new Outbox();
  const large = Buffer.alloc(MAX_MESSAGE_BYTES);
  expect([outbox.push('bulk', large), outbox.push('bulk', large)]).toEqual([true, false]);
  expect(outbox.push('urgent', large)).toBe(true);
});

test('a length past the limit is refused before its bytes arrive', () => {
  const length = Buffer.alloc(4);
  length.writeUInt32LE(MAX_MESSAGE_BYTES + 1);
  expect(() => readAll([length])).toThrow(expect.objectContaining({ fault: 'oversized' }));
});
