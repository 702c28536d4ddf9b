// Iroha's well-known test keys. Everyone has them, so they must never guard anything of value.
import { parsePublicKey, type PublicKey } from '@iroha-ts/crypto';
import { type AccountId, accountIdOf } from '@iroha-ts/model';

export interface TestKey {
  readonly id: AccountId;
  readonly publicKey: PublicKey;
  /** Multihash text. */
  readonly privateKey: string;
}

function testKey(publicText: string, privateKey: string): TestKey {
  const publicKey = parsePublicKey(publicText);
  return { id: accountIdOf(publicKey), publicKey, privateKey };
}

export const TEST_ACCOUNTS: { readonly alice: TestKey; readonly bob: TestKey } = {
  alice: testKey(
    'ed0120CE7FA46C9DCE7EA4B125E2E36BDB63EA33073E7590AC92816AE1E861B7048B03',
    '802620CCF31D85E3B32A4BEA59987CE0C78E3B8E2DB93881468AB2435FE45D5C9DCD53',
  ),
  bob: testKey(
    'ed012004FF5B81046DDCCF19E2E451C45DFB6F53759D4EB30FA2EFA807284D1CC33016',
    '802620AF3F96DEEF44348FEB516C057558972CEC4C75C4DB9C5B3AAC843668854BF828',
  ),
};

export const TEST_GENESIS_KEY: TestKey = testKey(
  'ed01204164BF554923ECE1FD412D241036D863A6AE430476C898248B8237D77534CFC4',
  '80262082B3BDE54AEBECA4146257DA0DE8D59D8E46D5FE34887DCD8072866792FCB3AD',
);
