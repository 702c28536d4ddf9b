#!/bin/sh
# Starts a peer's Postgres. Its one role, `iroha`, owns the database `iroha` and is no superuser.
# It needs PGDATA and PASSWORD_FILE, and passes its arguments to the server.
set -eu

# In a container, the lock file of a server that was killed names this very process.
export PG_GRANDPARENT_PID=$$

run_sql() {
  postgres --single -D "$1" -c exit_on_error=on -c log_min_error_statement=panic postgres >/dev/null
}

if [ ! -d "$PGDATA" ]; then
  # The data appears whole or not at all, so an interrupted first start can be repeated.
  rm -rf "$PGDATA.draft"
  initdb --pgdata="$PGDATA.draft" --username=postgres --auth=reject --encoding=UTF8 --locale=C \
    --no-instructions
  printf '%s\n' 'create role iroha login' 'create database iroha owner iroha' |
    run_sql "$PGDATA.draft"
  mv "$PGDATA.draft" "$PGDATA"
fi

# Kubernetes opens a volume to its group at each mount, and Postgres refuses that.
chmod 0700 "$PGDATA"
# A file may have a byte-order mark or a line's end, or be UTF-16. The password is what is visible.
password=$(LC_ALL=C tr -cd '!-~' <"$PASSWORD_FILE" | sed "s/'/''/g")
printf "alter role iroha password '%s'\n" "$password" | run_sql "$PGDATA"
printf '%s iroha iroha all scram-sha-256\n' "${CONNECTION_TYPE:-host}" >"$PGDATA/pg_hba.conf"

exec postgres "$@" -c unix_socket_directories= -c fsync=on -c full_page_writes=on
