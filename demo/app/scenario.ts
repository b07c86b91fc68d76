import type { Client, OperationResult, OperationResultSource } from 'urql';

/** One button of the demo. `run` resolves, with a line to show, once all its work is over. */
export interface Scenario {
  id: string;
  label: string;
  hint: string;
  run(client: Client): Promise<string>;
}

export interface ScenarioGroup {
  title: string;
  scenarios: Scenario[];
}

export const delay = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export function describe({ data, error }: OperationResult): string {
  const json = JSON.stringify(data ?? undefined, (key, value) => (key === '__typename' ? undefined : value));
  return [error?.message, json].filter(Boolean).join(' ') || 'No data';
}

/** Subscribes as a mounted component would. Resolves, still subscribed, at the first result that `isEnough`. */
export function watch(
  source: OperationResultSource<OperationResult>,
  isEnough: (result: OperationResult) => boolean = () => true,
): Promise<{ result: OperationResult; unsubscribe(): void }> {
  return new Promise((resolve) => {
    const subscription = source.subscribe((result) => {
      if (result.error || isEnough(result)) resolve({ result, unsubscribe: () => subscription.unsubscribe() });
    });
  });
}
