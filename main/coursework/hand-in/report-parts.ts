// The paragraphs and tables that the Word report is made of.
import {
  BorderStyle,
  Paragraph,
  ShadingType,
  Table,
  TableCell,
  TableLayoutType,
  TableRow,
  TextRun,
  WidthType,
  type IRunOptions,
  type IStylesOptions,
} from 'docx';

/** In twentieths of a point: US Letter less its margins, which also fits on A4. */
export const page = { width: 12_240, height: 15_840, margin: 1440, textWidth: 9360 };
export const colours = { accent: '1F3864', passed: '136C34', failed: 'BD1F2D', muted: '565F70' };
const codeFont = 'Courier New';
const maxOutputLines = 80;
const maxOutputColumns = 400;

export const styles: IStylesOptions = {
  default: {
    document: { run: { font: 'Calibri', size: 22 }, paragraph: { spacing: { after: 120 } } },
    title: {
      run: { size: 48, bold: true, color: colours.accent },
      paragraph: { spacing: { before: 1800, after: 240 } },
    },
    heading1: {
      run: { size: 30, bold: true, color: colours.accent },
      paragraph: { spacing: { before: 400, after: 120 }, keepNext: true },
    },
    heading2: {
      run: { size: 23, bold: true, color: colours.accent },
      paragraph: { spacing: { before: 240, after: 80 }, keepNext: true },
    },
  },
  paragraphStyles: [
    { id: 'Output', name: 'Output', run: { font: codeFont, size: 17 }, paragraph: { spacing: { after: 0 } } },
    { id: 'Cell', name: 'Cell', run: { size: 20 }, paragraph: { spacing: { after: 0 } } },
  ],
};

/** Word refuses a file that holds a control character or half of a surrogate pair. */
export const xmlSafe = (text: string): string =>
  text.replaceAll('\t', '    ').replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');

export const run = (text: string, style: Omit<IRunOptions, 'text'> = {}): TextRun =>
  new TextRun({ text: xmlSafe(text), ...style });

export const code = (text: string, size = 19): TextRun => run(text, { font: codeFont, size });

/** Text in which backquotes mark code. */
export const prose = (text: string): TextRun[] =>
  text
    .replaceAll('\n', ' ')
    .split('`')
    .map((piece, index) => (index % 2 === 1 ? code(piece) : run(piece)));

export function outputBlock(output: string): Paragraph[] {
  const lines = (output || '(nothing was printed)').split('\n');
  const more = lines.length - maxOutputLines;
  const shown = more > 0 ? [...lines.slice(0, maxOutputLines), `(${more} more lines)`] : lines;
  return shown.map(
    (line, index) =>
      new Paragraph({
        style: 'Output',
        keepNext: index < shown.length - 1 && shown.length <= 20,
        shading: { type: ShadingType.CLEAR, fill: 'F2F4F7' },
        children: [run(line.length > maxOutputColumns ? `${line.slice(0, maxOutputColumns)}…` : line)],
      }),
  );
}

/** A cell is its paragraphs, one run each. `shares` divide the width of the page. */
export function table(shares: number[], headings: string[], rows: TextRun[][][], minHeight = 0): Table {
  const widths = shares.map((share) => Math.round(share * page.textWidth));
  const line = { style: BorderStyle.SINGLE, size: 4, color: 'B9C0CC' };
  const row = (cells: TextRun[][], isHeading: boolean): TableRow =>
    new TableRow({
      tableHeader: isHeading || undefined,
      cantSplit: true,
      height: isHeading || minHeight === 0 ? undefined : { value: minHeight, rule: 'atLeast' },
      children: cells.map(
        (runs, index) =>
          new TableCell({
            width: { size: widths[index], type: WidthType.DXA },
            shading: isHeading ? { type: ShadingType.CLEAR, fill: 'E4E9F2' } : undefined,
            children: runs.map(
              (text) => new Paragraph({ style: 'Cell', keepNext: isHeading, children: [text] }),
            ),
          }),
      ),
    });
  return new Table({
    width: { size: page.textWidth, type: WidthType.DXA },
    columnWidths: widths,
    layout: TableLayoutType.FIXED,
    margins: { top: 60, bottom: 60, left: 100, right: 100 },
    borders: {
      top: line,
      bottom: line,
      left: line,
      right: line,
      insideHorizontal: line,
      insideVertical: line,
    },
    rows: [
      row(
        headings.map((heading) => [run(heading, { bold: true })]),
        true,
      ),
      ...rows.map((cells) => row(cells, false)),
    ],
  });
}
