import { unzipSync } from 'fflate';
import type { Target } from './target';

/** A link in a zip comes out as a file that holds its target's name, which the build follows. */
export function unpackZip(bytes: Buffer, target: Target): void {
  // A first pass holds every size against the limits. No entry is then unpacked past the size it states.
  unzipSync(bytes, {
    filter: ({ name, size, originalSize }) => {
      target.admit(name, Math.max(size, originalSize));
      return false;
    },
  });
  for (const [name, content] of Object.entries(unzipSync(bytes))) {
    if (/[/\\]$/.test(name)) target.addFolder(name);
    else target.addFile(name, content, content[0] === 0x23 && content[1] === 0x21);
  }
}
