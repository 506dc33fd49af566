// The window's only way to the workbench: IPC on the desktop, a WebSocket in a browser.
import { create } from 'zustand';
import type {
  CallInput,
  CallMessage,
  CallName,
  CallOutput,
  DesktopBridge,
  EventName,
  Events,
  WorkbenchMessage,
} from '../../main/protocol';
import { Signal } from './signal';

declare global {
  interface Window {
    ide161?: DesktopBridge;
  }
}

/** The call was not answered because the workbench is out of reach. The window already says so. */
export class DisconnectedError extends Error {
  constructor() {
    super('The connection to IDE/161 is lost.');
  }
}

export const useConnection = create<{ status: 'connecting' | 'connected' | 'lost' }>(() => ({
  status: 'connecting',
}));

const retryMilliseconds = 1000;
const pending = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
const signals = new Map<EventName, Signal<unknown>>();
const reconnected = new Signal();
let send: ((message: string) => void) | undefined;
let nextId = 1;

type Arguments<Name extends CallName> =
  undefined extends CallInput<Name> ? [input?: CallInput<Name>] : [input: CallInput<Name>];

/** Rejects with an Error whose message is a sentence for the user. */
export function call<Name extends CallName>(
  name: Name,
  ...[input]: Arguments<Name>
): Promise<CallOutput<Name>> {
  return new Promise((resolve, reject) => {
    if (!send) throw new DisconnectedError();
    const id = nextId++;
    pending.set(id, { resolve: (result) => resolve(result as CallOutput<Name>), reject });
    send(JSON.stringify({ id, call: name, input } satisfies CallMessage));
  });
}

/** Returns the function that stops listening. */
export function on<Name extends EventName>(
  event: Name,
  listener: (payload: Events[Name]) => void,
): () => void {
  const signal = signals.get(event) ?? new Signal<unknown>();
  signals.set(event, signal);
  return signal.listen((payload) => listener(payload as Events[Name]));
}

/** Events are missed while the connection is down, so ask for the current state again here. */
export const onReconnect = reconnected.listen;

function receive(text: string): void {
  const message = JSON.parse(text) as WorkbenchMessage;
  if ('event' in message) return signals.get(message.event)?.emit(message.payload);
  const caller = pending.get(message.id);
  pending.delete(message.id);
  if ('error' in message) caller?.reject(new Error(message.error));
  else caller?.resolve(message.result);
}

function openSocket(onOpen: () => void): void {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const socket = new WebSocket(`ws://${location.host}/socket?token=${encodeURIComponent(token)}`);
  socket.onmessage = (event: MessageEvent<string>) => receive(event.data);
  socket.onopen = () => {
    const wasLost = useConnection.getState().status === 'lost';
    send = (message) => socket.send(message);
    useConnection.setState({ status: 'connected' });
    onOpen();
    if (wasLost) reconnected.emit();
  };
  socket.onclose = () => {
    send = undefined;
    useConnection.setState({ status: 'lost' });
    for (const caller of pending.values()) caller.reject(new DisconnectedError());
    pending.clear();
    setTimeout(() => openSocket(onOpen), retryMilliseconds);
  };
}

export async function connect(): Promise<void> {
  const bridge = window.ide161;
  if (!bridge) return new Promise(openSocket);
  bridge.onMessage(receive);
  send = (message) => bridge.send(message);
  useConnection.setState({ status: 'connected' });
}
