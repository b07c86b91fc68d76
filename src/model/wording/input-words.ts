import type { Trigger } from '../../protocol/events';
import { quoteText } from './quotes';
import type { Sentence } from './sentence';

const LEADS: [events: RegExp, lead: string][] = [
  [/^click$/, 'Click on'],
  [/^dblclick$/, 'Double click on'],
  [/^(contextmenu|auxclick)$/, 'Secondary click on'],
  [/^key/, 'Key press in'],
  [/^(before)?input$|^composition/, 'Input in'],
  [/^change$/, 'Change of'],
  [/^submit$/, 'Submit of'],
  [/^(scroll|wheel)/, 'Scroll of'],
  [/^(mouse|pointer)(over|enter|move)$/, 'Pointer over'],
  [/^(mouse|pointer)(out|leave)$/, 'Pointer leaving'],
  [/^(mouse|pointer)(down|up)$/, 'Press on'],
  [/^touch/, 'Touch on'],
  [/^drop$/, 'Drop on'],
  [/^paste$/, 'Paste in'],
];

/** `Click on button “Save”`. The element's name is the page's text, so it is quoted. */
export function describeInput({ event, target }: Trigger): Sentence {
  const lead = LEADS.find(([events]) => events.test(event))?.[1] ?? `The ${event} event on`;
  return [`${lead} `, quoteText(target === 'page' ? 'the page' : target)];
}
