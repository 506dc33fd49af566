// A running `ide161 serve`, and a client of its protocol.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { cliFile } from '../main/locations';
import type { CallInput, CallName, CallOutput, EventName, Events, WorkbenchMessage } from '../main/protocol';

export interface Server {
  url: string;
  pid: number;
  call<Name extends CallName>(name: Name, input: CallInput<Name>): Promise<CallOutput<Name>>;
  /** Returns a function that ends the listening. */
  on<Name extends EventName>(name: Name, listener: (payload: Events[Name]) => void): () => void;
  /** Resident memory of workbench and workers together. Not on Windows. */
  megabytes(): number;
  stop(): Promise<void>;
}

export async function serve(project: string, scratch: string): Promise<Server> {
  const child = spawn(process.execPath, [cliFile, 'serve', project], {
    env: { ...process.env, IDE161_HOME: join(scratch, 'home') },
  });
  const url = new URL((await once(createInterface(child.stdout), 'line'))[0] as string);
  const socket = new WebSocket(`ws://${url.host}/socket${url.search}`, { origin: url.origin });
  await once(socket, 'open');
  socket.on('message', (data) => {
    const message = JSON.parse(String(data)) as WorkbenchMessage;
    if ('id' in message) socket.emit(`answer ${message.id}`, message);
    else socket.emit(message.event, message.payload);
  });
  let id = 0;
  return {
    url: url.href,
    pid: Number(child.pid),
    async call(name, input) {
      socket.send(JSON.stringify({ id: ++id, call: name, input }));
      const [{ result, error }] = await once(socket, `answer ${id}`);
      if (error) throw new Error(error);
      return result;
    },
    on(name, listener) {
      socket.on(name, listener);
      return () => socket.off(name, listener);
    },
    megabytes: () => (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) * 1024) / 1e6,
    async stop() {
      socket.close();
      child.kill();
      await once(child, 'close');
    },
  };
}
