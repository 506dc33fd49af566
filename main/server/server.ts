import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { errorCode, UserError } from '../errors';
import { contentSecurityPolicy, readWindowFile } from '../workbench/window-files';
import type { Workbench } from '../workbench/workbench';
import { hasToken, isFromOwnPage, isLoopbackHost } from './guards';

const maxMessageBytes = 64 << 20;

export interface WindowServer {
  /** With its token. */
  url: string;
  /** Leads to `url` once. It is for starting a browser, whose arguments every user of the machine can read. */
  oneTimeUrl(): string;
  close(): void;
}

const newSecret = (): string => randomBytes(24).toString('base64url');

const addressOf = (request: IncomingMessage): URL | null => URL.parse(request.url ?? '', 'http://127.0.0.1');

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
}

async function servePage(
  request: IncomingMessage,
  response: ServerResponse,
  token: string,
  tickets: Set<string>,
): Promise<void> {
  const address = addressOf(request);
  if (!address || !isLoopbackHost(request) || (request.headers.origin && !isFromOwnPage(request))) {
    return refuse(response, 403, 'IDE/161 answers only its own page, at 127.0.0.1 or localhost.');
  }
  if (tickets.delete(address.searchParams.get('ticket') ?? '')) {
    return void response.writeHead(303, { Location: `/?token=${token}`, 'Cache-Control': 'no-store' }).end();
  }
  // Scripts, styles and fonts are the same for everyone. The page and the socket need the token.
  if (!address.pathname.startsWith('/assets/') && !hasToken(address, token)) {
    return refuse(response, 403, 'Open the whole address that ide161 printed, with its token.');
  }
  const file = await readWindowFile(address.pathname);
  if (!file) return refuse(response, 404, 'There is no such page.');
  response.writeHead(200, {
    'Content-Type': file.type,
    'Content-Security-Policy': contentSecurityPolicy(`ws://${request.headers.host}`),
    'Cache-Control': 'no-store',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
  });
  response.end(file.bytes);
}

function attach(socket: WebSocket, workbench: Workbench): void {
  const connection = workbench.connect((message) => socket.send(message));
  socket.on('message', (data) => connection.receive(data.toString()));
  socket.on('close', () => connection.close());
  socket.on('error', () => socket.terminate());
}

/** Serves the window on the loopback address. Port 0 takes any free one. */
export async function serveWindow(workbench: Workbench, port: number): Promise<WindowServer> {
  const token = newSecret();
  const tickets = new Set<string>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: maxMessageBytes });
  const server = createServer((request, response) => void servePage(request, response, token, tickets));
  server.on('upgrade', (request, stream, head) => {
    const address = addressOf(request);
    stream.on('error', () => stream.destroy());
    if (address?.pathname === '/socket' && isFromOwnPage(request) && hasToken(address, token)) {
      sockets.handleUpgrade(request, stream, head, (socket) => attach(socket, workbench));
    } else {
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    }
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'is in use' : `cannot be used (${errorCode(error)})`;
    throw new UserError(`Port ${port} ${cause}. Choose another with --port, or leave --port out.`);
  }
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: `${origin}/?token=${token}`,
    oneTimeUrl: () => {
      const ticket = newSecret();
      tickets.add(ticket);
      return `${origin}/?ticket=${ticket}`;
    },
    close: () => {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
