import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { runOrExit } from './commands.ts';

function onPath(name: string): string[] {
  return (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
}

export function findBrowser(): string | undefined {
  const installed = ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath);
  return (
    process.env.LATTICEWORK_BROWSER ??
    [...installed, chromium.executablePath()].find((path) => existsSync(path))
  );
}

/** From Debian's packages where that is allowed, else Playwright's own build, which needs no privileges. */
export function installBrowser(): void {
  const hasApt = process.getuid?.() === 0 && onPath('apt-get').some((path) => existsSync(path));
  console.error('Installing Chromium for the browser tests…');
  runOrExit(
    hasApt
      ? 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y chromium'
      : 'playwright install chromium',
  );
}
