// The framing of gdb's remote protocol: `$data#checksum`, acknowledgements, and Ctrl-C. Text here is Latin-1.

export const maxPacketLength = 0x4000;

export type Incoming =
  | { kind: 'packet'; data: string }
  /** A packet with a wrong checksum, or one that is too long. */
  | { kind: 'damaged' }
  | { kind: 'resend' }
  | { kind: 'interrupt' };

const checksumOf = (data: string): string =>
  (Buffer.from(data, 'latin1').reduce((sum, byte) => sum + byte, 0) & 255).toString(16).padStart(2, '0');

export function frame(text: string): string {
  const data = text.replace(/[$#}*]/g, (special) => `}${String.fromCharCode(special.charCodeAt(0) ^ 0x20)}`);
  return `$${data}#${checksumOf(data)}`;
}

/** Takes the stream in pieces of any size. What it cannot use it passes over, up to the next `$`. */
export class PacketReader {
  private data: string | undefined;
  private checksum: string | undefined;

  read(text: string): Incoming[] {
    const found: Incoming[] = [];
    for (const character of text) {
      if (character === '$') {
        [this.data, this.checksum] = ['', undefined];
      } else if (this.data === undefined) {
        if (character === '\x03') found.push({ kind: 'interrupt' });
        if (character === '-') found.push({ kind: 'resend' });
      } else if (this.checksum === undefined) {
        if (character === '#') this.checksum = '';
        else if (this.data.length <= maxPacketLength) this.data += character;
      } else if ((this.checksum += character).length === 2) {
        const { data } = this;
        const isWhole = data.length <= maxPacketLength && this.checksum.toLowerCase() === checksumOf(data);
        found.push(isWhole ? { kind: 'packet', data } : { kind: 'damaged' });
        this.data = undefined;
      }
    }
    return found;
  }
}
