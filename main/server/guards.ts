// The workbench opens a shell, so neither a web page nor another user of a lab machine may reach it.
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Stops DNS rebinding. Any port passes, because an SSH tunnel may end on another one. */
export function isLoopbackHost(request: IncomingMessage): boolean {
  return /^(127\.0\.0\.1|localhost)(:\d{1,5})?$/.test(request.headers.host ?? '');
}

export function isFromOwnPage(request: IncomingMessage): boolean {
  return isLoopbackHost(request) && request.headers.origin === `http://${request.headers.host}`;
}

export function hasToken(address: URL, token: string): boolean {
  const given = Buffer.from(address.searchParams.get('token') ?? '');
  const expected = Buffer.from(token);
  return given.length === expected.length && timingSafeEqual(given, expected);
}
