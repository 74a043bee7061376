name: Installers

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: dist/linux-unpacked/latticework
            display: xvfb-run --auto-servernum
          - os: windows-latest
            app: dist/win-unpacked/Latticework.exe
          - os: macos-latest
            app: dist/mac-arm64/Latticework.app/Contents/MacOS/Latticework
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Build the installers
        # A Debian package must name a home page.
        run: npm run dist -- "--config.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Let Chromium make its sandbox
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Smoke-test the packaged app
        run: ${{ matrix.display }} npx playwright test electron
        env:
          LATTICEWORK_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: latticework-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.exe
            dist/*.dmg
