#!/bin/sh
# Installs, on Debian, whichever of the needed system packages are missing. Further names may be given.
set -eu
command -v dpkg-query >/dev/null || exit 0
missing=
for package in make g++ git python3-venv libx11-6 libxext6 libxi6 libxxf86vm1 libxfixes3 libxrender1 \
    libxkbcommon0 libsm6 libgl1 libegl1 "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0
echo "Installing system packages:$missing"
as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
# One unreachable third-party source should not stop us; the install fails by itself if Debian's is down.
$as_root apt-get update -qq || true
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
