#!/usr/bin/env bash
# Starts rtplan-ecu on a free loopback port, drives it with `rtplan run`, and ends it. A task for another processor runs
# under qemu-user. The rest of the command line goes to `rtplan run`:
#
#   hil/drive.sh linux-arm64 hil/scenarios --out results
set -eu
root="$(cd "$(dirname "$0")/.." && pwd)"
host=linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
case "${1:-}" in
    "$host") emulator=() ;;
    linux-arm64) emulator=(qemu-aarch64 -L /usr/aarch64-linux-gnu -cpu cortex-a53) ;;
    *) echo "Usage: hil/drive.sh $host|linux-arm64 PATH... --out DIR [OPTION]..." >&2; exit 2 ;;
esac
task="$root/artifacts/$1/bin/rtplan-ecu"
rig="$root/artifacts/$host/bin/rtplan"
shift

if [ ${#emulator[@]} -gt 0 ] && ! command -v qemu-aarch64 >/dev/null; then
    echo "hil/drive.sh: qemu-aarch64 is missing. Run this first: sudo apt-get install qemu-user" >&2
    exit 2
fi
[ -x "$task" ] && [ -x "$rig" ] || "$root/build.sh" build

# The rig shares this machine, so the task takes neither a core of its own nor a real-time priority.
exec 3< <(exec "${emulator[@]}" "$task" --port 0 --priority 0 --cpu -1)
task_id=$!
trap 'kill "$task_id" 2>/dev/null; cat <&3 >/dev/null' EXIT
read -r _ _ address <&3 || { echo "hil/drive.sh: the task did not start" >&2; exit 2; }
"$rig" run "$@" --ecu "$address"
