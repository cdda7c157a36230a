# Builds the packages on each system. A tag such as v0.1.0 also drafts a release that holds them.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux binary needs a C library as new as the one that it was built on.
          - runner: ubuntu-22.04
          - runner: ubuntu-22.04-arm
          - runner: macos-latest
            targets: aarch64-apple-darwin;x86_64-apple-darwin
          - runner: windows-latest
    runs-on: ${{ matrix.runner }}
    env:
      TARGETS: ${{ matrix.targets }}
    steps:
      - uses: actions/checkout@v4
      - name: Install Rust
        run: |
          rustup toolchain install stable --profile minimal --no-self-update
          rustup default stable
          for target in ${TARGETS//;/ }; do rustup target add "$target"; done
      - name: Build the packages
        run: |
          cmake -B build -DGOMAX_TARGETS="$TARGETS" -DPD_FLOATSIZE='32;64'
          cmake --build build --config Release --target packages
      - name: Run the command and the C example
        run: |
          cmake -S examples/c -B build/example -DCMAKE_PREFIX_PATH="$PWD/build/c"
          cmake --build build/example --config Release
          PATH=$PWD/build/bin:$PWD/build/c/bin:$PWD/build/example:$PWD/build/example/Release:$PATH
          for program in 'gomax plan' melody melody-static; do
            $program models/three-knobs.gomax drive=8 | grep 'drive 8'
          done
      - name: Verify the bundles' signatures
        if: runner.os == 'macOS'
        run: codesign --verify --strict build/max/gomax/externals/*.mxo
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: build/dist
          if-no-files-found: error

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: build/dist
          merge-multiple: true
      - run: scripts/check-packages build/dist/*
      - name: Draft the release
        if: github.ref_type == 'tag'
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          test -e "build/dist/gomax-${GITHUB_REF_NAME#v}-max-windows-amd64.zip" || { echo "The tag is not the version in Cargo.toml."; exit 1; }
          # GitHub would rewrite the brackets in deken's names, so the .dek files stay among this run's artifacts.
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes build/dist/*.zip
