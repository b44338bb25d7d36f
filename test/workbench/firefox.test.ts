import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import puppeteer from 'puppeteer-core';
import { expect, it, onTestFinished } from 'vitest';
import { linkTo, openSite, PATIENCE, User } from './harness.js';
import { bump, expectMovedBump } from './samples.js';

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['firefox-esr', 'firefox'].map((name) => join(folder, name)));
const executablePath = [process.env.FIREFOX_PATH ?? '', ...onPath].find((path) => existsSync(path));

const launchFirefox = async () => ({
  browser: await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    timeout: PATIENCE.timeout,
    extraPrefsFirefox: { 'dom.webgpu.enabled': true, 'gfx.webgpu.ignore-blocklist': true },
  }),
});

it('Firefox runs a case on its GPU, and draws the wave where it has moved to', async (context) => {
  context.skip(!executablePath, 'Firefox is not on the path, and FIREFOX_PATH does not name it');
  const site = await openSite(fileURLToPath(new URL('../../apps/web', import.meta.url)), {}, launchFirefox);
  onTestFinished(site.close);
  const page = await site.browser.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  await page.setViewport({ width: 860, height: 480 });
  const user = Object.assign(new User(), { site, page });
  await user.visit(await linkTo(bump()));
  const hasAdapter = await page.evaluate(async () => Boolean(await navigator.gpu?.requestAdapter()));
  context.skip(!hasAdapter, 'Firefox finds no WebGPU adapter; on Linux it needs a Vulkan driver, such as lavapipe');

  await user.sees('Bump');
  await user.openTab('View');
  await expectMovedBump(user);
  expect(await user.text('[data-figure=Adapter] dd')).toMatch(/^(?!.*reference)\w/);
  expect(faults).toEqual([]);
});
