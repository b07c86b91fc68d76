import type { Session } from '../model/session';
import type { Run } from '../model/types';
import { readRecording } from '../recording/read-file';
import { analysisJson, runJson } from '../report/json';
import { sectionLines } from '../report/layout';
import { type MaskedSession, maskedSession } from '../report/masked-session';
import { overview } from '../report/overview';
import { fileWord, reportCommand } from '../report/report-command';
import { runReport } from '../report/run-report';
import { fetchRecording } from '../viewer-server/fetch-recording';
import { isAddress, type ReportCommand } from './arguments';
import { printLines } from './output';
import { inputName, naming, readInput } from './read-input';

interface Source {
  name: string;
  /** Stands for it in a suggested command. */
  word: string;
  read(): Promise<Uint8Array>;
}

function sourceOf(source: string): Source {
  if (!isAddress(source)) return { name: inputName(source), word: fileWord(source), read: () => readInput(source) };
  const address = source.includes('://') ? source : `http://${source}`;
  // The rest of the address is a token that can send mutations, and a report may end up in a log.
  const name = URL.canParse(address) ? new URL(address).origin : 'the viewer';
  return { name, word: 'ADDRESS', read: () => fetchRecording(address) };
}

function findRun(session: Session, id: number): Run {
  const run = session.run(id);
  if (run) return run;
  const last = session.runs.at(-1);
  throw new Error(`There is no run ${id}. ${last ? `The ids go from 1 to ${last.id}.` : 'No operation was recorded.'}`);
}

function linesOf({ session, maskedNames }: MaskedSession, command: ReportCommand, source: Source): Iterable<string> {
  const run = command.run === undefined ? undefined : findRun(session, command.run);
  if (command.isJson) return run ? [runJson(run, session)] : analysisJson(session);
  const sections = run
    ? runReport(run, session)
    : overview(session, {
        name: source.name,
        command: reportCommand(source.word, command),
        maskedNames,
        isComplete: command.isComplete,
      });
  return sectionLines(sections, process.stdout.isTTY && process.stdout.hasColors());
}

/** Prints a report, and gives the number of findings. */
export async function report(command: ReportCommand): Promise<number> {
  const source = sourceOf(command.source);
  const masked = await naming(source.name, async () => maskedSession(readRecording(await source.read()), command));
  await printLines(linesOf(masked, command, source));
  return masked.session.findings.size;
}
