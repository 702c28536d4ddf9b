import { type Tuning, TUNING_BOUNDS } from '@iroha-ts/consensus';
import { HASH_ALGORITHMS, parseAlgorithm, parseHash, parsePublicKey } from '@iroha-ts/crypto';
import {
  addressField,
  choiceField,
  integerField,
  internalSection,
  listenerSection,
  natsSection,
  neighbourSection,
  parseAddress,
  parsedField,
  pathField,
  postgresSection,
  privateKeyField,
  publicKeyField,
  textField,
  z,
} from '@iroha-ts/platform';
import type { TrustedPeer } from './network/address-book.js';

const MIB = 1024 * 1024;

function parseTrustedPeer(text: string): TrustedPeer {
  const [key = '', address, ...rest] = text.split('@');
  if (address === undefined || rest.length > 0) throw new Error('expected <public key>@host:port');
  return { key: parsePublicKey(key), address: parseAddress(address) };
}

const tuningField = (name: keyof Tuning): z.ZodOptional<z.ZodInt> =>
  integerField(...TUNING_BOUNDS[name]).optional();

export const genesisSection = z.strictObject({
  public_key: publicKeyField,
  file: pathField.optional(),
  manifest_json: pathField.optional(),
  expected_hash: parsedField(parseHash).optional(),
});

const curveIdsField = z
  .array(z.preprocess((id) => (typeof id === 'string' ? Number(id) : id), integerField(1, 255)))
  .optional();

/** What the operator expects of the chain. Genesis decides, so these can only stop a start. */
const cryptoSection = z.strictObject({
  default_hash: choiceField(HASH_ALGORITHMS).optional(),
  allowed_signing: z.array(parsedField(parseAlgorithm)).optional(),
  allowed_curve_ids: curveIdsField,
  curves: z.strictObject({ allowed_curve_ids: curveIdsField }),
  sm2_distid_default: textField.optional(),
  enable_sm_openssl_preview: z
    .boolean()
    .refine((isOn) => !isOn, 'this release does not support a second SM2 verifier')
    .optional(),
});

export const sumeragiConfig = z.object({
  chain: textField,
  public_key: publicKeyField,
  private_key: privateKeyField,
  trusted_peers: z.array(parsedField(parseTrustedPeer)).default([]),
  genesis: genesisSection,
  crypto: cryptoSection,
  snapshot: z.strictObject({
    enabled: z.boolean().default(false),
    max_state_bytes: integerField(1).default(256 * MIB),
  }),
  network: z.strictObject({
    address: addressField,
    public_address: addressField.optional(),
    allowed_observers: z.array(publicKeyField).default([]),
  }),
  queue: z.strictObject({
    capacity: integerField(1, 4_000_000).default(65_536),
    capacity_per_user: integerField(1, 4_000_000).default(65_536),
    capacity_bytes: integerField(1).default(256 * MIB),
    max_wait_ms: integerField(0, 3_600_000).default(10_000),
    transaction_time_to_live_ms: integerField(1).default(86_400_000),
  }),
  nts: z.strictObject({
    min_samples: integerField(0, 256).default(1),
    max_offset_ms: integerField(0).default(1000),
    max_confidence_ms: integerField(0).default(500),
  }),
  internal: internalSection,
  postgres: postgresSection,
  nats: natsSection,
  kura: neighbourSection,
  executor: neighbourSection,
  sumeragi: listenerSection.extend({
    role: choiceField(['validator', 'observer']).default('validator'),
    restored_from_backup: z.boolean().default(false),
    resume_signing_at_height: integerField(2).optional(),
    collectors: z.strictObject({
      k: tuningField('collectorsK'),
      redundant_send_r: tuningField('redundantSendR'),
      parallel_topology_fanout: tuningField('parallelTopologyFanout'),
    }),
    advanced: z.strictObject({
      da: z.strictObject({
        quorum_timeout_multiplier: tuningField('quorumTimeoutMultiplier'),
        availability_timeout_floor_ms: tuningField('availabilityTimeoutFloorMs'),
        availability_timeout_multiplier: tuningField('availabilityTimeoutMultiplier'),
      }),
      rbc: z.strictObject({
        chunk_max_bytes: tuningField('chunkMaxBytes'),
        store_max_sessions: tuningField('storeMaxSessions'),
        store_max_bytes: tuningField('storeMaxBytes'),
      }),
    }),
  }),
});
export type SumeragiConfig = z.output<typeof sumeragiConfig>;

/** What is left out keeps the core's default. */
export function tuningOf({ sumeragi: { collectors, advanced } }: SumeragiConfig): Partial<Tuning> {
  return {
    collectorsK: collectors.k,
    redundantSendR: collectors.redundant_send_r,
    parallelTopologyFanout: collectors.parallel_topology_fanout,
    quorumTimeoutMultiplier: advanced.da.quorum_timeout_multiplier,
    availabilityTimeoutFloorMs: advanced.da.availability_timeout_floor_ms,
    availabilityTimeoutMultiplier: advanced.da.availability_timeout_multiplier,
    chunkMaxBytes: advanced.rbc.chunk_max_bytes,
    storeMaxSessions: advanced.rbc.store_max_sessions,
    storeMaxBytes: advanced.rbc.store_max_bytes,
  };
}
