import { type ReactNode, type SubmitEvent, useState } from 'react';
import { type UseQueryState, useMutation, useQuery } from 'urql';
import { AddTodo, DeleteTodo, type Todo, Todos, ToggleTodo } from './documents.ts';

function stateOf({ fetching, stale, error }: UseQueryState): string {
  if (fetching) return 'loading';
  if (stale) return 'stale';
  return error ? 'error' : 'data';
}

function TodoItem({ todo: { id, text, done } }: { todo: Todo }): ReactNode {
  const [toggling, toggleTodo] = useMutation(ToggleTodo);
  const [deleting, deleteTodo] = useMutation(DeleteTodo);
  return (
    <li data-testid="todo" aria-busy={toggling.fetching || deleting.fetching}>
      <label>
        <input type="checkbox" data-testid={`toggle-${id}`} checked={done} onChange={() => toggleTodo({ id })} />
        <span>{text}</span>
      </label>
      <button
        type="button"
        className="quiet"
        aria-label={`Delete ${text}`}
        data-testid={`delete-${id}`}
        onClick={() => deleteTodo({ id }, { additionalTypenames: ['Todo'] })}
      >
        ×
      </button>
    </li>
  );
}

function NewTodo(): ReactNode {
  const [text, setText] = useState('');
  const [{ fetching, error }, addTodo] = useMutation(AddTodo);

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const result = await addTodo({ text });
    if (!result.error) setText('');
  }

  return (
    <form onSubmit={submit} aria-busy={fetching}>
      <input
        required
        aria-label="New todo"
        placeholder="What needs doing?"
        data-testid="new-todo"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <button type="submit" className="primary" data-testid="add-todo">
        Add
      </button>
      {error && <p role="alert">{error.message}</p>}
    </form>
  );
}

export function TodoList(): ReactNode {
  const [result, refetch] = useQuery({ query: Todos });
  const state = stateOf(result);
  return (
    <section className="card todos" data-testid="todos" data-state={state} aria-busy={result.fetching || result.stale}>
      <header>
        <h2>Todos</h2>
        <span className="badge" data-testid="todos-state">
          {state}
        </span>
        <button type="button" data-testid="refresh" onClick={() => refetch({ requestPolicy: 'cache-and-network' })}>
          Refresh
        </button>
      </header>
      {result.error && (
        <p role="alert" data-testid="todos-error">
          {result.error.message}
        </p>
      )}
      <ul>
        {result.data?.todos?.map((todo) => (
          <TodoItem key={todo.id} todo={todo} />
        ))}
      </ul>
      <NewTodo />
    </section>
  );
}
