#!/bin/sh
# Starts a peer's NATS. It needs PASSWORD_FILE, and passes its arguments to the server.
set -eu

# A file may have a byte-order mark or a line's end, or be UTF-16. The password is what is visible.
password=$(LC_ALL=C tr -cd '!-~' <"$PASSWORD_FILE")
# NATS parses a variable as configuration, so a bare 12k would be a number.
export QUOTED_PASSWORD="'$password'"
exec nats-server "$@"
