#!/bin/sh
# Usage: with-wine.sh FOLDER DLL_FOLDER COMMAND..., with WINE set
# Runs the command while a Windows of its own is up, which lives in FOLDER.
set -eu
folder=$1 dlls=$2
shift 2
server=$(dirname "$WINE")/wineserver
mingw=x86_64-w64-mingw32

folder_of() { dirname "$(realpath "$($mingw-g++ -print-file-name="$1")")"; }

export WINEPREFIX="$folder/prefix" WINEDEBUG=-all LC_ALL=C.UTF-8
# No offer to fetch .NET or a browser, no menu entries, and no debugger to wait for after a crash.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe='
WINEPATH="$dlls;$folder;$(folder_of libstdc++-6.dll);$(folder_of libwinpthread-1.dll)"
export WINEPATH
mkdir -p "$WINEPREFIX"

# Rust takes random numbers from this DLL of Windows 10, which Wine 8 lacks.
printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$folder/forward.def"
$mingw-gcc -shared -o "$folder/bcryptprimitives.dll" "$folder/forward.def"

# Started by a test, Wine's services would hold that test's pipes open.
trap '"$server" --kill' EXIT
trap 'exit 1' HUP INT TERM
{ "$server" --persistent && "$WINE" wineboot; } </dev/null >"$folder/boot.log" 2>&1 ||
    ! cat "$folder/boot.log"

# Linux may put Wine's heap at random on a page that Windows needs, and that program would not start.
if setarch -R true 2>/dev/null; then set -- setarch -R "$@"; fi
"$@"
