import { setTimeout as sleep } from 'node:timers/promises';
import { createGraphQLError, createSchema, Repeater } from 'graphql-yoga';

interface Todo {
  id: string;
  text: string;
  done: boolean;
  /** Set on archived todos. */
  folder?: string;
}

export interface Store {
  todos: Todo[];
  nextId: number;
}

export const createStore = (): Store => ({
  todos: [
    { id: '1', text: 'Open the urql panel', done: true },
    { id: '2', text: 'Add a todo and see why the list refetches', done: false },
    { id: '3', text: 'Switch to Graphcache and compare', done: false },
  ],
  nextId: 4,
});

const typeDefs = /* GraphQL */ `
  "Something to be done."
  type Todo {
    id: ID!
    text: String!
    done: Boolean!
    notes: String
    "Slow, so worth deferring."
    estimate: String
    "Always fails."
    attachment: String
  }

  type Stats {
    id: ID!
    total: Int!
    done: Int!
  }

  type Label {
    id: ID!
    name: String!
  }

  type Session {
    id: ID!
    username: String!
    token: String!
  }

  type Query {
    "Every todo that is not archived."
    todos: [Todo!]!
    todo(id: ID!): Todo
    archivedTodos(folder: String!): [Todo!]!
    stats: Stats!
    label(id: ID!): Label
    "Arrives one line at a time."
    activity: [String!]!
    serverTime: String!
    "Takes a minute."
    slowReport: String
    "Always fails."
    billing: String!
  }

  type Mutation {
    addTodo(text: String!, folder: String): Todo!
    toggleTodo(id: ID!): Todo!
    deleteTodo(id: ID!): Boolean!
    login(username: String!, password: String!): Session!
  }

  type Subscription {
    "Counts to three, then stays open."
    tick: Int!
  }
`;

const fail = (message: string, code: string): never => {
  throw createGraphQLError(message, { extensions: { code } });
};

/** Delays give the timeline something to draw. They never keep Node running. */
const after = <T>(ms: number, value: T): Promise<T> => sleep(ms, value, { ref: false });

const find = ({ todos }: Store, id: string): Todo =>
  todos.find((todo) => todo.id === id) ?? fail(`There is no todo ${id}.`, 'NOT_FOUND');

const inFolder = ({ todos }: Store, folder?: string): Todo[] => todos.filter((todo) => todo.folder === folder);

export const schema = createSchema<{ store: Store }>({
  typeDefs,
  resolvers: {
    Todo: {
      notes: ({ text }: Todo) => `${text.split(' ').length} words`,
      estimate: () => after(300, 'About a minute'),
      attachment: () => fail('The attachment store is down.', 'UNAVAILABLE'),
    },
    Query: {
      todos: (_, __, { store }) => after(80, inFolder(store)),
      todo: (_, { id }, { store }) => after(30, find(store, id)),
      archivedTodos: (_, { folder }, { store }) => inFolder(store, folder),
      stats: (_, __, { store }) => {
        const todos = inFolder(store);
        return after(50, { id: 'all', total: todos.length, done: todos.filter((todo) => todo.done).length });
      },
      label: (_, { id }) => after(20, { id, name: `Label ${id}` }),
      async *activity() {
        for (const line of ['Created', 'Edited', 'Completed']) yield after(120, line);
      },
      serverTime: () => new Date().toISOString(),
      slowReport: () => after(60_000, 'Ready at last'),
      billing: () => fail('You may not see billing.', 'FORBIDDEN'),
    },
    Mutation: {
      addTodo: (_, { text, folder }, { store }) => {
        const todo = { id: String(store.nextId++), text, done: false, folder: folder ?? undefined };
        store.todos.push(todo);
        return after(150, todo);
      },
      toggleTodo: (_, { id }, { store }) => {
        const todo = find(store, id);
        todo.done = !todo.done;
        return after(250, todo);
      },
      deleteTodo: (_, { id }, { store }) => {
        store.todos.splice(store.todos.indexOf(find(store, id)), 1);
        return after(80, true);
      },
      login: (_, { username }) => after(100, { id: '1', username, token: 'demo-session-token' }),
    },
    Subscription: {
      tick: {
        subscribe: () =>
          new Repeater(async (push, stopped) => {
            for (const tick of [1, 2, 3]) await push(await after(200, { tick }));
            await stopped;
          }),
      },
    },
  },
});
