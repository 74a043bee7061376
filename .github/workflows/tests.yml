name: Tests

on:
  push:
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  # There is no shared data here, so the checks against the real world say that they skip.
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Unit and browser tests, the slow ones too
        run: npm run test:all -- --install-browser
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results
          path: test-results
          if-no-files-found: ignore

  check:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install and build
        id: build
        run: npm run build
      - run: npm run lint
      - run: npm run typecheck
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
      - run: npm run format:check
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
