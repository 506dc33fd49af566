import type { Socket } from 'node:net';
import type { Engine } from '../debugger/engine/engine';
import { describeError } from '../errors';
import type { ExtensionContext } from '../machine/extension-api';
import { Commands } from './commands';
import { frame, PacketReader } from './packets';
import { Target } from './target';

/** gdb waits for each answer, so a client that is this far ahead is something else. */
const maxWaitingPackets = 64;
/** A web page can send a request to a port on this machine, with packets in its body. */
const httpRequest = /^(GET|POST|HEAD|OPTIONS) /;

/** Serves one gdb, with the machine stopped. Resolves once it has gone and the machine stands still. */
export function serveGdb(
  socket: Socket,
  engine: Engine,
  context: ExtensionContext<'gdb'>,
): Promise<'detached' | 'killed'> {
  const commands = new Commands(new Target(engine), context.machine.processors.ram, context.notice);
  const reader = new PacketReader();
  let parting: 'detached' | 'killed' = 'detached';
  let [acknowledges, isFirst, isGone] = [true, true, false];
  let lastSent = '';
  let waiting = 0;
  let answered = Promise.resolve();

  const write = (text: string): void => void (socket.writable && socket.write(text, 'latin1'));
  const answer = async (packet: string): Promise<void> => {
    if (isGone) return;
    const isKill = /^(k|vKill;.*)$/.test(packet);
    const isLast = isKill || /^D(;.*)?$/.test(packet);
    if (isKill) parting = 'killed';
    if (packet === 'QStartNoAckMode') acknowledges = false;
    const reply = isLast || packet === 'QStartNoAckMode' ? 'OK' : await commands.answer(packet);
    if (packet !== 'k') write((lastSent = frame(reply)));
    if (isLast || reply.startsWith('W')) socket.destroySoon();
  };
  const fail = (error: unknown): void => {
    context.notice(describeError(error));
    write(frame('E05'));
  };

  socket.setNoDelay(true).setEncoding('latin1');
  socket.on('data', (text: string) => {
    if (isFirst && httpRequest.test(text)) return void socket.destroy();
    isFirst = false;
    for (const incoming of reader.read(text)) {
      if (incoming.kind === 'interrupt') setImmediate(() => engine.interrupt());
      else if (incoming.kind === 'resend') write(lastSent);
      else if (acknowledges) write(incoming.kind === 'packet' ? '+' : '-');
      if (incoming.kind !== 'packet') continue;
      if (++waiting > maxWaitingPackets) return void socket.destroy();
      answered = answered
        .then(() => answer(incoming.data))
        .catch(fail)
        .finally(() => waiting--);
    }
  });
  return new Promise((resolve) => {
    const part = (): void => {
      isGone = true;
      engine.interrupt();
      void answered.then(() => resolve(parting));
    };
    if (socket.closed) part();
    else socket.on('close', part).resume();
  });
}
