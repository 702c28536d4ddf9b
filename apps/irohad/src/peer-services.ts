import { quote } from '@iroha-ts/codec';
import { daService } from '@iroha-ts/da-service';
import { executorService, readerService } from '@iroha-ts/executor';
import { kuraService } from '@iroha-ts/kura';
import {
  addressField,
  type Companion,
  type ConfigSource,
  loadConfig,
  type ServiceDefinition,
  z,
} from '@iroha-ts/platform';
import { soracloudService } from '@iroha-ts/soracloud-service';
import { soradnsService } from '@iroha-ts/soradns-service';
import { sorafsService } from '@iroha-ts/sorafs-service';
import { sumeragiService } from '@iroha-ts/sumeragi';
import { toriiService } from '@iroha-ts/torii';
import { InvalidArgumentError } from 'commander';
import { planeThread } from './plane-thread.js';

const PLANES: readonly ServiceDefinition[] = [
  sorafsService,
  daService,
  soradnsService,
  soracloudService,
];

/** Each comes after those that it calls. They drain in the opposite order. */
const SERVICES: readonly ServiceDefinition[] = [
  kuraService,
  executorService,
  readerService,
  sumeragiService,
  ...PLANES,
  toriiService,
];

/** What a peer cannot do without. */
export const PEER_SERVICES = SERVICES.filter(
  (service) => service !== readerService && !PLANES.includes(service),
);

export const SERVICE_NAMES = SERVICES.map(({ name }) => name).join(', ');

/** The services of a comma-separated list, in their starting order whatever the list's. */
export function selectServices(list: string): ServiceDefinition[] {
  const names = list
    .split(',')
    .map((name) => name.trim().toLowerCase())
    .filter((name) => name !== '');
  const unknown = names.find((name) => !SERVICES.some((service) => service.name === name));
  if (unknown !== undefined) {
    throw new InvalidArgumentError(`There is no service ${quote(unknown)}: use ${SERVICE_NAMES}.`);
  }
  if (names.length === 0) throw new InvalidArgumentError(`Name some of ${SERVICE_NAMES}.`);
  return SERVICES.filter(({ name }) => names.includes(name));
}

/** Without `--services`: a whole peer, with each plane that has an address to listen on. */
export function configuredServices(source: ConfigSource): ServiceDefinition[] {
  const section = z.looseObject({ address: addressField.optional() });
  const schema = z.object(Object.fromEntries(PLANES.map(({ name }) => [name, section])));
  const sections = loadConfig(schema, source);
  return SERVICES.filter(
    (service) => PEER_SERVICES.includes(service) || sections[service.name]?.address !== undefined,
  );
}

/** Planes that share a process with other services get a thread of their own. */
export function isolatePlanes(
  services: readonly ServiceDefinition[],
  configFile: string | undefined,
): (ServiceDefinition | Companion)[] {
  const planes = services.filter((service) => PLANES.includes(service));
  if (planes.length === 0 || planes.length === services.length) return [...services];
  return services.flatMap((service): (ServiceDefinition | Companion)[] => {
    if (service === planes[0]) return [planeThread(planes, configFile)];
    return planes.includes(service) ? [] : [service];
  });
}
