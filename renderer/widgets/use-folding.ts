import { useState } from 'react';

/** Which groups of a list the user has folded. */
export function useFolding(): { isOpen(id: string): boolean; toggle(id: string): void } {
  const [folded, setFolded] = useState<string[]>([]);
  return {
    isOpen: (id) => !folded.includes(id),
    toggle: (id) => setFolded(folded.includes(id) ? folded.filter((other) => other !== id) : [...folded, id]),
  };
}
