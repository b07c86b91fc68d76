import { type ReactNode, useMemo } from 'react';
import type { Request, Run } from '../../model/types';
import { explainNoRequest } from '../../model/wording/explain';
import { formatDuration, HIDDEN } from '../../model/wording/format';
import { statusOf } from '../../model/wording/run-words';
import { hidesAt } from '../../protocol/credentials';
import { decodeValue } from '../../protocol/decode-value';
import { createMasker } from '../../protocol/mask';
import { tab } from '../connection/live';
import { EncodedTree } from '../parts/EncodedTree';
import { ErrorMessages } from '../parts/ErrorMessages';
import { LinkedSentence } from '../parts/Sentence';
import { useSession } from '../state/recording';
import { useSecrets } from '../state/secrets';
import { CopyButton } from '../ui/CopyButton';
import { EmptyState, Facts, Scroll, Section } from '../ui/layout';
import { Secret } from '../ui/Secret';
import { toCurl } from './curl';
import { type Header, headersIn, readRequest } from './http-request';

const MAX_SHOWN_CHARS = 5000;
const MAX_SHOWN_REQUESTS = 50;

function HeaderLines({ headers }: { headers: Header[] }): ReactNode {
  const { isSecret } = useSecrets();
  const disguise = (name: string, value: string): string =>
    hidesAt(isSecret, [name], value) ? HIDDEN : createMasker(isSecret, undefined, [name]).text(value);
  return headers.map(([name, value]) => (
    <div key={`${name} ${value}`} className="mono">
      <span className="token-key">{name}</span>: <Secret text={value} disguise={disguise(name, value)} />
    </div>
  ));
}

function MaskedText({ text }: { text: string }): ReactNode {
  const secrets = useSecrets();
  const masked = useMemo(() => secrets.text(text), [secrets, text]);
  const shorten = (whole: string): string =>
    whole.length > MAX_SHOWN_CHARS ? `${whole.slice(0, MAX_SHOWN_CHARS)}…` : whole;
  return (
    <span className="mono wire-text">
      <Secret text={shorten(text)} disguise={shorten(masked)} />
    </span>
  );
}

function RequestSection({ request, title }: { request: Request; title: string }): ReactNode {
  const { detail, response, answer, run, start, end } = request;
  const http = useMemo(() => readRequest(detail), [detail]);
  const received = headersIn(decodeValue(response?.headers));
  const form = http.form?.map(
    ([name, part]) =>
      `${name}: ${typeof part === 'string' ? part : `file ${part.fileName}${part.type && ` (${part.type})`}`}`,
  );
  const body = http.body ?? form?.join('\n');
  const curl = (): string => toCurl(http, tab.urlOf(run.info.client.log));
  const copy = http.lacksBody ? (
    <span className="muted">No cURL: the body was not recorded whole</span>
  ) : (
    <CopyButton isWorded label="Copy as cURL" text={curl} />
  );
  return (
    <Section title={title} tools={copy}>
      <Facts
        rows={[
          ['Status', statusOf(request) + (end === undefined ? '' : ` · ${formatDuration(end - start)}`)],
          ['Method', http.method],
          ['URL', <MaskedText key="url" text={http.url} />],
          ['Headers', http.headers.length > 0 && <HeaderLines headers={http.headers} />],
          ['Body', body !== undefined && <MaskedText text={body} />],
          ['Response headers', received.length > 0 && <HeaderLines headers={received} />],
          ['Response', !!answer?.data && !!run.isUnwatched && <EncodedTree label="Response" encoded={answer.data} />],
        ]}
      />
      {answer?.error && <ErrorMessages error={answer.error} />}
    </Section>
  );
}

export function NetworkTab({ run }: { run: Run }): ReactNode {
  const session = useSession();
  const { requests } = run;
  const noRequest = explainNoRequest(run, (id) => session.run(id));
  if (noRequest) {
    return (
      <EmptyState title="No request to show">
        <p>
          <LinkedSentence sentence={noRequest} />.
        </p>
      </EmptyState>
    );
  }
  const first = Math.max(0, requests.length - MAX_SHOWN_REQUESTS);
  return (
    <Scroll>
      {requests.slice(first).map((request, index) => {
        const title = requests.length > 1 ? `Request ${first + index + 1} of ${requests.length}` : 'Request';
        return <RequestSection key={title} request={request} title={title} />;
      })}
    </Scroll>
  );
}
