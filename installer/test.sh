#!/usr/bin/env bash
# Tests what build.sh built: the setup under Wine, the zip, and the command line from outside the checkout.
# Needs linux-x64 and win-x64 among the runtimes that were built.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
source installer/wine.sh

check() {
    if "${@:2}"; then echo "ok: $1"; else echo "FAILED: $1"; exit 1; fi
}
run() { wine "$@" > /dev/null 2>&1; }
# An uninstaller goes on in a copy of itself, so wait for all of Windows.
uninstall() { run "$1/Effects/PatchRestore/Uninstall.exe" /S && wineserver -w; }
exits() {
    local code=0
    run "${@:2}" || code=$?
    [ $code = "$1" ]
}
refused() { exits 2 "$@"; }
fixture() { makensis -WX -V2 -DVERSION="$1" -DOUTPUT="$2" "$root/installer/Fixture.nsi"; }
installed() { diff -r -x Uninstall.exe -x installed-files.txt -x mine.txt "$scratch/PatchRestore" "$1/Effects/PatchRestore"; }
listed() { run reg query "$1\\Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\PatchRestore-$2"; }
unlisted() { ! listed "$@"; }

dist=$root/artifacts/dist
setup=$(echo "$dist"/*-setup.exe)
unzip -q "$dist"/PatchRestore-*.zip -d "$scratch"
check "the zip holds the plugin folder" test -f "$scratch/PatchRestore/PatchRestore.deps.json"
check "and says how to install it" grep -q 'whole PatchRestore folder' "$scratch/INSTALL.txt"
check "without Paint.NET, setup fails" refused "$setup" /S

user=$WINEPREFIX/drive_c/users/$(id -un)
rm -rf "$user/Documents" # A link to the real home folder.
mkdir -p "$user/Documents" "$user/AppData/Local/Packages/dotPDNLLC.paint.net_test"
store="$user/Documents/paint.net App Files"
packages='HKCU\Software\Classes\Local Settings\Software\Microsoft\Windows\CurrentVersion\AppModel\Repository\Packages'
run reg add "$packages\\dotPDNLLC.paint.net_5.13.8830.0_x64__test" /f
check "the Store's 5.0 is refused" refused "$setup" /S
run reg add "$packages\\dotPDNLLC.paint.net_5.109.9318.0_x64__test" /f
run "$setup" /S
check "the Store edition is found" installed "$store"
check "and listed for this user" listed HKCU store

classic="$WINEPREFIX/drive_c/Program Files/paint.net"
mkdir -p "$classic"
fixture 4.312.8267.0 "$classic/paintdotnet.exe"
run reg add 'HKLM\SOFTWARE\Paint.NET' /v TARGETDIR /d 'C:\Program Files\paint.net' /f
check "Paint.NET 4.3 is refused" refused "$setup" /S
check "and left alone" test ! -e "$classic/Effects"
fixture 5.100.9083.0 "$classic/paintdotnet.exe"
run "$setup" /S
check "the classic edition is found" installed "$classic"
check "and listed for all users" listed HKLM classic

mv "$classic/Effects" "$classic/Kept"
touch "$classic/Effects"
check "a reinstall that fails even with rights is a failure" refused "$setup" /S
rm "$classic/Effects"
mv "$classic/Kept" "$classic/Effects"
for code in 0 7; do
    check "the exit code $code of an elevated run is seen" exits $code "$classic/paintdotnet.exe" /ELEVATE=$code
done

plugin=$classic/Effects/PatchRestore
echo old | tee "$plugin/PatchRestore.dll" "$plugin/Obsolete.dll" "$plugin/mine.txt" > "$classic/Effects/Other.dll"
echo Obsolete.dll >> "$plugin/installed-files.txt"
run "$setup" /S
check "an upgrade replaces old files and drops obsolete ones" installed "$classic"
uninstall "$classic"
check "uninstalling leaves only others' files" test "$(cd "$classic/Effects" && find . -type f | sort | xargs)" = "./Other.dll ./PatchRestore/mine.txt"
check "and its own entry goes" unlisted HKLM classic
check "but not another edition's" listed HKCU store
uninstall "$store"
check "an emptied folder goes too" test ! -e "$store/Effects/PatchRestore"
check "with its entry" unlisted HKCU store

portable=$WINEPREFIX/drive_c/Portable
mkdir "$portable"
check "a folder without Paint.NET is refused" refused "$setup" /S '/D=C:\Portable'
fixture 5.13.8830.0 "$portable/paintdotnet.exe"
check "Paint.NET 5.0 is refused" refused "$setup" /S '/D=C:\Portable'
: > "$portable/paintdotnet.exe"
run "$setup" /S '/D=C:\Portable'
check "a portable edition can be chosen, even if its version cannot be read" installed "$portable"

cd "$scratch"
cp "$root"/samples/chelsea-shake{n.png,.txt} .
deblur=(deblur chelsea-shaken.png --kernel chelsea-shake.txt -o)
NUGET_PACKAGES=$scratch/packages dotnet tool install PatchRestore.Cli --tool-path tool --source "$dist" > /dev/null
tool/patchrestore "${deblur[@]}" tool.png
check "the tool runs outside the checkout" test -s tool.png
check "with one build of libvips" test "$(find tool -name 'libvips*' -size +1M | wc -l)" = 1
check "and a readme" test -n "$(unzip -p "$dist"/PatchRestore.Cli.[0-9]*.nupkg README.md)"

tar -xzf "$dist"/patchrestore-cli-*-linux-x64.tar.gz
env -i DOTNET_ROOT=/nowhere patchrestore-cli-*-linux-x64/patchrestore "${deblur[@]}" linux.png
check "the Linux download needs no .NET, and gives the same file" cmp tool.png linux.png

# libvips takes random numbers from a part of Windows that Debian 12's Wine lacks. An older call does the same.
random=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' > random.def
[ -f "$random" ] || ld -m i386pep --shared --entry 0 random.def -o "$random"

unzip -q "$dist"/patchrestore-cli-*-win-x64.zip
piped wine patchrestore-cli-*-win-x64/patchrestore.exe "${deblur[@]}" windows.png
check "the Windows one runs under Wine, and agrees to within a grey level" /usr/bin/python3 -c '
import numpy, sys
from PIL import Image
linux, windows = (numpy.asarray(Image.open(name), int) for name in ("linux.png", "windows.png"))
sys.exit(int(abs(linux - windows).max() > 1))'
# Wine keeps a file's access list as its mode, roughly: of that, the last digit survives.
chmod 600 windows.png
piped wine patchrestore-cli-*-win-x64/patchrestore.exe denoise windows.png -o windows.png
check "and a photo that it overwrites stays private" test "$(stat -c %a windows.png | cut -c3)" = 0

# Given the folder of a program. The native package's own table says which libraries need a text.
licensed() {
    local libraries library
    libraries=$(sed -nE 's/^\| ([a-z][a-z0-9-]*) +\|.*/\1/p' "$1/libvips-notices.md")
    grep -qx libvips <<< "$libraries" || return
    for library in $libraries; do
        [ -s "$1/licences/$library.txt" ] || { echo "There is no licence for $library."; return 1; }
    done
    diff -r "$root/Cli/licences" "$1/licences" &&
        grep -q 'GNU LESSER GENERAL PUBLIC LICENSE' "$1/licences/LGPL-3.txt" &&
        grep -q 'GNU GENERAL PUBLIC LICENSE' "$1/licences/GPL-3.txt" &&
        test -s "$1/libvips-versions.json" -a -s "$1/THIRD-PARTY-NOTICES.txt" -a -s "$1/LICENSE.txt"
}
for download in "$dist"/patchrestore-cli-* "$dist"/PatchRestore.Cli.[a-z]*.nupkg; do
    opened=$(mktemp -d -p "$scratch")
    case $download in
        *.tar.gz) tar -xzf "$download" -C "$opened" --exclude '*.dll' --exclude '*.so' ;;
        *) unzip -q "$download" '*.txt' '*.md' '*.json' -d "$opened" ;;
    esac
    folder=$(dirname "$(find "$opened" -name patchrestore.deps.json)")
    check "${download##*/} carries the licence of each library in libvips" licensed "$folder"
    [[ $download = *.nupkg ]] || check "and those of .NET" test -s "$folder/dotnet-notices.txt"
done
