#!/bin/sh
# Usage: link-soname.sh FOLDER
# Gives the library in FOLDER the versioned name by which linked programs ask for it.
set -eu
. packaging/names.sh

if [ "$shared_name" != "$link_name" ]; then
    ln -sf "$link_name" "$1/$shared_name"
fi
