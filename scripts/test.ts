// Builds, then runs the unit tests and the browser tests. With --browser-only, only the latter.
import { findBrowser, installBrowser } from './browser.ts';
import { build } from './build.ts';
import { runOrExit } from './commands.ts';

await build();
// First, because the tests of the webgpu device borrow Chromium's software driver.
if (findBrowser() === undefined) installBrowser();
if (!process.argv.includes('--browser-only')) runOrExit('vitest run');
runOrExit('playwright test');
