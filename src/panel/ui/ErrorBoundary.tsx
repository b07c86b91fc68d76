import { Component, type ReactNode } from 'react';
import { EmptyState } from './layout';
import { messageOf } from './notice';

/** Keeps a fault in one view from blanking the panel. Give it a `key` that changes with what it shows. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    return (
      <EmptyState title="This view could not be drawn">
        <p>{this.state.message}. The recording is unharmed.</p>
        <button type="button" className="button" onClick={() => this.setState({ message: undefined })}>
          Try again
        </button>
      </EmptyState>
    );
  }
}
