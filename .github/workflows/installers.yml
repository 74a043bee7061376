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
          - os: ubuntu-24.04
            display: xvfb-run --auto-servernum
          - os: windows-latest
          - os: macos-latest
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
        env:
          # Else a pull request's app is not signed at all, and does not start. There is no certificate to give away.
          CSC_FOR_PULL_REQUEST: true
      # Each installer is used as a user would, with the system's limits on user namespaces left as they are.
      - name: Install the deb, and make the AppImage executable
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y ./dist/*.deb
          chmod +x dist/*.AppImage
          echo 'LATTICEWORK_APP=/opt/Latticework/latticework-desktop' >> "$GITHUB_ENV"
          echo 'COMMAND=/opt/Latticework/resources/app/bin/latticework' >> "$GITHUB_ENV"
      - name: Run the Windows installer
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process -Wait -FilePath (Get-Item dist/*.exe).FullName -ArgumentList '/S'
          Add-Content $env:GITHUB_ENV "LATTICEWORK_APP=$env:ProgramFiles\Latticework\Latticework.exe"
          Add-Content $env:GITHUB_ENV "COMMAND=$env:ProgramFiles\Latticework\resources\app\bin\latticework.cmd"
      - name: Copy the app from the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach -nobrowse -mountpoint "$RUNNER_TEMP/image" dist/*.dmg
          cp -R "$RUNNER_TEMP/image/Latticework.app" /Applications
          echo 'LATTICEWORK_APP=/Applications/Latticework.app/Contents/MacOS/Latticework' >> "$GITHUB_ENV"
          echo 'COMMAND=/Applications/Latticework.app/Contents/Resources/app/bin/latticework' >> "$GITHUB_ENV"
      - name: Ask the installed command's doctor
        shell: pwsh
        run: '& $env:COMMAND doctor'
      - name: Import, get a verdict and train in the installed app
        run: ${{ matrix.display }} npx playwright test electron
      - name: Do the same in the AppImage
        if: runner.os == 'Linux'
        run: LATTICEWORK_APP=$(realpath dist/*.AppImage) ${{ matrix.display }} npx playwright test electron
      - uses: actions/upload-artifact@v4
        with:
          name: latticework-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.exe
            dist/*.dmg
