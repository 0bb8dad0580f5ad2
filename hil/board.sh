#!/usr/bin/env bash
# Boots the board's image under QEMU through Debian's U-Boot, drives it with `rtplan run`, and ends it. docs/board.md says more.
set -eu
root="$(cd "$(dirname "$0")/.." && pwd)"
usage="Usage: hil/board.sh [BOARD OPTION]... PATH... --out DIR [OPTION]...
       hil/board.sh [BOARD OPTION]... --exec COMMAND...

The first form passes its words to 'rtplan run'. The second runs any command, with --ecu HOST:PORT added.

Board options:
  --image FILE      The image to boot, which is not changed. Without it, that of './build.sh image'.
  --options FILE    The board's rtplan-ecu.txt for this run. It must say 'address = dhcp'.
  --console FILE    Keep what the board prints on its console there.
  --icount          Make each instruction take one nanosecond of the board's clock.

Example:
  hil/board.sh hil/scenarios --out results"

# Only ends a boot that hangs. Seconds.
boot_patience=300
firmware=/usr/lib/u-boot/qemu_arm64/u-boot.bin

fail() { printf 'hil/board.sh: %s\n' "$1" >&2; exit 2; }

words=("$@")
image='' options='' console='' clock=() command=()
while [ $# -gt 0 ]; do
    case $1 in
        --image | --options | --console) [ -n "${2:-}" ] || fail "$1 needs a file"; printf -v "${1#--}" %s "$2"; shift 2 ;;
        --icount) clock=(-icount shift=0); shift ;;
        --help | -h) echo "$usage"; exit 0 ;;
        *) break ;;
    esac
done

host=linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
rig="$root/artifacts/$host/bin/rtplan"
if [ "${1:-}" = --exec ] && [ $# -gt 1 ]; then
    command=("${@:2}")
elif [[ " $* " == *" --out"[\ =]* ]]; then
    command=("$rig" run "$@")
else
    echo "$usage" >&2
    exit 2
fi
for file in "$image" "$options"; do [ -z "$file" ] || [ -f "$file" ] || fail "$file: there is no such file"; done

missing=()
command -v qemu-system-aarch64 >/dev/null || missing+=(qemu-system-arm)
command -v mcopy >/dev/null || missing+=(mtools)
[ -f "$firmware" ] || missing+=(u-boot-qemu)
[ ${#missing[@]} -eq 0 ] || fail "some packages are missing. Run this first: sudo apt-get install ${missing[*]}"

if [ -z "$image" ]; then
    version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$root/Directory.Build.props")
    image="$root/artifacts/packages/rtplanner-$version-board-arm64.img"
    [ -f "$image" ] || "$root/build.sh" image >&2
fi
[ "${command[0]}" != "$rig" ] || [ -x "$rig" ] || "$root/build.sh" build "$host" >&2

# Where the system allows it, the board and the rig get a network of their own, which has nothing but loopback.
if [ -z "${RTPLANNER_BOARD_ISOLATED:-}" ]; then
    loopback_up='PATH=$PATH:/usr/sbin:/sbin ip link set lo up'
    for user in '' --map-root-user; do
        if unshare $user --net sh -c "$loopback_up" 2>/dev/null; then
            RTPLANNER_BOARD_ISOLATED=yes exec unshare $user --net sh -c "$loopback_up"' && exec bash "$@"' sh "$0" "${words[@]}"
        fi
    done
fi

scratch=$(mktemp -d)
finish() {
    local started
    started=$(jobs -pr)
    [ -z "$started" ] || kill $started 2>/dev/null || true
    wait
    rm -rf "$scratch"
}
trap finish EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP

# The options go into a copy of the image, as a user would write them to the card. Byte 454 holds the partition's first sector.
cp "$image" "$scratch/disk.img"
chmod u+w "$scratch/disk.img"
if [ -n "$options" ]; then cp "$options" "$scratch/options"; else echo 'address = dhcp' >"$scratch/options"; fi
first_sector=$(od -An -tu4 -j454 -N4 "$image" 2>/dev/null) || first_sector=0
(cd "$scratch" && mcopy -o -i "disk.img@@$((first_sector * 512))" options ::rtplan-ecu.txt) || fail "$image is not a board's image"

port=4700
while grep -qi ":$(printf %04X $port) " /proc/net/udp; do port=$((20000 + RANDOM % 10000)); done
console=${console:-$scratch/console}
: >"$console" || fail "$console cannot be written"

# Both children get a signal if this script is killed before it can end them.
with_this_script=(setpriv --pdeathsig TERM)
"${with_this_script[@]}" env --chdir "$scratch" qemu-system-aarch64 -machine virt -cpu cortex-a53 -smp 1 -m 1024 "${clock[@]}" \
    -nodefaults -display none -no-reboot -serial stdio -bios "$firmware" \
    -drive file=disk.img,format=raw,if=none,id=card -device virtio-blk-device,drive=card \
    -netdev "user,id=bench,ipv6=off,hostfwd=udp:127.0.0.1:$port-:4700" -device virtio-net-device,netdev=bench \
    </dev/null >>"$console" 2>&1 &
emulator=$!

boot_failed() { tail -n 15 "$console" | tr -cd '[:print:]\n' >&2; fail "$1"; }
SECONDS=0
until grep -aq '^board: .* has the address' "$console"; do
    ! grep -aq '^listening on 127\.' "$console" || boot_failed "the board listens on loopback only"
    kill -0 $emulator 2>/dev/null || boot_failed "the board has stopped before its task was ready"
    [ $SECONDS -lt $boot_patience ] || boot_failed "the board's task was not ready after $boot_patience s"
    sleep 0.2
done
grep -aq '^listening on 0\.0\.0\.0:4700\b' "$console" || boot_failed "the task must keep its default port, 4700, under QEMU"

# It runs in the background, because a shell acts on a signal only once its foreground command has ended.
"${with_this_script[@]}" "${command[@]}" --ecu "127.0.0.1:$port" <&0 &
wait $!
