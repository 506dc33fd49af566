import { join } from 'node:path';
import { app, BrowserWindow, Menu, nativeTheme, screen } from 'electron';
import type { Connection, Workbench } from '../workbench/workbench';
import { channel } from './channel';
import { clipboardItems } from './menu-template';
import { pageUrl } from './page';

function connectPage(window: BrowserWindow, workbench: Workbench): void {
  const page = window.webContents;
  let connection: Connection | undefined;
  // A reloaded page numbers its calls from the start, so it must not get the old page's answers.
  page.on('did-start-navigation', ({ isMainFrame, isSameDocument, url }) => {
    if (!isMainFrame || isSameDocument || url !== pageUrl) return;
    connection?.close();
    connection = workbench.connect((message) => {
      if (!page.isDestroyed() && !page.isCrashed()) page.send(channel, message);
    });
  });
  page.ipc.on(channel, (event, message: unknown) => {
    const isOwnPage = event.senderFrame?.parent === null && event.senderFrame.url === pageUrl;
    if (isOwnPage && typeof message === 'string') connection?.receive(message);
  });
  window.on('closed', () => connection?.close());
}

export function openWindow(workbench: Workbench): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'IDE/161',
    width: Math.min(1440, room.width),
    height: Math.min(900, room.height),
    minWidth: 800,
    minHeight: 560,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1e1e1e' : '#ffffff',
    webPreferences: {
      preload: join(app.getAppPath(), 'out', 'preload', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // The spelling checker would download its dictionaries.
      spellcheck: false,
    },
  });
  const page = window.webContents;
  connectPage(window, workbench);
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.on('will-navigate', (event) => {
    if (event.url !== pageUrl) event.preventDefault();
  });
  // A browser gives each text field this menu, and Electron none. The page's own menus never get here.
  page.on('context-menu', (_event, { isEditable }) => {
    if (isEditable) Menu.buildFromTemplate(clipboardItems).popup({ window });
  });
  // Unsaved text lives in the workbench, so neither closing nor a crashed page loses it.
  page.on('will-prevent-unload', (event) => event.preventDefault());
  page.on('render-process-gone', (_event, { reason }) => {
    if (['crashed', 'oom', 'killed'].includes(reason))
      setImmediate(() => page.isDestroyed() || page.reload());
  });
  void window.loadURL(pageUrl);
  return window;
}
