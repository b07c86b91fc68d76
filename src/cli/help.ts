import { DEFAULT_PORT } from '../protocol/viewer';

export const HELP = `urql Lens shows what an urql client did, and why.

Usage
  urql-lens [FILE] [options]               Start the viewer, and print the address to open
  urql-lens report FILE|ADDRESS [options]  Print an account of a recording or of a running viewer

The viewer is the DevTools panel in a browser tab. With FILE, it opens that recording. An app that
has devtoolsExchange first in its exchanges reports to it after one call, on a server or in a page:

  import { connectViewer } from 'urql-lens/viewer';
  connectViewer();

  --port N               The port to listen on (default ${DEFAULT_PORT}; 0 takes any free port)
  --host HOST            Listen beyond this machine. Apps then need the url that is printed
  --allow-origin ORIGIN  Let pages of this origin report too. May be repeated

The report gives totals, findings with their fixes, errors, a table by document, why operations ran,
and the last runs, in under 200 lines. A run is one trip of an operation through the exchanges.
FILE comes from the panel's Export, recorder.save() or the Playwright fixture; - reads standard
input. ADDRESS is the whole address that the viewer printed, in quotes. Credentials are masked.

  --run ID               Print one run in full. The report shows ids as #12
  --all                  Print every finding, every row and every run, at any length
  --json                 Print what analyze() returns: { runs, findings, dropped }. Or, with --run,
                         one of its runs
  --fail-on-findings     Exit with 1 if there is any finding
  --redact NAMES         Also mask these fields, headers and parameters, separated by commas
  --keep NAMES           Do not take these names for credentials

  -h, --help             Print this help
  -v, --version          Print the version

Examples
  urql-lens report session.json --fail-on-findings
  urql-lens report session.json --run 12
  urql-lens report "http://127.0.0.1:${DEFAULT_PORT}/#token=…" --json

Exit codes
  0  Done
  1  There are findings, and --fail-on-findings was given
  2  The arguments are wrong, the recording cannot be read, or the viewer cannot start`;
