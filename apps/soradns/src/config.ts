import { isIP } from 'node:net';
import { normalizeSoradnsName } from '@iroha-ts/model';
import { planeKeys, planeSection } from '@iroha-ts/planes';
import {
  addressField,
  addressRangesField,
  integerField,
  optionalNeighbourSection,
  parsedField,
  pathField,
  z,
} from '@iroha-ts/platform';
import { parseResolverId, PRETTY_SUFFIXES } from '@iroha-ts/soradns';

const MAX_GATEWAY_ADDRESSES = 16;
const nameField = parsedField(normalizeSoradnsName);

const ipField = parsedField((text) => {
  if (isIP(text) === 0 || text.includes('%')) throw new Error('expected an IPv4 or IPv6 address');
  return text;
});

const soradnsSection = planeSection.extend({
  dns_address: addressField.optional(),
  doh_address: addressField.optional(),
  doh_tls: z
    .strictObject({ certificate: pathField.optional(), key: pathField.optional() })
    .refine(
      ({ certificate, key }) => (certificate === undefined) === (key === undefined),
      'give both certificate and key, or neither',
    ),
  gateway_addresses: z.array(ipField).max(MAX_GATEWAY_ADDRESSES).default([]),
  pretty_suffixes: z.array(nameField).default([...PRETTY_SUFFIXES]),
  name_server: nameField.default(normalizeSoradnsName('localhost')),
  ttl_secs: integerField(0, 86_400).default(30),
  resolver_id: parsedField(parseResolverId).optional(),
  private_clients: addressRangesField,
  max_connections: integerField(1).default(512),
  rate_limit: z.strictObject({
    per_second: integerField(0).default(200),
    burst: integerField(1).default(400),
    exempt: addressRangesField,
  }),
});

export const soradnsConfig = z.object({
  ...planeKeys,
  sorafs: optionalNeighbourSection,
  soradns: soradnsSection,
});

export type ResolverSettings = z.output<typeof soradnsSection>;
