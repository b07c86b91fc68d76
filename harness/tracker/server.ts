import { createGraphQLError, createSchema, createYoga } from 'graphql-yoga';

const typeDefs = `
  type User { id: ID!, name: String! }
  type Project { id: ID!, name: String! }
  type Issue { id: ID!, title: String!, open: Boolean!, authorId: ID! }
  type Comment { id: ID!, body: String! }
  type Query {
    viewer: User!
    projects(owner: ID!): [Project!]!
    issues(project: Int!, first: Int!, page: Int!): [Issue!]!
    issue(id: Int!): Issue!
    user(id: ID!): User
    comments(issue: Int!): [Comment!]!
    search(text: String!): [Issue!]!
    unread: Int!
  }
  type Mutation {
    closeIssue(id: Int!): Issue!
    addComment(issue: Int!, body: String!): Comment!
  }
`;

export const ISSUES_PER_PROJECT = 1000;
const NAMES = ['Ada', 'Grace', 'Edsger', 'Barbara', 'Donald'];
const TITLES = ['Crash on export', 'Slow start', 'Wrong total', 'Broken link', 'Lost draft', 'Blank chart'];

/** An issue tracker's GraphQL server, which answers within this process. */
export function createTrackerServer(): (url: string, init?: RequestInit) => Promise<Response> {
  const closed = new Set<number>();
  const added = new Map<number, string[]>();
  const issue = (id: number): object => ({
    id,
    title: TITLES[id % TITLES.length],
    open: !closed.has(id),
    authorId: id % (NAMES.length + 1),
  });
  const comments = (id: number): object[] =>
    ['I see this too.', ...(added.get(id) ?? [])].map((body, index) => ({ id: `${id}-${index}`, body }));
  const issuesFrom = (first: number, length: number): object[] => Array.from({ length }, (_, i) => issue(first + i));
  type Args = Record<'id' | 'issue' | 'project' | 'first' | 'page', number> & Record<'text' | 'body', string>;
  const resolvers = {
    Query: {
      viewer: () => ({ id: 0, name: NAMES[0] }),
      projects: () => ['Web', 'Mobile', 'Billing'].map((name, index) => ({ id: index + 1, name })),
      issues: (_: unknown, { project, first, page }: Args) =>
        issuesFrom(project * ISSUES_PER_PROJECT + (page - 1) * first, first),
      issue: (_: unknown, { id }: Args) => issue(id),
      user(_: unknown, { id }: Args) {
        if (!NAMES[id]) throw createGraphQLError('This account was deleted');
        return { id, name: NAMES[id] };
      },
      comments: (_: unknown, args: Args) => comments(args.issue),
      search: (_: unknown, { text }: Args) => issuesFrom(ISSUES_PER_PROJECT + text.length, 3),
      unread: () => closed.size,
    },
    Mutation: {
      closeIssue(_: unknown, { id }: Args) {
        closed.add(id);
        return issue(id);
      },
      addComment(_: unknown, args: Args) {
        added.set(args.issue, [...(added.get(args.issue) ?? []), args.body]);
        return comments(args.issue).at(-1);
      },
    },
  };
  const yoga = createYoga({ schema: createSchema({ typeDefs, resolvers }), logging: false });
  return async (url, init) => yoga.fetch(url, init ?? {});
}
