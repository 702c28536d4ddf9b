// The kinds of record that this release can store, and those that a database holds.
import { algorithmOf, SIGNING_ALGORITHMS } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { decodeTransaction } from '@iroha-ts/dialects';
import { tables } from '@iroha-ts/ledger';
import { variantsOf } from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import { unpackFrame } from '@iroha-ts/platform';
import { withDatabase } from './dump.fixture.js';

/** They have rows only while a snapshot is being fetched, and a start discards those. */
const SCRATCH_TABLES = ['executor.import', 'executor.imported_state'];

/** SM2 needs a chain that hashes with SM3. */
export const ALGORITHMS = SIGNING_ALGORITHMS.filter((name) => name !== 'sm2');

const namesOf = (type) => variantsOf(type).map(({ name }) => name);
const labelled = (kinds) =>
  Object.entries(kinds).flatMap(([label, names]) => names.map((name) => `${label} ${name}`));

export function everyKind() {
  return labelled({
    table: Object.values(tables).map(({ id }) => id),
    instruction: variantsOf(model.Instruction).flatMap(({ name, type }) =>
      namesOf(type).length === 0 ? name : namesOf(type).map((inner) => `${name}.${inner}`),
    ),
    dialect: Object.keys(model).flatMap((name) => (name.endsWith('_DIALECT') ? model[name] : [])),
    executable: namesOf(model.Executable).filter((name) => name !== 'IvmProved'),
    section: namesOf(model.BlockSection),
    signer: [...ALGORITHMS, 'multisig'],
    outcome: ['applied', 'rejected'],
  });
}

function kindsOfTransaction(envelope, constants, { rejection }) {
  if (rejection) return ['outcome rejected'];
  const { authority, executable } = decodeTransaction(envelope, nativeCrypto, constants).payload;
  const key = model.signatoryOf(authority);
  const instructions = executable.kind === 'Instructions' ? executable.value : [];
  return labelled({
    instruction: [...instructions].flatMap((each) => [each.kind, model.instructionName(each)]),
    dialect: [envelope[0]],
    executable: [executable.kind],
    signer: [key === undefined ? 'multisig' : algorithmOf(key)],
    outcome: ['applied'],
  });
}

/** A table counts if it has an entry at the tip, and an instruction if it was applied. */
export function kindsIn(url) {
  return withDatabase(url, async (sql) => {
    const ids = await sql`select distinct table_id from executor.state`.values();
    const kinds = labelled({ table: ids.flat() });
    let constants;
    for (const row of await sql`select body, report from kura.blocks order by height`) {
      const { transactions, sections } = model.BlockBodyFrame.decode(unpackFrame(row.body));
      const outcomes = model.BlockReportFrame.decode(row.report).transactions;
      constants ??= sections[0].value;
      kinds.push(
        ...labelled({ section: sections.map(({ kind }) => kind) }),
        ...transactions.flatMap((each, at) => kindsOfTransaction(each, constants, outcomes[at])),
      );
    }
    return kinds;
  });
}

/** The Postgres tables that a dump defines and leaves empty. */
export function emptyTables(statements) {
  const named = (verb) => statements.flatMap((each) => each.match(`^${verb} (\\S+)`)?.[1] ?? []);
  const filled = new Set([...named('insert into'), ...SCRATCH_TABLES]);
  return named('create table').filter((table) => !filled.has(table));
}
