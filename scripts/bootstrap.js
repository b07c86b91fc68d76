// Installs missing packages, then runs scripts/<name>.ts. It must work with no node_modules, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function exitOnFailure({ status, error }) {
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

function checkNode() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) >= 0) return;
  console.error(`urql Lens needs Node ${oldest} or newer. This is ${process.versions.node}.`);
  process.exit(1);
}

function matchesLockfile() {
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return (
      existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === packages[folder].version
    );
  });
}

checkNode();
if (!matchesLockfile()) {
  console.log('Installing packages…');
  // Through a shell, because npm is a batch file on Windows.
  const install = 'npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
  exitOnFailure(spawnSync(install, { shell: true, stdio: 'inherit' }));
}

const [name, ...args] = process.argv.slice(2);
// Ctrl-C reaches the script too; stay until it has closed its browser.
process.on('SIGINT', () => {});
exitOnFailure(spawnSync(process.execPath, ['--import', 'tsx', `scripts/${name}.ts`, ...args], { stdio: 'inherit' }));
