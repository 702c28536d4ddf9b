// A hosted pod's first container is its gate. The host calls it over HTTPS, with a key that only
// the two have, in this order:
//
//   POST /isolation?host=H&port=P   the gate tries to reach the host's canary, and must fail
//   PUT  /bundle?path=F             each file of the bundle
//   PUT  /files?path=F              each config entry and secret, and the launch script
//   POST /start                     the gate ends, and the kubelet starts the replica
//
// Each answers 204. Until the first has, the others answer `NOT_ISOLATED`.

export const GATE_KEY_VARIABLE = 'GATE_KEY';
export const GATE_KEY_BYTES = 32;
export const NOT_ISOLATED = 409;

/** The one suite has no certificates, so each side is known by the key alone. */
export const GATE_TLS = {
  ciphers: 'ECDHE-PSK-CHACHA20-POLY1305',
  minVersion: 'TLSv1.2',
  maxVersion: 'TLSv1.2',
} as const;
