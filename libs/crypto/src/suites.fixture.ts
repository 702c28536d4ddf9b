import { nativeCrypto } from './native/index.js';
import { portableCrypto } from './portable/index.js';

export const suites = [
  ['native', nativeCrypto],
  ['portable', portableCrypto],
] as const;

export const seeded = { seed: 20_260_405 };
