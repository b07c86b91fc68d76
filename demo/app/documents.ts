import { gql } from 'urql';

export interface Todo {
  id: string;
  text: string;
  done: boolean;
}

export const Todos = gql<{ todos: Todo[] }>`
  query Todos { todos { id text done } }
`;

export const AddTodo = gql<{ addTodo: Todo }, { text: string; folder?: string }>`
  mutation AddTodo($text: String!, $folder: String) { addTodo(text: $text, folder: $folder) { id text done } }
`;

export const ToggleTodo = gql<{ toggleTodo: Todo }, { id: string }>`
  mutation ToggleTodo($id: ID!) { toggleTodo(id: $id) { id done } }
`;

export const DeleteTodo = gql<{ deleteTodo: boolean }, { id: string }>`
  mutation DeleteTodo($id: ID!) { deleteTodo(id: $id) }
`;

export const Stats = gql`query Stats { stats { id total done } }`;
export const TodoNotes = gql`query TodoNotes { todos { id text notes } }`;
export const TodoTitle = gql`query TodoTitle { todo(id: "1") { text } }`;
export const ArchivedTodos = gql`query ArchivedTodos($folder: String!) { archivedTodos(folder: $folder) { id text } }`;
export const Label = gql`query Label($id: ID!) { label(id: $id) { id name } }`;
export const ServerTime = gql`query ServerTime { serverTime }`;
export const Anonymous = gql`{ serverTime }`;
export const Traced = gql`query Traced { serverTime }`;
export const SlowReport = gql`query SlowReport { slowReport }`;
export const Billing = gql`query Billing { billing }`;
export const Attachment = gql`query Attachment { todo(id: "1") { id text attachment } }`;
export const Unreachable = gql`query Unreachable { serverTime }`;
export const Flaky = gql`query Flaky { serverTime }`;
export const Estimate = gql`query Estimate { todo(id: "1") { id text ... @defer { estimate } } }`;
export const Activity = gql`query Activity { activity @stream }`;
export const OnTick = gql`subscription OnTick { tick }`;

export const Login = gql`
  mutation Login($username: String!, $password: String!) {
    login(username: $username, password: $password) { id username token }
  }
`;
