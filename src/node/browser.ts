import { existsSync, mkdirSync, mkdtempSync, realpathSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { packageFile } from './package-file.js';

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'microsoft-edge'];
const PLACES = [
  '/usr/lib/chromium/chromium',
  '/opt/google/chrome/chrome',
  '/snap/chromium/current/usr/lib/chromium-browser/chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];
const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';

/** `ACTIVEFLUX_ADAPTER=swiftshader` asks for the software driver even where there is a better one. */
export const wantsSwiftShader = (): boolean => process.env.ACTIVEFLUX_ADAPTER?.toLowerCase() === 'swiftshader';

/** Sets an environment variable for the synchronous part of `work`. */
function withVariable<T>(name: string, value: string, work: () => T): T {
  const before = process.env[name];
  process.env[name] = value;
  try {
    return work();
  } finally {
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  }
}

function installedBrowsers(): string[] {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((name) => join(folder, name)));
  return [process.env.CHROME_PATH ?? '', ...PLACES, ...onPath].filter((path) => existsSync(path));
}

/** The headless Chromium that a checkout has among its development dependencies, on Linux x64. */
async function packagedBrowser(): Promise<string | undefined> {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const name = '@sparticuz/chromium';
  const module = await import(/* @vite-ignore */ name).catch(() => undefined);
  if (!module) return undefined;
  const folder = packageFile('node_modules/.cache/chromium');
  if (!existsSync(folder)) {
    // Test files start together, so each unpacks by itself and the first to finish wins.
    mkdirSync(dirname(folder), { recursive: true });
    const own = mkdtempSync(`${folder}-`);
    await withVariable('TMPDIR', own, () => module.default.executablePath());
    await rename(own, folder).catch(() => rm(own, { recursive: true }));
  }
  return join(folder, 'chromium');
}

export interface FoundBrowser {
  readonly path: string;
  /** The packaged browser has no window at all. */
  readonly headless: true | 'shell';
}

/** `CHROME_PATH`, then the usual places, then the packaged browser. */
export async function findBrowser(): Promise<FoundBrowser | undefined> {
  const [installed] = installedBrowsers();
  if (installed) return { path: installed, headless: true };
  const path = await packagedBrowser();
  return path === undefined ? undefined : { path, headless: 'shell' };
}

/** The Vulkan manifest of the software driver that comes with Chromium. */
export async function findSwiftShader(): Promise<string | undefined> {
  const beside = (browser: string): string => join(dirname(realpathSync(browser)), SWIFTSHADER_MANIFEST);
  const installed = installedBrowsers()
    .map(beside)
    .find((path) => existsSync(path));
  const packaged = installed ? undefined : await packagedBrowser();
  return installed ?? (packaged && existsSync(beside(packaged)) ? beside(packaged) : undefined);
}
