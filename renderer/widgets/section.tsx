import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';

interface SectionProps {
  title: string;
  actions?: ReactNode;
  defaultOpen?: boolean;
  children: ReactNode;
}

/** A part of a side view that folds away. Its children are not mounted while it is folded. */
export function Section({ title, actions, defaultOpen = true, children }: SectionProps): ReactNode {
  const [open, setOpen] = useState(defaultOpen);
  const Chevron = open ? ChevronDown : ChevronRight;
  return (
    <section className="section" aria-label={title}>
      <div className="section-header">
        <button type="button" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Chevron size={14} />
          <span className="truncate">{title}</span>
        </button>
        {open && actions}
      </div>
      {open && children}
    </section>
  );
}
