import { encodeScale, toJson } from '@iroha-ts/codec';
import { publicKeyFrom } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import * as iroha2 from '../index.js';
import { definitionId } from './ids.js';

const { v2 } = iroha2;
const key = publicKeyFrom('ed25519', new Uint8Array(32).fill(1));
const account = model.accountIdOf(key);
const multisig = model.multisigAccountId(1, [{ public_key: key, weight: 1 }]);
const rose = model.deriveAssetDefinitionId('rose#wonderland.universal');
const metadata = model.EMPTY_METADATA;
const directory = (home = 'wonderland.universal', alias = 'rose#wonderland.universal') => ({
  homeOf: () => home,
  aliasOf: () => alias,
});
const text = (type, value) => toJson(type, value, v2.JSON_CONTEXT);

describe('projecting to Iroha 2', () => {
  it.each([
    ['wonderland.universal', 'wonderland'],
    ['wonderland.private', 'universal'],
    [null, 'universal'],
  ])('shows an account at home in %s under %s', (home, domain) => {
    expect(iroha2.projectAccount({ id: account, home, metadata }).id).toEqual({
      domain,
      signatory: key,
    });
  });

  it.each([null, 'tulip#wonderland.universal', 'rose#universal', 'rose#wonderland.private'])(
    'shows a definition by address when its alias is %s, which does not lead back to it',
    (alias) => {
      const id = definitionId(rose, directory(null, alias));
      expect(id).toEqual({ domain: 'universal', name: model.formatAssetDefinitionId(rose) });
      expect(iroha2.ledgerDefinition(id)).toEqual({ address: rose, alias: null });
    },
  );

  it('leaves out what has no form', () => {
    const domain = {
      id: 'wonderland.universal',
      logo: 'sorafs://logo',
      metadata,
      owned_by: account,
    };
    const scoped = model.assetIdOf(rose, account, { kind: 'Dataspace', value: 1n });
    expect(iroha2.projectDomain(domain, directory())).toMatchObject({
      id: 'wonderland',
      logo: null,
    });
    expect([
      iroha2.projectDomain({ ...domain, id: 'wonderland.private' }, directory()),
      iroha2.projectDomain({ ...domain, owned_by: multisig }, directory()),
      iroha2.projectAsset(scoped, model.ZERO, directory()),
      iroha2.projectNft(
        { id: 'hat$wonderland.private', content: metadata, owned_by: account },
        directory(),
      ),
      iroha2.projectPeer(publicKeyFrom('ml_dsa', new Uint8Array(1952))),
      iroha2.ledgerDomainId('Wonderland'),
    ]).toEqual(Array(6).fill(undefined));
  });

  it("keeps those of a role's tokens that Iroha 2 has, in its order", () => {
    const permissions = [
      { kind: 'CanSetParameters' },
      { kind: 'CanRegisterSmartContractCode' },
      { kind: 'CanBurnAsset', value: model.assetIdOf(rose, account) },
    ];
    expect(
      text(v2.Role, iroha2.projectRole({ id: 'keeper', permissions }, directory())).permissions,
    ).toEqual([
      { name: 'CanBurnAsset', payload: { asset: `rose##${key}@wonderland` } },
      { name: 'CanSetParameters', payload: null },
    ]);
  });

  it('shows the side of a transfer that has a form, and no quantity past 96 bits', () => {
    const transfer = (mantissa: bigint) => {
      const value = {
        source: model.assetIdOf(rose, multisig),
        quantity: { mantissa, scale: 0 },
        destination: account,
      };
      return iroha2.projectEvent(
        { kind: 'Asset', value: { kind: 'Transferred', value } },
        directory(),
      );
    };
    expect(transfer(1n).map((event) => text(v2.EventBox, event).Data.Domain.Account.Asset)).toEqual(
      [{ Added: { asset: `rose##${key}@wonderland`, amount: '1' } }],
    );
    expect(transfer(2n ** 96n)).toEqual([]);
  });

  it('looks up homes and aliases in one batch', async () => {
    const lookUp = jest.fn(async () => ({
      homes: new Map([[account, 'garden.universal']]),
      aliases: new Map([[rose, 'rose#wonderland.universal']]),
    }));
    const asset = await iroha2.withDirectory(lookUp, (found) =>
      iroha2.projectAsset(model.assetIdOf(rose, account), model.ZERO, found),
    );
    expect(text(v2.AssetId, asset.id)).toBe(`rose#wonderland#${key}@garden`);
    expect(lookUp.mock.calls).toEqual([[{ accounts: [account], definitions: [rose] }]]);
  });

  it('answers the two singular queries', () => {
    const parameters = iroha2.projectParameters(model.DEFAULT_PARAMETERS, [
      { id: 'motto', payload: '1' },
    ]);
    expect(text(v2.Parameters, parameters)).toMatchObject({
      transaction: { smart_contract_size: model.DEFAULT_PARAMETERS.transaction.ivm_bytecode_size },
      custom: { motto: { id: 'motto', payload: 1 } },
    });
    const dataModel = iroha2.executorDataModel();
    expect(dataModel.permissions.filter(model.isTokenName)).toHaveLength(28);
    expect(JSON.parse(dataModel.schema).CanManagePeers).toBeNull();
    expect(() => encodeScale(v2.ExecutorDataModel, dataModel)).not.toThrow();
  });
});
