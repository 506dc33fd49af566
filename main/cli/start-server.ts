import { resolve } from 'node:path';
import { serveWindow, type WindowServer } from '../server/server';
import { Workbench } from '../workbench/workbench';

/** Serves the window until the process is told to end. Prints its address on stdout. */
export async function startServer(folder: string | undefined, port: number): Promise<WindowServer> {
  const workbench = new Workbench();
  const server = await serveWindow(workbench, port);
  try {
    if (folder !== undefined) await workbench.openProject(resolve(folder));
  } catch (error) {
    server.close();
    throw error;
  }
  workbench.reportStrayErrors();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      server.close();
      void workbench.closeProject().finally(() => process.exit());
    });
  }
  console.log(server.url);
  console.error('IDE/161 is at the address above. Keep this running while you work; Ctrl+C ends it.');
  return server;
}
