#!/bin/sh
# Blender with a real window, for the window tests. Debian 12's own is too old, so there it comes
# from Debian 13, in a cached chroot. Set BLENDER to use a Blender of your own instead.
#
#   window-blender.sh set-up
#   window-blender.sh folder            the folder that Blender sees as /tmp
#   window-blender.sh run ARGUMENT...
set -eu
packages="blender libgl1-mesa-dri libglx-mesa0 libegl-mesa0 python3-numpy python3-shapely python3-requests"
root=${XDG_CACHE_HOME:-$HOME/.cache}/huizhou/trixie
tools=$(dirname "$0")
if [ -n "${BLENDER:-}" ] || [ "$(cut -d. -f1 /etc/debian_version)" != 12 ]; then
    root=
fi
as_root=
[ "$(id -u)" = 0 ] || as_root="sudo -E"

command=$1
shift
case $command in
set-up)
    if [ -n "${BLENDER:-}" ]; then
        "$tools/system-packages.sh" xvfb
    elif [ -z "$root" ]; then
        "$tools/system-packages.sh" xvfb $packages
    else
        "$tools/system-packages.sh" xvfb debootstrap
        if [ ! -e "$root/ready" ]; then
            echo "Installing Debian 13's Blender in $root"
            if [ ! -x "$root/usr/bin/apt-get" ] || [ -e "$root/debootstrap" ]; then
                mkdir -p "$root"
                $as_root debootstrap --variant=minbase trixie "$root" >/dev/null
            fi
            $as_root chroot "$root" sh -c "apt-get update -qq &&
                DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages" >/dev/null
            $as_root touch "$root/ready"
        fi
    fi
    ;;
folder)
    echo "$root/tmp"
    ;;
run)
    if [ -n "$root" ]; then
        exec $as_root chroot "$root" blender "$@"
    fi
    exec "${BLENDER:-blender}" "$@"
    ;;
esac
