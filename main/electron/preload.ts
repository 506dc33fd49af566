import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge } from '../protocol';
import { channel } from './channel';

const bridge: DesktopBridge = {
  send: (message) => ipcRenderer.send(channel, message),
  onMessage: (listener) => {
    // The event stays here: it would hand the page all of IPC.
    ipcRenderer.on(channel, (_event, message: string) => listener(message));
  },
};

contextBridge.exposeInMainWorld('ide161', bridge);
