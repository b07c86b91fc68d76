import { Fragment, type ReactNode } from 'react';

/** A region that scrolls, and so has to be reachable by keyboard. */
export function Scroll({ children }: { children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it.
    <div className="scroll" tabIndex={0}>
      {children}
    </div>
  );
}

export function Section({
  title,
  tools,
  children,
}: {
  title?: string;
  tools?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="section">
      {title && (
        <div className="section-title">
          <h3>{title}</h3>
          {tools}
        </div>
      )}
      {children}
    </section>
  );
}

/** Names and values in two columns. A row with nothing to say is left out. */
export function Facts({ rows }: { rows: [name: string, value: ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {rows.map(
        ([name, value]) =>
          value !== undefined &&
          value !== false && (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}

/** Stands in for a view that has nothing to show, and says why. */
export function EmptyState({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls in a low panel.
    <div className="placeholder" data-testid="empty-state" tabIndex={0}>
      <div>
        <h2>{title}</h2>
        {children}
      </div>
    </div>
  );
}
