# shellcheck shell=sh disable=SC2034
# Sourced by the scripts beside it: the versions, and what the shared library is called here.

source_root=$(cd "$(dirname "$0")/.." && pwd)
version=$(sed -n 's/^version = "\([^"]*\)".*/\1/p' "$source_root/Cargo.toml" | head -n 1)
abi_version=1

# Programs load shared_name; the linker looks for link_name, which is also what cargo writes.
case $(uname -s) in
Darwin) platform=macos shared_name=libzernex.$abi_version.dylib link_name=libzernex.dylib ;;
MINGW* | MSYS* | CYGWIN*) platform=windows shared_name=zernex.dll link_name=zernex.dll ;;
*) platform=elf shared_name=libzernex.so.$abi_version link_name=libzernex.so ;;
esac
