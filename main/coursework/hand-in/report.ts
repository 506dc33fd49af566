// The Word report: a cover page, then each part's files, reasons and output.
import {
  AlignmentType,
  Document,
  Footer,
  HeadingLevel,
  Packer,
  PageNumber,
  Paragraph,
  TextRun,
  type Table,
} from 'docx';
import type { Change, CheckResult, PartResult } from '../../protocol/coursework';
import type { Assignment } from '../assignment/assignment';
import { otherPart } from '../assignment/format';
import type { HandedFile, Patch } from './changes';
import { code, colours, outputBlock, page, prose, run, styles, table, xmlSafe } from './report-parts';

export interface ReportContent {
  assignment: Assignment;
  studentName: string;
  date: Date;
  /** What the patches apply to. */
  original: string;
  check: CheckResult;
  files: HandedFile[];
  patches: Patch[];
  /** By `PART:path`. */
  reasons: Record<string, string>;
}

type Block = Paragraph | Table;

const roomForReason = 700;

const stateOf = ({ passed }: PartResult): TextRun =>
  run(passed ? 'Complete' : 'Not complete', { bold: true, color: passed ? colours.passed : colours.failed });

const heading = (text: string, level: 'HEADING_1' | 'HEADING_2'): Paragraph =>
  new Paragraph({ heading: HeadingLevel[level], children: [run(text)] });

function cover({ assignment, studentName, date, check, original, patches }: ReportContent): Block[] {
  const rows = check.parts.map((part) => [
    [run(part.id)],
    [run(part.title)],
    [stateOf(part)],
    [run(`${part.points} of ${part.maxPoints}`)],
  ]);
  const total = [
    [run('')],
    [run('Total', { bold: true })],
    [run('')],
    [run(`${check.points} of ${check.maxPoints}`, { bold: true })],
  ];
  const patchNote =
    patches.length > 0
      ? ` The zip has the changed files, and patches that apply in order to ${original}.`
      : '';
  return [
    new Paragraph({ heading: HeadingLevel.TITLE, children: [run(assignment.title)] }),
    new Paragraph({ children: [run(studentName, { size: 32 })] }),
    new Paragraph({
      spacing: { after: 720 },
      children: [run(date.toLocaleDateString('en-US', { dateStyle: 'long' }), { color: colours.muted })],
    }),
    table([0.1, 0.5, 0.22, 0.18], ['Part', 'Task', 'State', 'Points'], [...rows, total]),
    new Paragraph({
      spacing: { before: 240 },
      children: [
        run(
          `The states and all output in this report come from building the ${check.config} kernel and running it in IDE/161.${patchNote}`,
          {
            color: colours.muted,
            size: 20,
          },
        ),
      ],
    }),
  ];
}

function describeChanges({ status, changes }: HandedFile, own: Change[]): string {
  if (status === 'deleted') return 'Deleted';
  const lines = (key: 'added' | 'removed'): number => own.reduce((sum, change) => sum + change[key], 0);
  const size = (count: number): string => `${count} line${count === 1 ? '' : 's'}`;
  if (status === 'new')
    return own.length === changes.length
      ? `New file, ${size(lines('added'))}`
      : `${size(lines('added'))} of a new file`;
  return (['added', 'removed'] as const)
    .filter(lines)
    .map((key) => `${size(lines(key))} ${key}`)
    .join(', ');
}

function fileTable({ files, reasons }: ReportContent, part: string): Block[] {
  const rows = files.flatMap((file) => {
    const own = file.changes.filter((change) => change.part === part);
    if (own.length === 0) return [];
    const reason = (reasons[`${part}:${file.path}`] ?? '').split('\n').map((line) => run(line));
    return [
      [[code(file.path, 18), run(describeChanges(file, own), { color: colours.muted, size: 18 })], reason],
    ];
  });
  if (rows.length === 0) return [new Paragraph('No change belongs to this part alone.')];
  return [table([0.43, 0.57], ['File', 'Reason for the change'], rows, roomForReason)];
}

function partSection(content: ReportContent, result: PartResult, index: number): Block[] {
  const patch = content.patches.find(({ part }) => part === result.id);
  return [
    heading(`Part ${result.id}: ${result.title}`, 'HEADING_1'),
    new Paragraph({ keepNext: true, children: prose(content.assignment.parts[index].task) }),
    new Paragraph({ keepNext: true, children: [stateOf(result), run('. '), ...prose(result.reason)] }),
    heading(patch ? `Files (${patch.name})` : 'Files', 'HEADING_2'),
    ...fileTable(content, result.id),
    ...result.runs.flatMap(({ title, output }) => [
      heading(`Output: ${title}`, 'HEADING_2'),
      ...outputBlock(output),
    ]),
  ];
}

export function writeReport(content: ReportContent): Promise<Buffer> {
  const { studentName, assignment, check, patches } = content;
  const other = patches.find(({ part }) => part === otherPart);
  const properties = {
    page: {
      size: { width: page.width, height: page.height },
      margin: { top: page.margin, bottom: page.margin, left: page.margin, right: page.margin },
    },
  };
  const small = { color: colours.muted, size: 18 };
  const footer = new Paragraph({
    alignment: AlignmentType.RIGHT,
    children: [run(`${studentName}  ·  `, small), new TextRun({ children: [PageNumber.CURRENT], ...small })],
  });
  const body = [
    ...check.parts.flatMap((result, index) => partSection(content, result, index)),
    ...(other
      ? [heading(`Other changes (${other.name})`, 'HEADING_1'), ...fileTable(content, otherPart)]
      : []),
  ];
  return Packer.toBuffer(
    new Document({
      title: xmlSafe(assignment.title),
      creator: xmlSafe(studentName),
      lastModifiedBy: xmlSafe(studentName),
      styles,
      sections: [
        { properties, children: cover(content) },
        { properties, footers: { default: new Footer({ children: [footer] }) }, children: body },
      ],
    }),
  );
}
