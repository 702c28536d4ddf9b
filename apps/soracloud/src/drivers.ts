import { BubblewrapDriver } from './bubblewrap/driver.js';
import type { HostingSettings } from './config.js';
import type { Driver, DriverContext } from './driver.js';
import { createKubernetesDriver } from './kubernetes/index.js';

type DriverFactory = (settings: HostingSettings, context: DriverContext) => Driver;

export const DRIVERS: Readonly<Record<HostingSettings['driver'], DriverFactory>> = {
  bubblewrap: ({ bubblewrap }, context) => new BubblewrapDriver(bubblewrap, context),
  kubernetes: ({ kubernetes }, context) => createKubernetesDriver(kubernetes, context),
};
