#!/bin/sh
# The go command, as GoNB finds it. A cell is built beside the place from which GoNB
# runs it, and launch takes that place.
program=$GONB_TMP_DIR/${GONB_TMP_DIR##*/}
case " $* " in
*" -o $program "*) "$PERMLAB_GO" "$@" -o "$program.cell" && cp "${0%/*}/launch" "$program" ;;
*) exec "$PERMLAB_GO" "$@" ;;
esac
