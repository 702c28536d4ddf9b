export { fakeKeyring, type Keyring } from './fake-crypto.js';
export { type Attack, ATTACKS, type Era, type Role, type Scenario } from './scenario.js';
export { simulate, type SimulationOptions, type SimulationReport } from './simulation.js';
export { type Property, Violation } from './violation.js';
export { at, Random } from './random.js';
