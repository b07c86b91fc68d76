import type { Plugin } from 'vite';

/**
 * Makes React DOM's `dangerouslySetInnerHTML` set text. The panel shows what pages send it only as text,
 * and Firefox's add-on linter flags every assignment to `innerHTML`, used or not.
 */
export function noInnerHtml(): Plugin {
  return {
    name: 'no-inner-html',
    transform: {
      filter: { id: /react-dom-client\.production\.js$/ },
      handler: (code) => ({ code: code.replaceAll('domElement.innerHTML =', 'domElement.textContent ='), map: null }),
    },
  };
}
