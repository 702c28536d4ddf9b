import {
  type AccountId,
  codeHashOf,
  type Instruction,
  isDeclarableName,
  type Name,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { globalToken } from '../permissions/rights.js';
import { resultOf } from '../programs/contracts.js';
import { MIGRATE, runExecutor, VALIDATE } from '../programs/executor.js';
import { admitCode } from '../programs/loading.js';
import { EXECUTOR } from '../programs/tables.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { type Handler, instruction, type RunAs, type Variant } from './instruction.js';

const MAX_DECLARED_PERMISSIONS = 256;

type Upgrade = Variant<Instruction, 'Upgrade'>;

/** No bytecode brings the built-in executor back. That runs no program, so it cannot fail. */
export function upgradeExecutor(runAs: RunAs): Handler<Upgrade> {
  return instruction<Upgrade>('upgrade the executor', {
    allowed: globalToken('CanUpgradeExecutor'),
    apply(world, { executor: { bytecode } }, authority) {
      if (world.call.executorDepth > 0) {
        throw new RejectionError(
          'not_permitted',
          'an executor cannot replace itself while it runs',
        );
      }
      if (bytecode.length > 0) {
        install(world, bytecode, authority, runAs);
      } else {
        world.rows(tables.executor).delete(EXECUTOR);
        world.rows(tables.code).delete(EXECUTOR);
      }
      const program = world.executor ?? null;
      world.emit({ kind: 'Executor', value: { kind: 'Upgraded', value: { program } } });
    },
  });
}

/** If the migration fails its transaction is undone, and with it the installation. */
function install(world: World, bytecode: Uint8Array, authority: AccountId, runAs: RunAs): void {
  // Only those who govern the chain get here, and a program in a loop pays for the weight.
  world.spendIfStored(bytecode.length);
  const entrypoints = admitCode(world, bytecode, { isFree: true }).entryPoints.map(
    ({ name }) => name,
  );
  if (!entrypoints.includes(VALIDATE)) {
    throw new RejectionError('invalid_program', `an executor needs the entry point ${VALIDATE}`);
  }
  world.rows(tables.code).set(EXECUTOR, new Uint8Array(bytecode));
  world.rows(tables.executor).set(EXECUTOR, {
    code_hash: codeHashOf(world.crypto, bytecode),
    installed_at_height: world.height,
    permissions: [],
    entrypoints,
  });
  if (!entrypoints.includes(MIGRATE)) return;
  const extras = { definePermission: (name: Name): void => declare(world, name) };
  world.call.isMigrating = true;
  resultOf(runExecutor(world, { entry: MIGRATE, authority, runAs, extras }));
  world.call.isMigrating = false;
}

function declare(world: World, name: Name): void {
  const rows = world.rows(tables.executor);
  const program = rows.known(EXECUTOR);
  if (!isDeclarableName(name) || program.permissions.includes(name)) {
    const message = `${name} cannot be declared: a permission needs a new name of letters, digits and _`;
    throw new RejectionError('invalid_permission', message);
  }
  if (program.permissions.length === MAX_DECLARED_PERMISSIONS) {
    const message = `an executor may declare ${MAX_DECLARED_PERMISSIONS} permissions`;
    throw new RejectionError('limit_exceeded', message);
  }
  rows.set(EXECUTOR, { ...program, permissions: [...program.permissions, name] });
}
