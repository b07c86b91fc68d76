import type { Binding } from '../types';

// The code that notes and fixes show. A test runs each of these, in its own binding, against the fault that it mends.

/** Most apps use React, so its code stands in where the binding is not known. */
export const inBinding = (binding: Binding | undefined, code: Record<Exclude<Binding, 'preact'>, string>): string =>
  code[!binding || binding === 'preact' ? 'react' : binding];

/** A name from a recording is untrusted, and the reader will paste this. */
export const typenamesOption = (typename: string | undefined): string =>
  `{ additionalTypenames: ['${typename && /^\w+$/.test(typename) ? typename : 'Todo'}'] }`;

export const queryWithContext = (binding: Binding | undefined, context: string): string =>
  inBinding(binding, {
    react: `const context = useMemo(() => (${context}), []);\nconst [result] = useQuery({ query, variables, context });`,
    vue: `const context = ${context};\nconst result = useQuery({ query, variables, context });`,
    svelte: `const context = ${context};\nconst result = queryStore({ client, query, variables, context });`,
    solid: `const context = ${context};\nconst [result] = createQuery({ query, variables, context });`,
    core: `client.query(query, variables, ${context}).subscribe(onResult);`,
  });

export const subscriptionWithContext = (binding: Binding | undefined, context: string): string =>
  inBinding(binding, {
    react: `const context = useMemo(() => (${context}), []);\nuseSubscription({ query, variables, context });`,
    vue: `useSubscription({ query, variables, context: ${context} });`,
    svelte: `const result = subscriptionStore({ client, query, variables, context: ${context} });`,
    solid: `createSubscription({ query, variables, context: ${context} });`,
    core: `client.subscription(query, variables, ${context}).subscribe(onResult);`,
  });

export const mutationWithContext = (binding: Binding | undefined, context: string): string =>
  inBinding(binding, {
    react: `const [, execute] = useMutation(mutation);\nconst send = () => execute(variables, ${context});`,
    vue: `const { executeMutation } = useMutation(mutation);\nconst send = () => executeMutation(variables, ${context});`,
    svelte: `const context = ${context};\nconst send = () => mutationStore({ client, query: mutation, variables, context });`,
    solid: `const [, execute] = createMutation(mutation);\nconst send = () => execute(variables, ${context});`,
    core: `const send = () => client.mutation(mutation, variables, ${context}).toPromise();`,
  });

export const queryWithChangingVariables = (binding: Binding | undefined): string =>
  inBinding(binding, {
    react: `const [variables, setVariables] = useState({ id: '1' });
const [result] = useQuery({ query, variables });
const show = (id) => setVariables({ id });`,
    vue: `const variables = ref({ id: '1' });
const result = useQuery({ query, variables });
const show = (id) => (variables.value = { id });`,
    svelte: `let result = queryStore({ client, query, variables: { id: '1' } });
const show = (id) => (result = queryStore({ client, query, variables: { id } }));`,
    solid: `const [variables, setVariables] = createSignal({ id: '1' });
const [result] = createQuery({ query, variables });
const show = (id) => setVariables({ id });`,
    core: 'const show = (id) => client.query(query, { id }).toPromise();',
  });

export const queryWithFixedTime = (binding: Binding | undefined): string =>
  inBinding(binding, {
    react:
      'const [since] = useState(() => new Date().toISOString());\nconst [result] = useQuery({ query, variables: { since } });',
    vue: 'const since = new Date().toISOString();\nconst result = useQuery({ query, variables: { since } });',
    svelte:
      'const since = new Date().toISOString();\nconst result = queryStore({ client, query, variables: { since } });',
    solid: 'const since = new Date().toISOString();\nconst [result] = createQuery({ query, variables: { since } });',
    core: 'const since = new Date().toISOString();\nclient.query(query, { since }).subscribe(onResult);',
  });

const FROM_NETWORK = "{ requestPolicy: 'network-only' }";

export const queryWithTimer = (binding: Binding | undefined): string =>
  inBinding(binding, {
    react: `const [result, reexecute] = useQuery({ query, variables });
useEffect(() => {
  const timer = setInterval(() => reexecute(${FROM_NETWORK}), 5000);
  return () => clearInterval(timer);
}, [reexecute]);`,
    vue: `const result = useQuery({ query, variables });
const timer = setInterval(() => result.executeQuery(${FROM_NETWORK}), 5000);
onScopeDispose(() => clearInterval(timer));`,
    svelte: `const result = queryStore({ client, query, variables });
const timer = setInterval(() => result.reexecute(${FROM_NETWORK}), 5000);
onDestroy(() => clearInterval(timer));`,
    solid: `const [result, reexecute] = createQuery({ query, variables });
const timer = setInterval(() => reexecute(${FROM_NETWORK}), 5000);
onCleanup(() => clearInterval(timer));`,
    core: `client.query(query, variables).subscribe(onResult);
const timer = setInterval(() => client.query(query, variables, ${FROM_NETWORK}).toPromise(), 5000);`,
  });

export const mutationSentOnce = (binding: Binding | undefined): string =>
  inBinding(binding, {
    react: 'const [, execute] = useMutation(mutation);\nuseEffect(() => void execute({ id }), [execute, id]);',
    vue: 'const { executeMutation } = useMutation(mutation);\nonMounted(() => executeMutation({ id }));',
    svelte: 'onMount(() => void mutationStore({ client, query: mutation, variables: { id } }));',
    solid: 'const [, execute] = createMutation(mutation);\nonMount(() => execute({ id }));',
    core: 'client.query(query, variables).subscribe(onResult);\nclient.mutation(mutation, { id }).toPromise();',
  });
