import { CircleCheck, CircleX, Info, LoaderCircle, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export type Tone = 'error' | 'warning' | 'info' | 'success';

const toneIcons = { error: CircleX, warning: TriangleAlert, info: Info, success: CircleCheck };

export function ToneIcon({ tone, size = 15 }: { tone: Tone; size?: number }): ReactNode {
  const Icon = toneIcons[tone];
  return <Icon size={size} className={`text-${tone}`} role="img" aria-label={tone} />;
}

export function Spinner({ size = 14 }: { size?: number }): ReactNode {
  return <LoaderCircle size={size} className="spinner" />;
}

interface EmptyStateProps {
  icon?: LucideIcon;
  title: string;
  /** What to do next. */
  children?: ReactNode;
  action?: ReactNode;
}

export function EmptyState({ icon: Icon, title, children, action }: EmptyStateProps): ReactNode {
  return (
    <div className="empty-state">
      {Icon && <Icon size={26} strokeWidth={1.4} />}
      <p className="empty-state-title">{title}</p>
      {children && <p className="empty-state-text">{children}</p>}
      {action}
    </div>
  );
}

interface BannerProps {
  tone: Tone;
  children: ReactNode;
  actions?: ReactNode;
}

export function Banner({ tone, children, actions }: BannerProps): ReactNode {
  return (
    <div className={`banner ${tone}`} role={tone === 'error' || tone === 'warning' ? 'alert' : 'status'}>
      <ToneIcon tone={tone} />
      <div className="banner-text">{children}</div>
      {actions}
    </div>
  );
}
