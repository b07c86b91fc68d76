import { type ReactNode, useState } from 'react';
import { useClient } from 'urql';
import { behaviours } from './behaviours.ts';
import { mistakes } from './mistakes.tsx';
import type { Scenario } from './scenario.ts';

function ScenarioButton({ scenario, report }: { scenario: Scenario; report(line: string): void }): ReactNode {
  const client = useClient();
  const [isRunning, setRunning] = useState(false);

  async function run(): Promise<void> {
    if (isRunning) return;
    setRunning(true);
    report(`${scenario.hint}…`);
    report(`${scenario.label}: ${await scenario.run(client).catch(String)}`);
    setRunning(false);
  }

  return (
    <button type="button" title={scenario.hint} aria-busy={isRunning} data-testid={scenario.id} onClick={run}>
      {scenario.label}
    </button>
  );
}

export function Scenarios(): ReactNode {
  const [line, setLine] = useState('Press a button and watch the panel.');
  return (
    <section className="card scenarios" aria-label="Things to try">
      {[...behaviours, mistakes].map(({ title, scenarios }) => (
        <div className="group" key={title}>
          <h2>{title}</h2>
          <div className="buttons">
            {scenarios.map((scenario) => (
              <ScenarioButton key={scenario.id} scenario={scenario} report={setLine} />
            ))}
          </div>
        </div>
      ))}
      <output data-testid="output">{line}</output>
    </section>
  );
}
