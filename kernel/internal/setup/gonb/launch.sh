#!/usr/bin/env bash
# Becomes the cell's program, with its standard error made safe for GoNB to read.
rm -f "$0" # "go build" will not overwrite a script
exec "$0.cell" "$@" 2> >(exec "$PERMLAB_COMMAND" guard-stderr >&2)
