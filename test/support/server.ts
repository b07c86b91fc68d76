import { createServer } from 'node:http';
import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { createGraphQLError, createPubSub, createSchema, createYoga } from 'graphql-yoga';

const typeDefs = `
  scalar File
  type User { id: ID!, name: String!, email: String }
  type Todo { id: ID!, text: String!, done: Boolean!, owner: User!, notes: String, broken: String }
  type Tag { id: ID!, label: String! }
  type Session { token: String!, user: User! }
  type Query {
    todos(page: Int): [Todo!]!
    todo(id: ID!): Todo
    archivedTodos: [Todo!]!
    feed(skip: Int!, limit: Int!): [Todo!]!
    todoTags: [Tag!]!
    me: User!
    gated(name: String!): String
    echo(text: String, apiKey: String): String
  }
  type Mutation {
    addTodo(text: String!, gate: String): Todo!
    toggleTodo(id: ID!, gate: String): Todo!
    rename(name: String!, gate: String): User!
    deleteTodo(id: ID!): Boolean!
    trackView: Boolean!
    upload(file: File!): String!
    login(password: String!): Session
  }
  type Subscription { todoChanged: Todo!, countdown(from: Int!, thenFail: Boolean): Int! }
`;

/** A real GraphQL server on loopback. `gate` arguments hold a response until `open` is called. */
export async function startServer({ plugins = [] } = {}) {
  const pubSub = createPubSub();
  const gates = new Map();
  const gate = (name) => {
    if (!gates.has(name)) {
      const entry = {};
      entry.opened = new Promise((resolve) => Object.assign(entry, { open: resolve }));
      gates.set(name, entry);
    }
    return gates.get(name);
  };
  const user = { id: '1', name: 'Ada', email: 'ada@example.com' };
  const todos = [
    { id: '1', text: 'Write', done: false },
    { id: '2', text: 'Read', done: true },
  ];
  const find = (id) => todos.find((todo) => todo.id === id);
  const behindGate = (resolve) => async (_, args) => {
    if (args.gate) await gate(args.gate).opened;
    return resolve(args);
  };

  const resolvers = {
    Todo: {
      owner: () => user,
      notes: async () => {
        await gate('notes').opened;
        return 'Some notes';
      },
      broken() {
        throw createGraphQLError('Broken on purpose');
      },
    },
    Query: {
      todos: () => todos,
      todo: (_, { id }) => find(id) ?? { id, text: `Todo ${id}`, done: false },
      archivedTodos: () => [],
      feed: (_, { skip, limit }) => Array.from({ length: limit }, (_, index) => ({ ...todos[0], id: skip + index })),
      todoTags: () => [],
      me: () => user,
      gated: (_, { name }) => gate(name).opened.then(() => name),
      echo: (_, { text }) => text,
    },
    Mutation: {
      addTodo: behindGate(({ text }) => todos[todos.push({ id: String(todos.length + 1), text, done: false }) - 1]),
      toggleTodo: behindGate(({ id }) => Object.assign(find(id), { done: !find(id).done })),
      rename: behindGate(({ name }) => Object.assign(user, { name })),
      deleteTodo: () => true,
      trackView: () => true,
      upload: (_, { file }) => file.text(),
      login(_, { password }) {
        if (password.startsWith('wrong')) throw createGraphQLError(`The password ${password} is not right`);
        return { token: 'tok-9f8e7d6c5b4a', user };
      },
    },
    Subscription: {
      todoChanged: {
        subscribe() {
          server.subscribers++;
          return pubSub.subscribe('todo');
        },
        resolve: (todo) => todo,
      },
      countdown: {
        async *subscribe(_, { from, thenFail }) {
          for (let count = from; count > 0; count--) yield { countdown: count };
          if (thenFail) throw createGraphQLError('Broken on purpose');
        },
      },
    },
  };

  const schema = createSchema({ typeDefs, resolvers });
  const yoga = createYoga({ schema, plugins: [useDeferStream(), ...plugins], logging: false });
  const http = createServer((request, response) => {
    server.requests++;
    if (server.failures <= 0) return yoga(request, response);
    server.failures--;
    response.writeHead(503).end();
  });
  await new Promise((resolve) => http.listen(0, '127.0.0.1', resolve));

  const server = {
    url: `http://127.0.0.1:${http.address().port}/graphql`,
    http,
    schema,
    requests: 0,
    subscribers: 0,
    /** How many of the next requests get a 503. */
    failures: 0,
    open: (name) => gate(name).open(),
    publish: (todo) => pubSub.publish('todo', todo),
    close() {
      http.closeAllConnections();
      return new Promise((resolve) => http.close(resolve));
    },
  };
  return server;
}
