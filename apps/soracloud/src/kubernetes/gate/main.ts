import { runGate } from './gate.js';
import { GATE_KEY_BYTES, GATE_KEY_VARIABLE } from './protocol.js';
import { canReach } from './reach.js';

const POLICY_DELAY_MS = 15_000;
/** No host waits longer for a start. */
const LIFETIME_MS = 3_600_000;

const [host, port, bundleDir, filesDir] = process.argv.slice(2);
const key = Buffer.from(process.env[GATE_KEY_VARIABLE] ?? '', 'hex');
if (!host || !port || !bundleDir || !filesDir || key.length !== GATE_KEY_BYTES) {
  console.error(`usage: ${GATE_KEY_VARIABLE}=<64 hex digits> iroha-gate HOST PORT BUNDLE FILES`);
  console.error('It is the first container of a hosted pod, and receives its bundle.');
  process.exit(2);
}

await runGate({
  listen: { host, port: Number(port) },
  key,
  bundleDir,
  filesDir,
  canReach,
  policyDelayMs: POLICY_DELAY_MS,
  signal: AbortSignal.timeout(LIFETIME_MS),
});
