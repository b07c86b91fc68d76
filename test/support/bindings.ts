import * as urqlPreact from '@urql/preact';
import * as urqlSvelte from '@urql/svelte';
import * as urqlVue from '@urql/vue';
import * as preact from 'preact';
import * as preactHooks from 'preact/hooks';
import * as React from 'react';
import { createRoot } from 'react-dom/client';
import ts from 'typescript';
import * as urql from 'urql';
import * as vue from 'vue';
import { loadSolid } from './solid';

/** Runs code as a function's body, with `scope` as its variables. JSX is React's. */
export function evaluate(code, scope) {
  const compilerOptions = { jsx: ts.JsxEmit.React, target: ts.ScriptTarget.ES2022 };
  const body = code.includes('</')
    ? ts.transpileModule(code, { compilerOptions, fileName: 'fix.tsx' }).outputText
    : code;
  const names = Object.keys(scope).filter(
    (name) =>
      /^[A-Za-z]\w*$/.test(name) &&
      name !== 'default' &&
      !new RegExp(`(const|let) (\\[, ?|\\[|\\{ )?${name}\\b`).test(body),
  );
  return new Function(...names, body)(...names.map((name) => scope[name]));
}

let solid;

/** Each mounts `code` as a component's body in one binding, and gives the function that unmounts it. */
export const MOUNT = {
  react(client, code, scope) {
    const Component = () => evaluate(code, { ...React, ...urql, React, client, ...scope }) ?? null;
    const root = createRoot(document.createElement('div'), { onUncaughtError() {} });
    root.render(React.createElement(urql.Provider, { value: client }, React.createElement(Component)));
    return () => root.unmount();
  },
  preact(client, code, scope) {
    const Component = () => void evaluate(code, { ...preactHooks, ...urqlPreact, client, ...scope });
    const root = document.createElement('div');
    preact.render(preact.h(urqlPreact.Provider, { value: client }, preact.h(Component)), root);
    return () => preact.render(null, root);
  },
  vue(client, code, scope) {
    const { ref, onMounted, onScopeDispose, watch } = vue;
    const setup = () => {
      evaluate(code, { ref, onMounted, onScopeDispose, watch, ...urqlVue, client, ...scope });
      return () => null;
    };
    const app = vue.createApp({ setup }).use(urqlVue.default, client);
    app.mount(document.createElement('div'));
    return () => app.unmount();
  },
  /** The stores need no compiler. A template's `$result` is a subscription, and the lifecycle is stood in for. */
  svelte(client, code, scope) {
    const cleanups = [];
    const queryStore = (options) => {
      const store = urqlSvelte.queryStore(options);
      cleanups.push(store.subscribe(() => {}));
      return store;
    };
    const subscriptionStore = (options) => cleanups.push(urqlSvelte.subscriptionStore(options).subscribe(() => {}));
    const lifecycle = { onMount: (work) => work(), onDestroy: (work) => cleanups.push(work) };
    evaluate(code, { ...urqlSvelte, queryStore, subscriptionStore, ...lifecycle, client, ...scope });
    return () => cleanups.map((cleanup) => cleanup());
  },
  async solid(client, code, scope) {
    solid ??= await loadSolid();
    return solid.createRoot((dispose) => {
      solid.createComponent(solid.Provider, {
        value: client,
        get children() {
          return solid.createComponent(() => void evaluate(code, { ...solid, client, ...scope }), {});
        },
      });
      return dispose;
    });
  },
  core(client, code, scope) {
    evaluate(code, { client, onResult() {}, ...scope });
    return () => {};
  },
};
