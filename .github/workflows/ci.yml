name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  DOTNET_NOLOGO: 1
  DOTNET_CLI_TELEMETRY_OPTOUT: 1
  PAINT_DOT_NET: 5.1.12

defaults:
  run:
    shell: bash

jobs:
  linux:
    name: .ci/run
    runs-on: ubuntu-latest
    container: debian:12 # .ci/run names Debian's packages, and its scripts suit Debian's Wine.
    timeout-minutes: 45
    steps:
      - name: Install what the actions need
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends bzip2 ca-certificates curl git libicu72
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run

  tests:
    name: Tests on ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: |
            9.0.x
            10.0.x
      - run: dotnet test -c Release

  host:
    name: Against Paint.NET
    runs-on: windows-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: |
            9.0.x
            10.0.x
      # It may not be redistributed, so it is fetched at each run, and never cached or uploaded.
      - name: Fetch the portable Paint.NET
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release download "v$PAINT_DOT_NET" --repo paintdotnet/release \
            --pattern '*portable.x64.zip' --output "$RUNNER_TEMP/paint.net.zip"
          7z x "$RUNNER_TEMP/paint.net.zip" -o"$RUNNER_TEMP/paint.net"
      - name: Build the plugin as it is shipped
        run: dotnet publish Plugin -c Release -o artifacts/PatchRestore
      - name: Check it
        run: dotnet run --project Plugin/HostCheck -c Release -- "$RUNNER_TEMP/paint.net" artifacts/PatchRestore
      - name: Compile against the real assemblies
        if: ${{ !cancelled() }}
        run: dotnet build Plugin -c Release -p:PdnRoot="$RUNNER_TEMP/paint.net"

  downloads:
    name: Downloads
    if: github.ref_type == 'tag'
    needs: [linux, tests, host]
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - name: Hold the tag against the version
        run: |
          version=v$(dotnet msbuild Plugin -getProperty:Version)
          [ "$GITHUB_REF_NAME" = "$version" ] || { echo "The tag is $GITHUB_REF_NAME, but the version is $version." >&2; exit 1; }
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq --no-install-recommends nsis zip
      - run: installer/build.sh
      - name: Add the host check, for those who have Paint.NET but no SDK
        run: |
          for runtime in win-x64 win-arm64; do
            name=patchrestore-host-check-${GITHUB_REF_NAME#v}-$runtime
            dotnet publish Plugin/HostCheck -c Release -r "$runtime" --self-contained -o "artifacts/$name"
            (cd artifacts && zip -qrX "dist/$name.zip" "$name")
          done
      - name: Draft the release, with checksums
        working-directory: artifacts/dist
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          sha256sum -- * > ../SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ./* ../SHA256SUMS
