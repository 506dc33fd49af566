// The desktop front: one window on one workbench.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { app, BrowserWindow, dialog, Menu, type OpenDialogOptions } from 'electron';
import { describeError } from '../errors';
import { userFolder } from '../locations';
import type { Desktop } from '../workbench/app-handlers';
import { Workbench } from '../workbench/workbench';
import { menuTemplate } from './menu-template';
import { declareScheme, servePage } from './page';
import { openWindow } from './window';

const isMac = process.platform === 'darwin';

const pickers: Record<'folder' | 'archive', OpenDialogOptions> = {
  folder: { properties: ['openDirectory', 'createDirectory'] },
  // A filter sees only the last extension, so .tar.gz is listed as gz.
  archive: {
    properties: ['openFile'],
    filters: [{ name: 'Archives', extensions: ['gz', 'tgz', 'tar', 'zip'] }],
  },
};

function showWindow(workbench: Workbench): BrowserWindow {
  const window = BrowserWindow.getAllWindows().at(0) ?? openWindow(workbench);
  if (window.isMinimized()) window.restore();
  window.focus();
  return window;
}

function createWorkbench(): Workbench {
  /** Chosen on macOS with no window open. A new page sets the menu once it can take commands. */
  let waitingCommand: string | undefined;
  const desktop: Desktop = {
    pick: async (kind) =>
      (await dialog.showOpenDialog(showWindow(workbench), pickers[kind])).filePaths.at(0) ?? null,
    setMenu: (model) => {
      const choose = (command: string): void => {
        if (BrowserWindow.getAllWindows().length === 0) waitingCommand = command;
        else workbench.emit('app.command', { command });
        showWindow(workbench);
      };
      Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(model, isMac, choose)));
      if (waitingCommand) workbench.emit('app.command', { command: waitingCommand });
      waitingCommand = undefined;
    },
  };
  const workbench = new Workbench(desktop);
  void app.whenReady().then(() => desktop.setMenu([]));
  return workbench;
}

function start(firstFolder: string | undefined): void {
  const workbench = createWorkbench();
  const ready = app.whenReady().then(servePage);
  const open = async (folder?: string): Promise<void> => {
    await ready;
    try {
      if (folder) await workbench.openProject(folder);
    } catch (error) {
      dialog.showErrorBox('The project cannot be opened', describeError(error));
    }
    showWindow(workbench);
  };

  app.on(
    'second-instance',
    (_event, _argv, _folder, data) => void open((data as { folder?: string }).folder),
  );
  app.on('activate', () => void open());
  // macOS sends this for a folder dropped on the Dock icon, possibly before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open(path);
  });
  // A Mac app outlives its window. Its machine must not.
  app.on('window-all-closed', () => (isMac ? void workbench.session?.runs.stop() : app.quit()));
  // The windows have closed and sent their last edits by now. Quitting waits for those to be stored.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void workbench.closeProject().finally(() => app.exit());
  });
  workbench.reportStrayErrors();
  void open(firstFolder);
}

// In a checkout the first argument is the app itself.
const argument = process.argv.filter((word) => !word.startsWith('-')).at(app.isPackaged ? 1 : 2);
const folder = argument && resolve(argument);

// Chromium's own files go beside our settings, and each settings folder has its own single instance.
const userData = join(userFolder(), 'desktop');
mkdirSync(userData, { recursive: true });
app.setPath('userData', userData);
declareScheme();
if (app.requestSingleInstanceLock({ folder })) start(folder);
else app.quit();
