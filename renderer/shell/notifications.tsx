import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Button, IconButton } from '../widgets/button';
import { ToneIcon, type Tone } from '../widgets/states';
import { DisconnectedError } from '../workbench/connection';

export interface Notice {
  tone: Tone;
  message: string;
  actions?: { label: string; run(): unknown }[];
}

const maxShown = 3;
const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

/** Errors and warnings stay until they are dismissed. Returns the function that dismisses it. */
export function notify(notice: Notice): () => void {
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.message !== notice.message), notice].slice(-maxShown),
  }));
  if (notice.tone === 'info' || notice.tone === 'success') {
    setTimeout(() => dismiss(notice), notice.actions ? 20_000 : 6000);
  }
  return () => dismiss(notice);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function reportError(error: unknown): void {
  if (!(error instanceof DisconnectedError)) notify({ tone: 'error', message: messageOf(error) });
}

/** Runs what the user asked for, and tells them if it fails. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    reportError(error);
  }
}

export function Notifications(): ReactNode {
  const notices = useNotices((state) => state.notices);
  return (
    <section className="notices" aria-label="Notifications" aria-live="polite">
      {notices.map((notice) => (
        <div key={notice.message} className="notice" role={notice.tone === 'error' ? 'alert' : 'status'}>
          <ToneIcon tone={notice.tone} size={16} />
          <p>{notice.message}</p>
          {notice.actions?.map((action) => (
            <Button
              key={action.label}
              small
              onClick={() => {
                dismiss(notice);
                void attempt(action.run);
              }}
            >
              {action.label}
            </Button>
          ))}
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </section>
  );
}
