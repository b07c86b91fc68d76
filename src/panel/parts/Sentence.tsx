import './parts.css';
import type { ReactNode } from 'react';
import { isRun, type Quote, type Sentence } from '../../model/wording/sentence';
import { useSecrets } from '../state/secrets';
import { Secret } from '../ui/Secret';
import { RunLink } from './run-labels';

function Quoted({ quote }: { quote: Quote }): ReactNode {
  const text = <Secret text={quote.text} disguise={quote.disguise(useSecrets())} />;
  return quote.isCode ? <code>{text}</code> : text;
}

function Part({ part }: { part: Sentence[number] }): ReactNode {
  if (typeof part === 'string') return part;
  return isRun(part) ? <RunLink run={part}>{part.operation.label}</RunLink> : <Quoted quote={part} />;
}

export function LinkedSentence({ sentence }: { sentence: Sentence }): ReactNode {
  return (
    <span className="sentence">
      {sentence.map((part, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the parts of a sentence never change places.
        <Part key={index} part={part} />
      ))}
    </span>
  );
}
