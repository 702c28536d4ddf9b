import type { ChannelOptions } from '@grpc/grpc-js';

/** Room for 4 MiB of bytes and what describes them. */
export const MAX_PEER_MESSAGE_BYTES = 4 * 1024 * 1024 + 64 * 1024;

export interface StreamLimits {
  /** What may be under way on one stream. */
  readonly windowBytes: number;
  /** A client holds further calls back until one ends. */
  readonly callsPerConnection: number;
  /** Of all of one peer's connections. Further calls are refused. */
  readonly callsPerPeer: number;
}

export const PEER_STREAM_LIMITS: StreamLimits = {
  windowBytes: 4 * 1024 * 1024,
  callsPerConnection: 32,
  callsPerPeer: 128,
};

export const PEER_MESSAGE_LIMITS: ChannelOptions = {
  'grpc.max_receive_message_length': MAX_PEER_MESSAGE_BYTES,
  'grpc.max_send_message_length': MAX_PEER_MESSAGE_BYTES,
};

/** The header in which an observer's plane shows its certificate. */
export const CERTIFICATE_HEADER = 'iroha-certificate-bin';
