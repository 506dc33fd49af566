import type { ReactNode } from 'react';
import { commandMenus, keyHint } from '../shell/commands';
import logo from '../theme/logo.svg';
import { Dialog } from '../widgets/dialog';
import { useApp } from '../workbench/app-state';

export function ShortcutsDialog({ close }: { close(): void }): ReactNode {
  const menus = commandMenus()
    .map(({ name, groups }) => ({ name, commands: groups.flat().filter(({ id }) => keyHint(id)) }))
    .filter(({ commands }) => commands.length > 0);
  return (
    <Dialog title="Keyboard Shortcuts" size="large" onClose={close}>
      <p className="muted">
        <kbd>F6</kbd> moves from one part of the window to the next, also out of the editor and the console,
        where <kbd>Tab</kbd> types a tab.
      </p>
      <div className="scroll framed shortcut-list" role="group" aria-label="Shortcuts" tabIndex={0}>
        <div className="shortcuts">
          {menus.map(({ name, commands }) => (
            <section key={name}>
              <h3>{name}</h3>
              {commands.map(({ id, title }) => (
                <p key={id}>
                  {title.replace('…', '')} <kbd>{keyHint(id)}</kbd>
                </p>
              ))}
            </section>
          ))}
        </div>
      </div>
    </Dialog>
  );
}

export function AboutDialog({ close }: { close(): void }): ReactNode {
  const { version, project } = useApp();
  return (
    <Dialog title="About IDE/161" onClose={close}>
      <div className="about">
        <img src={logo} alt="" width={56} />
        <div>
          <p>Version {version}, under the MIT licence.</p>
          <p className="muted">An editor, compiler, System/161 machine and debugger for OS/161.</p>
          {project && (
            <p className="muted">
              This project is OS/161 {project.family}, in {project.folder}
            </p>
          )}
        </div>
      </div>
    </Dialog>
  );
}
