import { FolderOpen, Settings, X, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyHint, runCommand } from '../shell/commands';
import { attempt } from '../shell/notifications';
import logo from '../theme/logo.svg';
import { Button, IconButton } from '../widgets/button';
import { useApp } from '../workbench/app-state';
import { call } from '../workbench/connection';
import { origins } from './origins';
import { chooseAndOpenProject, newProject, openProject } from './projects';

interface CardProps {
  icon: LucideIcon;
  title: string;
  text: string;
  run(): unknown;
}

function Card({ icon: Icon, title, text, run }: CardProps): ReactNode {
  return (
    <button className="welcome-card" onClick={() => attempt(run)}>
      <span className="welcome-card-icon">
        <Icon size={19} strokeWidth={1.7} />
      </span>
      <strong>{title}</strong> <span className="muted">{text}</span>
    </button>
  );
}

function Recent(): ReactNode {
  const recent = useApp((app) => app.recent);
  const forget = async (folder: string): Promise<void> =>
    useApp.setState({ recent: await call('app.forgetProject', { folder }) });
  if (recent.length === 0) return <p className="muted">The projects that you open will be listed here.</p>;
  return (
    <ul className="welcome-recent">
      {recent.map(({ name, folder }) => (
        <li key={folder}>
          <button
            className="welcome-project"
            title={folder}
            onClick={() => attempt(() => openProject(folder))}
          >
            <span className="link truncate">{name}</span> <span className="muted truncate">{folder}</span>
          </button>
          <IconButton
            icon={X}
            label={`Remove ${name} from the list`}
            onClick={() => attempt(() => forget(folder))}
          />
        </li>
      ))}
    </ul>
  );
}

export function Welcome(): ReactNode {
  const version = useApp((app) => app.version);
  return (
    <main className="welcome">
      <div className="welcome-page">
        <header>
          <img src={logo} alt="" width={60} height={60} />
          <div>
            <h1>IDE/161</h1>
            <p className="muted">Build, boot and debug your own OS/161 kernel.</p>
          </div>
        </header>
        <section>
          <h2>Start</h2>
          {origins.map(({ kind, icon, title, text }) => (
            <Card key={kind} {...{ icon, title, text }} run={() => newProject(kind)} />
          ))}
          <Card
            icon={FolderOpen}
            title="Open a folder"
            text="A source tree that you already have: OS/161 1.11, 1.99 or 2.0."
            run={chooseAndOpenProject}
          />
        </section>
        <section>
          <h2>Recent</h2>
          <Recent />
        </section>
        <footer className="muted">
          <span>Version {version}</span>
          <span className="spacer" />
          <Button variant="ghost" small onClick={() => runCommand('view.commands')}>
            All Commands <kbd aria-hidden>{keyHint('view.commands')}</kbd>
          </Button>
          <Button variant="ghost" small icon={Settings} onClick={() => runCommand('settings.open')}>
            Settings
          </Button>
        </footer>
      </div>
    </main>
  );
}
