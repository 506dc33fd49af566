import { expect, test } from 'vitest';
import { listSourceFiles } from '../../../main/project/source-files';
import { scratchFolder, writeFiles } from '../../support/folders';

test('what Finder, Explorer, Word and Visual Studio leave is no source', () => {
  const litter = ['.DS_Store', 'kern/._main.c', 'Thumbs.db', 'kern/desktop.ini', '~$report.docx', '.vs/x.db'];
  const files = ['kern/main.c', 'kern/_exit.c', ...litter].map((path) => [path, '']);
  const root = writeFiles(scratchFolder(), Object.fromEntries(files));
  expect(listSourceFiles(root)).toEqual(['kern/_exit.c', 'kern/main.c']);
});
