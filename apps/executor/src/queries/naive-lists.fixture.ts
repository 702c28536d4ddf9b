// Lists worked out from the ledger's memory, with no index and none of the code that serves them.
import { compareUtf8 } from '@iroha-ts/codec';
import { parseBalanceKey, parseHoldingKey, tables } from '@iroha-ts/ledger';
import { address } from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';

/** `value` is compared, and `given` is how a reader writes it. */
const plain = (value) => (value === null ? undefined : { value, given: value });
const amount = (it) => ({ value: Number(model.formatNumeric(it)), given: model.formatNumeric(it) });
const definition = (id) => ({ value: id, given: model.formatAssetDefinitionId(id) });
const domainAfter = (mark, id) =>
  plain(id?.split(mark)[1].includes('.') ? id.split(mark)[1] : null);

/** For each collection, its objects as their keys and their fields. */
export function naiveRows(town) {
  const keys = new Map(town.rows(tables.accounts).map(([key, { id }]) => [id, key]));
  const account = (id) =>
    id === null ? undefined : { value: keys.get(id) ?? id, given: address(id) };
  const keyed = (key) => account(town.ledger.get(tables.accounts, key)?.id ?? key);
  const leading = (key) => keyed(key.split('/')[0]);
  const metadata = town.rows(tables.metadata);
  const rows = (table, kind, fieldsOf) =>
    town.rows(table).map(([key, record]) => {
      const fields = fieldsOf(record, key);
      for (const [entry, text] of metadata) {
        const [object, name] = entry.split('#');
        const value = JSON.parse(text);
        if (object === `${kind}/${key}`) fields[`metadata.${name}`] = { value, given: value };
      }
      return { key, fields };
    });
  const owned = (it) => ({ id: plain(it.id), owned_by: account(it.owned_by) });
  return {
    domains: rows(tables.domains, 'Domain', owned),
    accounts: rows(tables.accounts, 'Account', (it) => ({
      id: account(it.id),
      home: plain(it.home),
      uaid: plain(it.uaid),
    })),
    definitions: rows(tables.definitions, 'AssetDefinition', (it) => ({
      ...owned(it),
      id: definition(it.id),
      alias: plain(it.alias),
      domain: domainAfter('#', it.alias),
      total_quantity: amount(it.total_quantity),
    })),
    assets: rows(tables.balances, 'Asset', (quantity, key) => ({
      account_id: leading(key),
      asset: definition(parseBalanceKey(key).definition),
      scope: plain(key.split('/')[2]),
      quantity: amount(quantity),
    })),
    nfts: rows(tables.nfts, 'Nft', (it) => ({ ...owned(it), domain: domainAfter('$', it.id) })),
    rwas: rows(tables.lots, 'Rwa', (it) => ({
      ...owned(it),
      domain: domainAfter('$', it.id),
      quantity: amount(it.quantity),
      is_frozen: plain(it.is_frozen),
    })),
    roles: rows(tables.roles, null, (id) => ({ id: plain(id) })),
    memberships: rows(tables.memberships, null, (role, key) => ({
      account_id: leading(key),
      role: plain(role),
    })),
    permissions: rows(tables.permissions, null, ({ kind }, key) => ({
      account_id: leading(key),
      name: plain(kind),
    })),
    triggers: rows(tables.triggers, 'Trigger', (it) => ({
      id: plain(it.id),
      authority: account(it.authority),
    })),
    escrows: rows(tables.escrows, null, (it) => ({
      id: plain(it.id),
      seller: account(it.seller),
      buyer: account(it.buyer),
      status: plain(it.status),
      asset_definition: definition(it.asset_definition),
      closed_at_ms: plain(it.closed_at_ms),
    })),
    names: rows(tables.names, null, (it) => ({
      name: plain(it.name),
      owned_by: account(it.owned_by),
      updated_at_ms: plain(it.updated_at_ms),
    })),
    uaids: rows(tables.uaids, null, (id, key) => ({ uaid: plain(key), account_id: account(id) })),
    manifests: rows(tables.manifests, null, ({ manifest }) => ({
      uaid: plain(manifest.uaid),
      dataspace_id: plain(Number(manifest.dataspace)),
    })),
    multisigs: rows(tables.multisigSpecs, null, (_, key) => ({ account_id: keyed(key) })),
    proposals: rows(tables.proposals, null, (it) => ({
      account: account(it.account),
      expires_at_ms: plain(it.expires_at_ms),
    })),
    stakes: rows(tables.holdings, null, (_, key) => ({
      account: leading(key),
      peer: plain(parseHoldingKey(key).peer),
    })),
  };
}

const rank = (value) =>
  value === null ? 0 : 1 + ['boolean', 'number', 'string', 'object'].indexOf(typeof value);

function compareValues(left, right) {
  if (rank(left) !== rank(right)) return rank(left) - rank(right);
  if (typeof left === 'object') return compareUtf8(JSON.stringify(left), JSON.stringify(right));
  return typeof left === 'string' ? compareUtf8(left, right) : left - right;
}

/** The filter's values are cells, like the row's. */
function holds(row, { op, args }) {
  if (op === 'and') return args.every((part) => holds(row, part));
  if (op === 'or') return args.some((part) => holds(row, part));
  if (op === 'not') return !holds(row, args[0]);
  const cell = row.fields[args[0]];
  if (op === 'exists') return cell !== undefined;
  if (op === 'is_null') return cell === undefined || cell.value === null;
  const orders = cell ? [args[1]].flat().map(({ value }) => compareValues(cell.value, value)) : [];
  if (op === 'eq' || op === 'in') return orders.includes(0);
  if (op === 'ne' || op === 'nin') return !orders.includes(0);
  if (!cell || rank(cell.value) !== rank(args[1].value)) return false;
  const [order] = orders;
  return { lt: order < 0, lte: order <= 0, gt: order > 0, gte: order >= 0 }[op];
}

export function naiveList(rows, filter, sort) {
  const sign = sort?.order === 'desc' ? -1 : 1;
  const compare = (...pair) => {
    const [left, right] = pair.map(({ fields }) => fields[sort?.key]);
    if (!left !== !right) return left ? -1 : 1;
    const byValue = left ? compareValues(left.value, right.value) : 0;
    return sign * (byValue || compareUtf8(pair[0].key, pair[1].key));
  };
  return rows.filter((row) => !filter || holds(row, filter)).sort(compare);
}

/** The filter as a reader would write it. */
export function written({ op, args }) {
  if (['and', 'or', 'not'].includes(op)) return { op, args: args.map(written) };
  const given = (cell) => (Array.isArray(cell) ? cell.map(given) : cell.given);
  return { op, args: [args[0], ...args.slice(1).map(given)] };
}
