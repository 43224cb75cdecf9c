# Builds and tests the downloads for each system. For a version's tag, it drafts a release with them.
name: Release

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
          # The oldest runner gives the programs that run on the most distributions.
          - system: ubuntu-22.04
            pack: scripts/deb && scripts/archive
          - system: macos-14
            pack: scripts/macos
          # The installer is built on Linux, in the next job.
          - system: windows-2022
            pack: "true"
    runs-on: ${{ matrix.system }}
    env:
      PYTHON: python
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: scripts/test
      - run: ${{ matrix.pack }}
      - run: cargo install --locked --path . --root target/installed
      - run: scripts/wheel
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: |
            target/juncture*.deb
            target/juncture-*.tar.gz
            target/juncture-*.zip
            target/wheels/*.whl

  installer:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - run: scripts/windows
      - uses: actions/upload-artifact@v4
        with:
          name: installer
          path: |
            target/windows/*.exe
            target/windows/*.zip

  try-installer:
    needs: installer
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v5
        with:
          name: installer
      - shell: pwsh
        run: |
          Start-Process -Wait (Get-Item juncture-*-setup.exe) /S
          & "$env:LOCALAPPDATA\Programs\Juncture\juncture.exe" detect assets\demo.tsv --to text

  draft:
    if: github.ref_type == 'tag'
    needs: [build, try-installer]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v5
      - run: find . -type f -exec gh release create "$GITHUB_REF_NAME" --draft --generate-notes {} +
