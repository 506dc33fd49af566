import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { dirname, join, relative } from 'node:path';
import { describeError, errorCode, UserError } from '../errors';

const loopback = '127.0.0.1';
const socketFile = '.sockets/gdb';

/** Listens on a port of this machine alone, or without one on `.sockets/gdb`. `address` is what gdb is told. */
export async function listen(
  root: string,
  port: number | undefined,
  onSocket: (socket: Socket) => void,
): Promise<{ server: Server; address: string }> {
  const server = createServer({ pauseOnConnect: true }, (socket) =>
    onSocket(socket.on('error', () => undefined)),
  );
  if (port === undefined && process.platform === 'win32') {
    throw new UserError(`Windows has no ${socketFile}. Give a port for gdb, such as -p 2344.`);
  }
  try {
    if (port === undefined) {
      const file = join(root, socketFile);
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      rmSync(file, { force: true });
      // The whole path of a socket may have only about 100 bytes.
      server.listen(`./${relative(process.cwd(), file)}`);
    } else {
      server.listen(port, loopback);
    }
    await once(server, 'listening');
  } catch (error) {
    if (port === undefined)
      throw new UserError(`gdb's socket could not be made: ${describeError(error)} Or give a port, with -p.`);
    const cause = errorCode(error) === 'EADDRINUSE' ? 'is in use' : 'is not open to this user';
    throw new UserError(`Port ${port} ${cause}. Give another with -p.`);
  }
  const bound = server.address();
  return { server, address: bound && typeof bound === 'object' ? `${loopback}:${bound.port}` : socketFile };
}
