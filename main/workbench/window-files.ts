// The built window, as both fronts hand it to a browser engine.
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { rendererFolder } from '../locations';

const mediaTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** CodeMirror and xterm.js write their own style elements, so inline styles are allowed. Scripts are not. */
export function contentSecurityPolicy(socketOrigin = "'none'"): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self'",
    "img-src 'self' data:",
    `connect-src ${socketOrigin}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** The page for `/`, or a file directly in `/assets/`. Nothing else can be named. */
export async function readWindowFile(urlPath: string): Promise<{ bytes: Buffer; type: string } | null> {
  const asset = /^\/assets\/(\w[\w.-]*)$/.exec(urlPath)?.[1];
  if (!asset && urlPath !== '/') return null;
  const file = asset ? join(rendererFolder, 'assets', asset) : join(rendererFolder, 'index.html');
  const bytes = await readFile(file).catch(() => null);
  return bytes && { bytes, type: mediaTypes[extname(file)] ?? 'application/octet-stream' };
}
