import { fromJson } from '@iroha-ts/codec';
import { context, refusal } from '../samples.fixture.js';
import { applyParameter, DEFAULT_PARAMETERS, parametersAsChanges } from './chain-parameters.js';
import { Parameter } from './parameter.js';

const apply = (json: unknown) =>
  applyParameter(DEFAULT_PARAMETERS, fromJson(Parameter, json, context));

test('a change sets one field, in a copy', () => {
  expect(apply({ SmartContract: { ExecutionDepth: 9 } })).toEqual({
    ...DEFAULT_PARAMETERS,
    smart_contract: { fuel: 10_000_000, memory: 55_000_000, execution_depth: 9 },
  });
  expect(DEFAULT_PARAMETERS.smart_contract.execution_depth).toBe(3);
  expect(apply({ Custom: { id: 'x', payload: 1 } })).toBe(DEFAULT_PARAMETERS);
});

test('every field has a change that the wire can carry and that sets it', () => {
  const sumeragi = {
    ...DEFAULT_PARAMETERS.sumeragi,
    next_mode: 'Npos' as const,
    mode_activation_height: 7,
  };
  const parameters = { ...DEFAULT_PARAMETERS, sumeragi };
  const changes = parametersAsChanges(parameters).map(({ kind, value }) => {
    const inner = value as { kind: string; value: unknown };
    return fromJson(Parameter, { [kind]: { [inner.kind]: inner.value } }, context);
  });
  const blank = { sumeragi: {}, block: {}, transaction: {}, smart_contract: {}, executor: {} };
  expect(changes.reduce(applyParameter, blank as typeof DEFAULT_PARAMETERS)).toEqual(parameters);
});

test.each([
  [{ Sumeragi: { BlockTimeMs: 0 } }, 'sumeragi.block_time_ms must be from 1 to 600000, got 0'],
  [{ Sumeragi: { MaxClockDriftMs: 0 } }, 'max_clock_drift_ms'],
  [{ Block: { MaxTransactions: 0 } }, 'block.max_transactions'],
  [{ Block: { MaxTransactions: 65_537 } }, 'to 65536'],
  [{ Transaction: { MaxTxBytes: 10 } }, 'max_tx_bytes'],
  [{ Transaction: { MaxInstructions: 0 } }, 'max_instructions'],
  [{ Transaction: { RequireSequence: true } }, 'does not support transaction.require_sequence'],
])('%j is refused', (json, reason) => expect(refusal(() => apply(json)).message).toMatch(reason));
