#!/usr/bin/env bash
# Builds the downloads into artifacts/dist: the plugin's zip and setup, and the command line self-contained and as a .NET tool.
# Needs the .NET SDK, zip and NSIS.
#
#   installer/build.sh [RUNTIME ...]    limits the command line to some runtimes, such as win-x64
set -euo pipefail
cd "$(dirname "$0")/.."

runtimes=${*:-win-x64 win-arm64 osx-arm64 osx-x64 linux-x64 linux-arm64}
version=$(dotnet msbuild Plugin -getProperty:Version)
dist=$PWD/artifacts/dist
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
rm -rf "$dist"
mkdir -p "$dist"

dotnet publish Plugin -c Release -o "$stage/PatchRestore" -v quiet
sed 's/$/\r/' installer/INSTALL.txt > "$stage/INSTALL.txt"
(cd "$stage" && zip -qrX "$dist/PatchRestore-$version.zip" INSTALL.txt PatchRestore)
ls "$stage/PatchRestore" > "$stage/manifest.txt"
makensis -WX -V2 -DVERSION="$version" -DPAYLOAD="$stage/PatchRestore" -DMANIFEST="$stage/manifest.txt" \
    -DOUTPUT="$dist/PatchRestore-$version-setup.exe" installer/PatchRestore.nsi

ToolRuntimes="$*" dotnet pack Cli -c Release -o "$dist" -v quiet

# A folder and not a single file, which Wine cannot run and so could not test. tar keeps the right to run the program.
for runtime in $runtimes; do
    name=patchrestore-cli-$version-$runtime
    dotnet publish Cli -c Release -r "$runtime" --self-contained -o "$stage/$name" -v quiet
    case $runtime in
        win-*) (cd "$stage" && zip -qrX "$dist/$name.zip" "$name") ;;
        *) tar -C "$stage" --owner=0 --group=0 -czf "$dist/$name.tar.gz" "$name" ;;
    esac
done
ls -sh1 "$dist"
