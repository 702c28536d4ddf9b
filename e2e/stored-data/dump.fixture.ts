// A database as SQL text. The embedded Postgres has no pg_dump, and a backup holds no definitions.
import postgres from 'postgres';

const OURS = `nspname not like 'pg\\_%' and nspname not in ('public', 'information_schema')`;
const RELATIONS = `select pg_class.* from pg_class join pg_namespace on pg_namespace.oid = relnamespace
  where ${OURS}`;
const TABLES = `select oid from (${RELATIONS}) relations where relkind = 'r'`;

const BEFORE_ROWS = [
  `select format('create schema %I', nspname) from pg_namespace where ${OURS}`,
  `select pg_get_functiondef(pg_proc.oid)
   from pg_proc join pg_namespace on pg_namespace.oid = pronamespace where ${OURS}`,
  `select format('create table %s (%s)%s', attrelid::regclass,
     string_agg(concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod),
       case when attstorage = 'e' then 'storage external' end,
       case when attcompression = 'l' then 'compression lz4' end,
       case when attgenerated = 's' then format('generated always as (%s) stored', pg_get_expr(adbin, adrelid))
         else 'default ' || pg_get_expr(adbin, adrelid) end,
       case when attnotnull then 'not null' end), ', ' order by attnum),
     ' with (' || array_to_string(reloptions, ', ') || ')')
   from pg_attribute join pg_class on pg_class.oid = attrelid
     left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
   where attrelid in (${TABLES}) and attnum > 0 and not attisdropped
   group by attrelid, reloptions`,
];

const AFTER_ROWS = [
  `select format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
   from pg_constraint where conrelid in (${TABLES}) and contype <> 'n'`,
  `select pg_get_indexdef(indexrelid) from pg_index
   where indrelid in (${TABLES}) and indexrelid not in (select conindid from pg_constraint)`,
  `select pg_get_triggerdef(oid) from pg_trigger where tgrelid in (${TABLES}) and not tgisinternal`,
];

/** For each table, the query that gives its rows as statements. */
const ROW_QUERIES = `
  select format('select format(%L, concat_ws('', '', %s)) from %s',
    format('insert into %s (%s) values (%%s)', attrelid::regclass, string_agg(quote_ident(attname), ', ' order by attnum)),
    string_agg(format('quote_nullable(%I)', attname), ', ' order by attnum), attrelid::regclass)
  from pg_attribute where attrelid in (${TABLES}) and attnum > 0 and not attisdropped and attgenerated = ''
  group by attrelid`;

export async function withDatabase(url, work) {
  const sql = postgres(url, { max: 1, onnotice() {}, connection: { TimeZone: 'UTC' } });
  try {
    return await work(sql);
  } finally {
    await sql.end();
  }
}

/** The statements that make every schema again, in an order that depends only on the content. */
export function dumpDatabase(url) {
  return withDatabase(url, async (sql) => {
    const texts = async (query) => (await sql.unsafe(query).values()).flat().sort();
    const others = `select relname from (${RELATIONS}) relations where relkind not in ('r', 'i')`;
    expect({ notDumped: await texts(others) }).toEqual({ notDumped: [] });
    const statements = [];
    for (const query of [...BEFORE_ROWS, ...(await texts(ROW_QUERIES)), ...AFTER_ROWS]) {
      statements.push(...(await texts(query)));
    }
    return statements;
  });
}

/** The safety record is marked as written here, or its validator would take it for a restored one. */
export function loadDatabase(url, text) {
  const own = 'update sumeragi.safety set written_by = pg_current_xact_id()::xid';
  return withDatabase(url, (sql) => sql.unsafe(`${text}\n${own}`));
}
