#!/usr/bin/env bash
# Tests what build.sh built: the setup under Wine, the zip, and the tool from outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
source installer/wine.sh

check() {
    if "${@:2}"; then echo "ok: $1"; else echo "FAILED: $1"; exit 1; fi
}
# An uninstaller goes on in a copy of itself, so wait for all of Windows.
run() {
    local code=0
    wine "$@" > /dev/null 2>&1 || code=$?
    wineserver -w
    return $code
}
refused() { run "$@" && return 1 || [ $? = 2 ]; }
installed() { diff -r -x Uninstall.exe -x installed-files.txt -x mine.txt "$scratch/PatchRestore" "$1/Effects/PatchRestore"; }
listed() { run reg query "$1\\Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\PatchRestore-$2"; }
unlisted() { ! listed "$@"; }

setup=$(echo "$root"/artifacts/dist/*-setup.exe)
unzip -q artifacts/dist/*.zip -d "$scratch"
check "the zip holds the plugin folder" test -f "$scratch/PatchRestore/PatchRestore.deps.json"
check "without Paint.NET, setup fails" refused "$setup" /S

user=$WINEPREFIX/drive_c/users/$(id -un)
rm -rf "$user/Documents" # A link to the real home folder.
mkdir -p "$user/Documents" "$user/AppData/Local/Packages/dotPDNLLC.paint.net_test"
store="$user/Documents/paint.net App Files"
run "$setup" /S
check "the Store edition is found" installed "$store"
check "and listed for this user" listed HKCU store

classic="$WINEPREFIX/drive_c/Program Files/paint.net"
mkdir -p "$classic"
touch "$classic/paintdotnet.exe" "$classic/Effects"
run reg add 'HKLM\SOFTWARE\Paint.NET' /v TARGETDIR /d 'C:\Program Files\paint.net' /f
check "a folder that cannot be written even with rights fails" refused "$setup" /S
rm "$classic/Effects"
run "$setup" /S
check "the classic edition is found" installed "$classic"
check "and listed for all users" listed HKLM classic

plugin=$classic/Effects/PatchRestore
echo old | tee "$plugin/PatchRestore.dll" "$plugin/Obsolete.dll" "$plugin/mine.txt" > "$classic/Effects/Other.dll"
echo Obsolete.dll >> "$plugin/installed-files.txt"
run "$setup" /S
check "an upgrade replaces old files and drops obsolete ones" installed "$classic"
run "$plugin/Uninstall.exe" /S
check "uninstalling leaves only others' files" test "$(cd "$classic/Effects" && find . -type f | sort | xargs)" = "./Other.dll ./PatchRestore/mine.txt"
check "and its own entry goes" unlisted HKLM classic
check "but not another edition's" listed HKCU store
run "$store/Effects/PatchRestore/Uninstall.exe" /S
check "an emptied folder goes too" test ! -e "$store/Effects/PatchRestore"
check "with its entry" unlisted HKCU store

portable=$WINEPREFIX/drive_c/Portable
mkdir "$portable"
check "a folder without Paint.NET is refused" refused "$setup" /S '/D=C:\Portable'
touch "$portable/paintdotnet.exe"
run "$setup" /S '/D=C:\Portable'
check "a portable edition can be chosen" installed "$portable"

cd "$scratch"
NUGET_PACKAGES=$scratch/packages dotnet tool install PatchRestore.Cli --tool-path tool --source "$root/artifacts/dist" > /dev/null
tool/patchrestore deblur "$root/samples/chelsea-shaken.png" --kernel "$root/samples/chelsea-shake.txt" -o sharp.png
check "the tool runs outside the checkout" test -s sharp.png
