// Builds, then runs the unit tests and the browser tests. With --browser-only, only the latter; with --all, the slow ones
// too; with --install-browser, a missing browser is installed without a question.
import { createInterface } from 'node:readline/promises';
import { browserInstallCommand, findBrowser } from './browser.ts';
import { build } from './build.ts';
import { runOrExit } from './commands.ts';
import { fetchPackages } from './packaging/packages.ts';
import { HOST, TARGETS } from './packaging/targets.ts';

const NO_BROWSER = 'The browser tests need Chromium or Chrome, and none was found.';

async function mayInstallBrowser(): Promise<boolean> {
  if (process.argv.includes('--install-browser')) return true;
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  const terminal = createInterface(process.stdin, process.stderr);
  const answer = await terminal.question(`${NO_BROWSER}\n  ${browserInstallCommand()}\nRun this now? [y/N] `);
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

// First, because the tests of the webgpu device borrow Chromium's software driver.
if (findBrowser() === undefined && (await mayInstallBrowser())) {
  console.error('Installing Chromium for the browser tests…');
  runOrExit(browserInstallCommand());
}
await build();
if (process.argv.includes('--all')) process.env.LATTICEWORK_THOROUGH = '1';
// The tests of the assembled apps reach no registry themselves.
for (const target of TARGETS) if (target === HOST || process.argv.includes('--all')) fetchPackages(target);
if (!process.argv.includes('--browser-only')) runOrExit('vitest run');
if (findBrowser() === undefined) {
  console.error(
    `${NO_BROWSER} They did NOT run.\nInstall one with "npm test -- --install-browser", or name yours in LATTICEWORK_BROWSER.`,
  );
  process.exit(1);
}
runOrExit('playwright test');
