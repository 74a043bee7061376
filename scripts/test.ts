// Builds, then runs the unit tests and the browser tests. With --browser-only, only the latter; with --all, the slow ones too.
import { findBrowser, installBrowser } from './browser.ts';
import { build } from './build.ts';
import { runOrExit } from './commands.ts';

await build();
// First, because the tests of the webgpu device borrow Chromium's software driver.
if (findBrowser() === undefined) installBrowser();
if (process.argv.includes('--all')) process.env.LATTICEWORK_THOROUGH = '1';
if (!process.argv.includes('--browser-only')) runOrExit('vitest run');
runOrExit('playwright test');
