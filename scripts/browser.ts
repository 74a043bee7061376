import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

function onPath(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

export function findBrowser(): string | undefined {
  const installed = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) => onPath(name) ?? []);
  return (
    process.env.LATTICEWORK_BROWSER ??
    [...installed, chromium.executablePath()].find((path) => existsSync(path))
  );
}

/** From Debian's packages where that is allowed, else Playwright's own build, which needs no privileges. */
export function browserInstallCommand(): string {
  return process.getuid?.() === 0 && onPath('apt-get') !== undefined
    ? 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends chromium > /dev/null'
    : 'npx playwright install chromium';
}
