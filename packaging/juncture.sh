#!/bin/sh
# Starts Juncture from its archive. A server may lack the sound library, without which not even a command would start.
lib=$(dirname "$(readlink -f "$0")")/lib
if ldd "$lib/juncture" | grep -q 'libasound.*not found'; then
    export LD_LIBRARY_PATH="$lib/fallback${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
fi
exec "$lib/juncture" "$@"
