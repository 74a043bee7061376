import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/browser.ts';
import { isThorough } from './test/support/thorough.ts';

export default defineConfig({
  testDir: 'test/e2e',
  grepInvert: isThorough ? undefined : /@slow/,
  reporter: 'list',
  workers: 2,
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 60_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: findBrowser(), args: ['--enable-unsafe-swiftshader'] },
  },
});
