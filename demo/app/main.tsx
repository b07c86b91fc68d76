import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { createRoot } from 'react-dom/client';
import * as urql from 'urql';
import * as lens from 'urql-lens';
import { withDevtools } from 'urql-lens/graphcache';
import { App } from './App.tsx';
import { appClients } from './clients.ts';
import * as documents from './documents.ts';
import './style.css';

// For the console and for tests: `demo.clients.document().query(demo.documents.Stats, {}).then(console.log)`.
Object.assign(window, { demo: { clients: appClients, documents, graphcache, lens, urql, withDevtools } });

const cache = new URLSearchParams(location.search).get('cache');
const root = document.getElementById('root');
if (root) createRoot(root).render(<App initialCache={cache === 'graphcache' ? cache : 'document'} />);
