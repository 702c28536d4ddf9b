// More values behind golden.json: contracts and the executor's program.
import type { PublicKey } from '@iroha-ts/crypto';
import * as model from '../index.js';
import { hashOf } from '../samples.fixture.js';

const [account, caller] = ['A1', 'C3'].map((byte) =>
  model.accountIdOf(`ed0120${byte.repeat(32)}` as PublicKey),
);
const [address, code_hash] = ['41', '43'].map(hashOf);
const payload = model.jsonOf({ n: 1 });
const asset_definition = model.deriveAssetDefinitionId('rose#wonderland.universal');
const mandate = {
  spend: [{ asset_definition, quantity: model.parseNumeric('2.5') }],
  escrows: [hashOf('45')],
};
const entrypoints = [
  { name: 'buy', kind: 'View', parameters: [{ name: 'n', type: 'int' }], returns: 'bool' },
];
const contract = {
  address,
  account,
  code_hash,
  deployer: caller,
  deployed_at_height: 2,
  entrypoints,
};
const program = { code_hash, installed_at_height: 3, permissions: ['CanX'], entrypoints: ['v'] };
const token = { kind: 'Declared', value: { name: 'CanX', payload } };

const events = [
  ['Contract', 'Deployed', contract],
  [
    'Contract',
    'Called',
    { contract: address, entrypoint: 'buy', caller, result: payload, gas_used: 4 },
  ],
  ['Executor', 'Upgraded', { program }],
  ['Permission', 'Granted', { account, token }],
].map(([family, kind, value]) => ({
  transaction: 1,
  event: { kind: family, value: { kind, value } },
}));

const outcome = { height: 1, result: payload, rejection: null, gas_used: 2, reads: ['k'] };

export const programValues = {
  'BlockEvents of programs': { events },
  'Instruction DeployContract': model.deployContract(Uint8Array.of(1), {
    salt: 's',
    payload,
    mandate,
  }),
  'Instruction CallContract': model.callContract(address, 'buy', { payload, mandate }),
  ViewCall: { contract: address, entrypoint: 'buy', payload, caller },
  ViewOutcome: outcome,
  TracedView: {
    outcome,
    entries: [{ table: 92, key: 'k', value: Uint8Array.of(1), path: { branches: [], leaf: null } }],
  },
};
