import { Hammer } from 'lucide-react';
import { memo, useLayoutEffect, useRef, type ReactNode } from 'react';
import { keyHint } from '../shell/commands';
import { SourceLink } from '../widgets/source-link';
import { EmptyState } from '../widgets/states';
import { useBuild } from './run';

const Entry = memo(function Entry({ text }: { text: string }): ReactNode {
  const found = /^([^:\n]+):(\d+)(?::(\d+))?(?=: (error|warning|note))/.exec(text);
  if (!found) return <div>{text}</div>;
  const [place, file, line, column, severity] = found;
  return (
    <div className={`text-${severity}`}>
      <SourceLink file={file} line={Number(line)} column={Number(column ?? 1)}>
        {place}
      </SourceLink>
      {text.slice(place.length)}
    </div>
  );
});

export function BuildLog({ visible }: { visible: boolean }): ReactNode {
  const log = useBuild((build) => (visible ? build.log : null));
  const element = useRef<HTMLDivElement>(null);
  const follows = useRef(true);
  useLayoutEffect(() => {
    if (!log?.length) follows.current = true;
    if (follows.current) element.current?.scrollTo(0, element.current.scrollHeight);
  }, [log]);
  if (!log?.length) {
    return (
      <EmptyState icon={Hammer} title="No build output">
        Press Build (<kbd>{keyHint('run.build')}</kbd>) to compile the kernel and every program.
      </EmptyState>
    );
  }
  return (
    <div
      ref={element}
      className="build-log scroll mono"
      role="log"
      aria-label="Build output"
      aria-live="off"
      tabIndex={0}
      onScroll={({ currentTarget: box }) =>
        (follows.current = box.scrollHeight - box.scrollTop - box.clientHeight < 40)
      }
    >
      {log.map((text, index) => (
        <Entry key={index} text={text} />
      ))}
    </div>
  );
}
