import { readFileSync } from 'node:fs';
import { compile } from '@iroha-ts/kotodama';
import * as model from '@iroha-ts/model';
import { alice, crypto, genesis, grant, mint, standardGenesis } from '../chain.fixture.js';
import { Ledger, tables } from '../index.js';
import { Town } from '../town.fixture.js';

export const GAS = 500_000;
export const coin = model.deriveAssetDefinitionId('coin#wonderland.universal');
export const textOf = model.formatAssetDefinitionId;

export const code = (body) => compile(`seiyaku Test { ${body} }`);
export const script = (body) => ({ kind: 'Ivm', value: code(`kotoage fn main() { ${body} }`) });
export const example = (name) =>
  compile(readFileSync(new URL(`../../../../examples/${name}.ko`, import.meta.url)));

export const spending = (asset_definition, quantity, escrows = []) => ({
  spend: [{ asset_definition, quantity: model.parseNumeric(quantity) }],
  escrows,
});
export const call = (contract, entrypoint, args = undefined, mandate = undefined) =>
  model.callContract(contract.address, entrypoint, {
    payload: args && model.jsonOf(args),
    mandate,
  });

/** Every block also runs on a ledger that was loaded afresh, and has to give the same result. */
export class ProgramChain extends Town {
  static start(extra = [], constants = {}) {
    const chain = new ProgramChain(constants);
    const instructions = [
      ...standardGenesis(),
      model.registerAssetDefinition('coin#wonderland.universal'),
      mint(alice, '1000', coin),
      model.transferAssetDefinition(genesis, coin, alice),
      grant(alice, 'CanRegisterSmartContractCode'),
      grant(alice, 'CanUpgradeExecutor'),
      ...extra,
    ];
    chain.commit(chain.block([chain.transaction(genesis, instructions)]));
    return chain;
  }

  commit(block = this.block()) {
    const twin = this.tip
      ? this.restored([...this.entries.values()].reverse())
      : Ledger.empty(crypto);
    const { resultHash } = twin.execute(block);
    const execution = super.commit(block);
    expect(execution.resultHash).toBe(resultHash);
    return execution;
  }

  withGas(authority, work, gas = GAS, metadata = {}) {
    const list = ['Ivm', 'ContractCall'].includes(work.kind) ? work : [work].flat();
    const fields = { metadata: model.withGasLimit(gas, model.metadataOf(metadata)) };
    return this.transaction(authority, list, fields);
  }

  /** Commits one transaction. Gives `applied`, or the rejection's code and message. */
  send(authority, work, gas = GAS, metadata = {}) {
    this.commit(this.block([this.withGas(authority, work, gas, metadata)]));
    const { rejection } = this.tip.report.transactions[0];
    return rejection ? `${rejection.code}: ${rejection.message}` : 'applied';
  }

  get gasUsed() {
    return this.tip.report.transactions[0].gas_used;
  }

  deploy(bytecode, args = undefined, salt = '') {
    const payload = args && model.jsonOf(args);
    expect(this.send(alice, model.deployContract(bytecode, { payload, salt }))).toBe('applied');
    const address = model.contractAddressOf(
      crypto,
      alice,
      model.codeHashOf(crypto, bytecode),
      salt,
    );
    return this.ledger.get(tables.contracts, address);
  }

  upgrade(bytecode) {
    return this.send(alice, model.upgradeExecutor(bytecode));
  }

  view({ address }, entrypoint, args = null, { caller = null, reader = undefined } = {}) {
    const asked = { contract: address, entrypoint, payload: model.jsonOf(args), caller };
    const outcome = this.ledger.view(asked, this.nextTimeMs, reader);
    return { ...outcome, result: JSON.parse(outcome.result) };
  }

  get logs() {
    return this.tip.events.events.flatMap(({ event }) =>
      event.kind === 'Log' ? event.value.value.msg : [],
    );
  }
}
