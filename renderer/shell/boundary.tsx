import { CircleX } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from '../widgets/button';
import { EmptyState } from '../widgets/states';
import { messageOf } from './notifications';

/** Keeps a fault in one part of the window from blanking the rest, and the unsaved text with it. */
export class Boundary extends Component<{ children: ReactNode }, { fault: string | null }> {
  override state = { fault: null };

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === null) return this.props.children;
    const retry = <Button onClick={() => this.setState({ fault: null })}>Try Again</Button>;
    return (
      <EmptyState icon={CircleX} title="This part of the window met a fault" action={retry}>
        {this.state.fault}
      </EmptyState>
    );
  }
}
