import { parseArgs } from 'node:util';

export interface ViewerCommand {
  type: 'viewer';
  file?: string;
  port?: number;
  host?: string;
  allowOrigin: string[];
}

export interface ReportCommand {
  type: 'report';
  source: string;
  run?: number;
  isJson: boolean;
  isComplete: boolean;
  failsOnFindings: boolean;
  redact: string[];
  keep: string[];
}

export type Command = ViewerCommand | ReportCommand | { type: 'help' } | { type: 'version' };

/** A mistake on the command line, with which --help can help. */
export class UsageError extends Error {}

const OPTIONS = {
  port: { type: 'string', of: 'viewer' },
  host: { type: 'string', of: 'viewer' },
  'allow-origin': { type: 'string', of: 'viewer' },
  run: { type: 'string', of: 'report' },
  all: { type: 'boolean', of: 'report' },
  json: { type: 'boolean', of: 'report' },
  'fail-on-findings': { type: 'boolean', of: 'report' },
  redact: { type: 'string', of: 'report' },
  keep: { type: 'string', of: 'report' },
  help: { type: 'boolean', short: 'h', of: 'both' },
  version: { type: 'boolean', short: 'v', of: 'both' },
} as const;

type OptionName = keyof typeof OPTIONS;

const MAX_PORT = 65_535;

/** One that lacks its `http://` counts too, so that its token is not printed as the name of a missing file. */
export const isAddress = (source: string): boolean => /^https?:\/\/|#token=/i.test(source);

/** Node's strict mode would do these checks, but words its errors for the author of a command. */
function readOptions(tokens: ReturnType<typeof parseArgs>['tokens'], command: 'viewer' | 'report') {
  const given = new Map<OptionName, string[]>();
  for (const token of tokens ?? []) {
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, token.name)) throw new UsageError(`There is no option ${rawName}.`);
    const name = token.name as OptionName;
    const { type, of } = OPTIONS[name];
    if (of !== command)
      throw new UsageError(`${rawName} is an option of ${of === 'report' ? '“urql-lens report”' : 'the viewer'}.`);
    if (type === 'boolean' && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (type === 'string' && (!value || (!inlineValue && value.startsWith('--'))))
      throw new UsageError(`${rawName} needs a value.`);
    given.set(name, [...(given.get(name) ?? []), value ?? '']);
  }
  const all = (name: OptionName): string[] => given.get(name) ?? [];
  return {
    all,
    has: (name: OptionName): boolean => given.has(name),
    names: (name: OptionName): string[] => all(name).flatMap((list) => list.split(/[\s,]+/).filter(Boolean)),
    one(name: OptionName): string | undefined {
      if (all(name).length > 1) throw new UsageError(`--${name} can be given only once.`);
      return all(name)[0];
    },
  };
}

function readPort(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= MAX_PORT) return Number(text);
  throw new UsageError(`--port takes a whole number from 0 to ${MAX_PORT}, not “${text}”.`);
}

function readRunId(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^#?\d{1,15}$/.test(text)) return Number(text.replace('#', ''));
  throw new UsageError(`--run takes the id of a run, such as 12, not “${text}”. --all lists every run with its id.`);
}

export function readCommand(args: string[]): Command {
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  if (values.help || positionals[0] === 'help') return { type: 'help' };
  if (values.version) return { type: 'version' };

  if (positionals[0] === 'report') {
    const options = readOptions(tokens, 'report');
    const [, source, ...others] = positionals;
    if (!source) throw new UsageError('Give a recording’s file, or the address of a running viewer, to report on.');
    if (others.length) throw new UsageError(`A report is of one file or address, but ${others.length + 1} were given.`);
    return {
      type: 'report',
      source,
      run: readRunId(options.one('run')),
      isJson: options.has('json'),
      isComplete: options.has('all'),
      failsOnFindings: options.has('fail-on-findings'),
      redact: options.names('redact'),
      keep: options.names('keep'),
    };
  }

  const [file, ...others] = positionals;
  if (file !== undefined && isAddress(file))
    throw new UsageError('The viewer opens a file. To read a running viewer, use “urql-lens report ADDRESS”.');
  if (others.length) throw new UsageError(`There is no command “${file}”, and the viewer opens only one file.`);
  const options = readOptions(tokens, 'viewer');
  if (file === '-') throw new UsageError('The viewer opens a file, and cannot read standard input.');
  return {
    type: 'viewer',
    file,
    port: readPort(options.one('port')),
    host: options.one('host'),
    allowOrigin: options.all('allow-origin'),
  };
}
