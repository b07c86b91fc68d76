#!/usr/bin/env node
import packageJson from '../../package.json' with { type: 'json' };
import { type Command, readCommand, UsageError } from './arguments';
import { HELP } from './help';
import { ignoreStreamErrors, printLines, printProblem } from './output';
import { report } from './report';
import { serveViewer } from './viewer';

const EXIT_CODES = { done: 0, findings: 1, failed: 2 };

async function obey(command: Command): Promise<number> {
  if (command.type === 'report') {
    const findings = await report(command);
    return findings && command.failsOnFindings ? EXIT_CODES.findings : EXIT_CODES.done;
  }
  if (command.type === 'viewer') await serveViewer(command);
  else await printLines([command.type === 'help' ? HELP : packageJson.version]);
  return EXIT_CODES.done;
}

ignoreStreamErrors();
try {
  process.exitCode = await obey(readCommand(process.argv.slice(2)));
} catch (error) {
  const advice = error instanceof UsageError ? 'Run “urql-lens --help” for how to use it.' : undefined;
  printProblem(error instanceof Error ? error.message : String(error), advice);
  process.exitCode = EXIT_CODES.failed;
}
