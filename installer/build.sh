#!/usr/bin/env bash
# Builds the zip, the Windows setup and the command line's tool package into artifacts/dist. Needs the .NET SDK, zip and NSIS.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(dotnet msbuild Plugin -getProperty:Version)
dist=$PWD/artifacts/dist
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
rm -rf "$dist"
mkdir -p "$dist"

dotnet publish Plugin -c Release -o "$stage/PatchRestore" -v quiet
(cd "$stage" && zip -qrX "$dist/PatchRestore-$version.zip" PatchRestore)
ls "$stage/PatchRestore" > "$stage/manifest.txt"
makensis -WX -V2 -DVERSION="$version" -DPAYLOAD="$stage/PatchRestore" -DMANIFEST="$stage/manifest.txt" \
    -DOUTPUT="$dist/PatchRestore-$version-setup.exe" installer/PatchRestore.nsi
dotnet pack Cli -c Release -o "$dist" -v quiet
ls "$dist"
