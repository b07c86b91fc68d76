import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { json } from '@codemirror/lang-json';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder, tooltips } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { completion, graphqlLanguageSupport, jump, stateExtensions } from 'cm6-graphql';
import { useDraft } from '../state/draft';
import type { Part, Problem } from './check-request';
import { showType } from './side';

const highlighting = HighlightStyle.define([
  { tag: [tags.keyword, tags.modifier], class: 'token-keyword' },
  { tag: tags.string, class: 'token-string' },
  { tag: [tags.number, tags.bool, tags.null, tags.variableName], class: 'token-number' },
  { tag: [tags.propertyName, tags.attributeName], class: 'token-key' },
  { tag: tags.comment, class: 'token-quiet' },
]);

function createEditor(part: Part, label: string, hint: string, language: Extension): EditorView {
  const view = new EditorView({
    doc: useDraft.getState()[part],
    extensions: [
      language,
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({ icons: false }),
      syntaxHighlighting(highlighting),
      placeholder(hint),
      // Outside the editor, which in a low panel is shorter than a list of completions.
      tooltips({ parent: document.querySelector('main') ?? document.body }),
      // The Run tab takes Mod-Enter. Tab is left unbound, so that it always moves the focus on.
      keymap.of([{ key: 'Mod-Enter', run: () => true }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) useDraft.setState({ [part]: state.doc.toString() });
      }),
    ],
  });
  // As an edit, so that Undo brings back what Open in Run, the history or Prettify replaced.
  useDraft.subscribe((draft, before) => {
    if (draft[part] === before[part] || draft[part] === view.state.doc.toString()) return;
    const changes = { from: 0, to: view.state.doc.length, insert: draft[part] };
    view.dispatch({ changes, selection: { anchor: 0 }, annotations: isolateHistory.of('full'), scrollIntoView: true });
  });
  return view;
}

const onShowInDocs = (field?: string, type?: string, parentType?: string): void =>
  showType((field ? parentType : type)?.replace(/\W/g, ''));

/** They outlive the tab, and so keep their undo history while another is on show. */
export const editors: Record<Part, EditorView> = {
  document: createEditor('document', 'Document', 'query { … }', [
    graphqlLanguageSupport(),
    completion,
    jump,
    stateExtensions(undefined, { onShowInDocs }),
  ]),
  variables: createEditor('variables', 'Variables', 'Variables, as JSON', json()),
};

export const cursorPosition = (): number => editors.document.state.selection.main.head;

export function underline(problems: Problem[]): void {
  for (const [part, view] of Object.entries(editors)) {
    const { length } = view.state.doc;
    const diagnostics = problems
      .filter((problem) => problem.part === part && length)
      .map(({ from, to, message, weight }) => ({
        from: Math.min(from, length - 1),
        to: Math.min(Math.max(to, from + 1), length),
        message,
        severity: weight === 'hint' ? ('warning' as const) : ('error' as const),
      }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }
}

export function goTo({ part, from }: Problem): void {
  const view = editors[part];
  view.dispatch({ selection: { anchor: Math.min(from, view.state.doc.length) }, scrollIntoView: true });
  view.focus();
}
