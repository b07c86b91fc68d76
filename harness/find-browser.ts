import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { BrowserName } from './paths.ts';
import { run } from './processes.ts';

interface Whereabouts {
  label: string;
  setting: string;
  commands: string[];
  macApps: string[];
  windowsPrograms: string[];
  debianPackage: string;
}

const WHEREABOUTS: Record<BrowserName, Whereabouts> = {
  chrome: {
    label: 'Chrome or Chromium',
    setting: 'CHROME_BIN',
    commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'],
    macApps: ['Google Chrome.app/Contents/MacOS/Google Chrome', 'Chromium.app/Contents/MacOS/Chromium'],
    windowsPrograms: ['Google/Chrome/Application/chrome.exe', 'Chromium/Application/chrome.exe'],
    debianPackage: 'chromium',
  },
  firefox: {
    label: 'Firefox',
    setting: 'FIREFOX_BIN',
    commands: ['firefox-esr', 'firefox', 'firefox-developer-edition'],
    macApps: ['Firefox.app/Contents/MacOS/firefox', 'Firefox Developer Edition.app/Contents/MacOS/firefox'],
    windowsPrograms: ['Mozilla Firefox/firefox.exe', 'Firefox Developer Edition/firefox.exe'],
    debianPackage: 'firefox-esr',
  },
};

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const within = (folders: (string | undefined)[], names: string[]): string[] =>
  names.flatMap((name) => folders.flatMap((folder) => (folder ? [join(folder, name)] : [])));

function search(name: BrowserName): string | undefined {
  const { setting, commands, macApps, windowsPrograms } = WHEREABOUTS[name];
  const { env, platform } = process;
  const chosen = env[setting];
  if (chosen) {
    if (!isProgram(chosen)) throw new Error(`${setting} is "${chosen}", which is not a program.`);
    return chosen;
  }
  const suffix = platform === 'win32' ? '.exe' : '';
  return [
    ...within(
      env.PATH?.split(delimiter) ?? [],
      commands.map((command) => command + suffix),
    ),
    ...within(['/Applications', join(homedir(), 'Applications')], macApps),
    ...within([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], windowsPrograms),
  ].find(isProgram);
}

/** The path of an installed browser. Throws with what to install if there is none. */
export function findBrowser(name: BrowserName): string {
  const path = search(name);
  if (path) return path;
  const { label, setting, debianPackage } = WHEREABOUTS[name];
  throw new Error(
    `${label} was not found. Install it (on Debian: sudo apt-get install ${debianPackage}), or set ${setting} to its path.`,
  );
}

/** As root on Debian, installs the browsers that are missing. Elsewhere a missing one is an error. */
export async function ensureBrowsers(names: readonly BrowserName[]): Promise<void> {
  const missing = names.filter((name) => !search(name)).map((name) => WHEREABOUTS[name].debianPackage);
  if (missing.length > 0 && process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    console.log(`Installing ${missing.join(' and ')}…`);
    const env = { DEBIAN_FRONTEND: 'noninteractive' };
    await run('apt-get', ['update', '-qq'], { env });
    await run('apt-get', ['install', '-qqy', '--no-install-recommends', 'fonts-liberation', ...missing], { env });
  }
  for (const name of names) findBrowser(name);
}
