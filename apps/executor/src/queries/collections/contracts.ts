import { parseHash } from '@iroha-ts/crypto';
import { tables } from '@iroha-ts/ledger';
import type { Contract } from '@iroha-ts/model';
import { asStored, type Collection, tableCollection } from '../collection.js';
import { accountField, idField, integerField } from '../fields.js';
import { INDEXES } from '../terms.js';

const readHash = (text: string): string => parseHash(text);

export const contracts: Collection<Contract> = tableCollection(
  tables.contracts,
  asStored<Contract>,
  {
    noun: 'contract',
    readId: readHash,
    fields: {
      address: idField(readHash)((it) => it.address, 'key'),
      account: accountField((it) => it.account, INDEXES.contracts.account),
      deployer: accountField((it) => it.deployer, INDEXES.contracts.deployer),
      code_hash: idField(readHash)((it) => it.code_hash),
      deployed_at_height: integerField((it) => it.deployed_at_height),
    },
    own: { fields: ['deployer'] },
  },
);
