/**
 * The last message of every stream of requests: the highest protobuf field, set to 1. A server sees
 * the same end whether its caller finished or gave up, and must not take half an upload for a whole.
 */
export const END_OF_REQUESTS: Buffer = Buffer.of(0xf8, 0xff, 0xff, 0xff, 0x0f, 0x01);
