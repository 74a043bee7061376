import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { runOrExit } from './commands.ts';
import { installFromDebian, onPath } from './system-packages.ts';

export function findBrowser(): string | undefined {
  const installed = ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath);
  return (
    process.env.LATTICEWORK_BROWSER ??
    [...installed, chromium.executablePath()].find((path) => existsSync(path))
  );
}

/** From Debian's packages where that is allowed, else Playwright's own build, which needs no privileges. */
export function installBrowser(): void {
  console.error('Installing Chromium for the browser tests…');
  if (!installFromDebian('chromium')) runOrExit('playwright install chromium');
}
