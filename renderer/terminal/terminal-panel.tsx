import { Plus, SquareTerminal, Trash2 } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import {
  Banner,
  Button,
  EmptyState,
  focusView,
  IconButton,
  runCommand,
  Select,
  Spinner,
  TerminalView,
  withKeyHint,
} from '../api';
import { ensureShell, useShells } from './shells';

export function TerminalPanel({ visible }: { visible: boolean }): ReactNode {
  const { shells, currentId, problem, isStarting } = useShells();
  useEffect(() => {
    if (!visible) return;
    // A panel that comes back with the layout must not take the keyboard from the editor.
    const wasAskedFor = document.activeElement?.matches('.panel-tab');
    void ensureShell().then((isNew) => isNew && wasAskedFor && focusView('terminal'));
  }, [visible]);

  const shell = shells.find(({ id }) => id === currentId);
  if (shell) return <TerminalView key={shell.id} terminal={shell.terminal} />;
  if (isStarting) return <EmptyState title="Starting your shell" action={<Spinner />} />;
  const action = <Button onClick={() => runCommand('terminal.new')}>New Terminal</Button>;
  return (
    <div className="scroll">
      {problem ? (
        <Banner tone="warning" actions={action}>
          {problem}
        </Banner>
      ) : (
        <EmptyState icon={SquareTerminal} title="No terminal is open" action={action}>
          The handout’s ./config, make and sys161 work here.
        </EmptyState>
      )}
    </div>
  );
}

export function TerminalActions(): ReactNode {
  const { shells, currentId } = useShells();
  return (
    <div className="terminal-actions">
      {shells.length > 1 && (
        <Select
          label="Terminal to show"
          hideLabel
          value={String(currentId)}
          options={shells.map(({ id, title }) => ({ value: String(id), label: `${id}: ${title}` }))}
          onChange={(id) => useShells.setState({ currentId: Number(id) })}
        />
      )}
      <IconButton
        icon={Plus}
        label="New Terminal"
        title={withKeyHint('New Terminal', 'terminal.new')}
        onClick={() => runCommand('terminal.new')}
      />
      <IconButton
        icon={Trash2}
        label="Close Terminal"
        disabled={shells.length === 0}
        onClick={() => runCommand('terminal.close')}
      />
    </div>
  );
}
