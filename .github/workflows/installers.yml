name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container: node:22-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  # npm installs only the compiler of the machine that it runs on, so each CPU has its own runner.
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: windows-latest, target: --win nsis --x64, app: dist/win-unpacked/IDE161.exe }
          - {
              runner: macos-15,
              target: --mac dmg --arm64,
              app: dist/mac-arm64/IDE161.app/Contents/MacOS/IDE161,
            }
          - {
              runner: macos-15-intel,
              target: --mac dmg --x64,
              app: dist/mac/IDE161.app/Contents/MacOS/IDE161,
            }
          - {
              runner: ubuntu-22.04,
              target: --linux AppImage deb --x64,
              app: dist/linux-unpacked/ide161-desktop,
              display: xvfb-run -a,
            }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npm run dist -- ${{ matrix.target }} --publish never
        env:
          # The Mac app's signature is ad hoc and uses no secret. Without this, a pull request's has none.
          CSC_FOR_PULL_REQUEST: true
      - name: Edit and rerun in the packaged app
        run: ${{ matrix.display }} npx vitest run tests/packaging/desktop.test.ts
        env:
          IDE161_DESKTOP_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: ide161-${{ matrix.runner }}
          path: dist/ide161-*
          if-no-files-found: error
