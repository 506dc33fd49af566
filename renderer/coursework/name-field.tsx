import { useState, type ReactNode } from 'react';
import { attempt, call, TextField } from '../api';

/** The one name that the checker looks for and the report bears. It is stored as it is typed. */
export function NameField({ stored, hint }: { stored: string; hint?: string }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const change = (name: string): void => {
    setTyped(name);
    void attempt(() => call('coursework.configure', { name }));
  };
  const [lastStored, setLastStored] = useState(stored);
  const [focused, setFocused] = useState(false);
  if (stored !== lastStored) {
    setLastStored(stored);
    // It was changed in the other place that shows it.
    if (!focused) setTyped(undefined);
  }
  return (
    <TextField
      label="Your name"
      hint={hint}
      maxLength={200}
      value={typed ?? stored}
      onChange={change}
      onFocus={() => setFocused(true)}
      onBlur={() => setFocused(false)}
    />
  );
}
