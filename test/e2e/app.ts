import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { startCli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { useEmptyDownloads } from '../support/offline.ts';

class App {
  workspace = folderWith();
  downloads = useEmptyDownloads();
  page;
  server;

  constructor(page) {
    this.page = page;
  }

  async start(server = startCli(this.workspace, 'serve')) {
    this.server = server;
    await this.page.goto((await this.server.lineWhere(() => true)).url);
  }

  async stop() {
    await this.page.goto('about:blank');
    this.server.child.kill('SIGTERM');
    expect(await this.server.ended).toMatchObject({ code: 0, errors: '' });
  }

  /** Drops real files and folders on the window, as the system's file manager would. */
  async drop(...files) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  }

  press(name, role = 'button') {
    return this.page.getByRole(role, { name, exact: true }).click();
  }

  choose(name, option) {
    return this.page.getByRole('combobox', { name }).selectOption(option);
  }

  region(name) {
    return this.page.getByRole('region', { name, exact: true });
  }

  get viewer() {
    return this.page.getByRole('img', { name: /^3D view/ });
  }

  get entryRows() {
    return this.page.getByRole('table', { name: 'Structures' }).getByRole('rowgroup').getByRole('row');
  }

  async expectToRedraw(action) {
    const before = await this.viewer.screenshot();
    await action();
    await expect.poll(async () => (await this.viewer.screenshot()).equals(before)).toBe(false);
  }

  /** The bytes of the file that a button saves. */
  async saved(name) {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.page.getByRole('button', { name, exact: true }).click(),
    ]);
    return readFileSync(await download.path());
  }

  /**
   * Checks the screen's accessibility, and saves a picture of it under test-results/screens. With LATTICEWORK_GALLERY
   * set it does so in both themes and two sizes.
   */
  async look(name) {
    await this.inspect(name);
    if (!process.env.LATTICEWORK_GALLERY) return;
    const size = this.page.viewportSize();
    const [own, other] = (await this.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches))
      ? ['dark', 'light']
      : ['light', 'dark'];
    await this.page.emulateMedia({ colorScheme: other });
    await this.page.setViewportSize({ width: 1680, height: 1050 });
    await this.inspect(`${name}-large`);
    await this.page.emulateMedia({ colorScheme: own });
    await this.page.setViewportSize(size);
  }

  async inspect(name) {
    const { violations } = await new AxeBuilder({ page: this.page })
      .setLegacyMode()
      .options({ resultTypes: ['violations'] })
      .analyze();
    await this.page.screenshot({ path: join('test-results', 'screens', `${name}.png`) });
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect.soft(serious.map(({ id, nodes }) => `${name}: ${id} in ${nodes[0].html}`)).toEqual([]);
  }
}

/** The built app on a fresh workspace. Any error in the browser's console fails the test. */
export const test = base.extend({
  /** Starts another server than the checkout's. */
  server: [undefined, { option: true }],
  app: async ({ page, server }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    // A refused request is the app's way to report bad input, and Chromium logs it by itself.
    page.on(
      'console',
      (message) =>
        message.type() === 'error' &&
        !message.text().includes('status of 400') &&
        errors.push(message.text()),
    );
    const app = new App(page);
    await app.start(server);
    await use(app);
    await app.stop();
    expect(errors).toEqual([]);
  },
});
