// The window's page comes from a scheme of our own, which gives it an origin and a CSP header as file: would not.
import { protocol, session } from 'electron';
import { contentSecurityPolicy, readWindowFile } from '../workbench/window-files';

const scheme = 'ide161';
export const pageUrl = `${scheme}://window/`;

const allowedPermissions = new Set(['clipboard-read', 'clipboard-sanitized-write']);

/** Electron takes this only before the app is ready. */
export function declareScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme, privileges: { standard: true, secure: true } }]);
}

export function servePage(): void {
  protocol.handle(scheme, async (request) => {
    const file = await readWindowFile(new URL(request.url).pathname);
    if (!file) return new Response(null, { status: 404 });
    const headers = { 'Content-Type': file.type, 'Content-Security-Policy': contentSecurityPolicy() };
    return new Response(new Uint8Array(file.bytes), { headers });
  });
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_page, permission, answer) =>
    answer(allowedPermissions.has(permission)),
  );
  defaultSession.setPermissionCheckHandler((_page, permission) => allowedPermissions.has(permission));
}
