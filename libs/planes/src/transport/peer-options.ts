import type { ChannelOptions } from '@grpc/grpc-js';

/** Room for 4 MiB of bytes and what describes them. */
export const MAX_PEER_MESSAGE_BYTES = 4 * 1024 * 1024 + 64 * 1024;

/** What may be under way on one stream. */
export const PEER_WINDOW_BYTES = 4 * 1024 * 1024;

export const PEER_MESSAGE_LIMITS: ChannelOptions = {
  'grpc.max_receive_message_length': MAX_PEER_MESSAGE_BYTES,
  'grpc.max_send_message_length': MAX_PEER_MESSAGE_BYTES,
};

/** The header in which an observer's plane shows its certificate. */
export const CERTIFICATE_HEADER = 'iroha-certificate-bin';
