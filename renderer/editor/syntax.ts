// The languages of an OS/161 tree.
import { cpp } from '@codemirror/lang-cpp';
import { StreamLanguage } from '@codemirror/language';
import { shell } from '@codemirror/legacy-modes/mode/shell';
import { simpleMode } from '@codemirror/legacy-modes/mode/simple-mode';
import type { Extension } from '@codemirror/state';
import { cTyping } from './c-typing';

const quoted = { regex: /"(?:[^\\"]|\\.)*"?/, token: 'string' };
const number = { regex: /(?:0x[\da-f]+|\d+[fb]?)\b/i, token: 'number' };
const hashComment = { regex: /#.*/, token: 'comment' };
const word = { regex: /[\w.]+/, token: null };

const assembly = simpleMode({
  start: [
    { regex: /\/\*/, token: 'comment', next: 'comment' },
    { regex: /(\s*#\s*include\s*)(<[^>]*>)/, sol: true, token: ['macroName', 'string'] },
    {
      regex: /\s*#\s*(?:include|define|undef|ifn?def|if|elif|else|endif|error)\b/,
      sol: true,
      token: 'macroName',
    },
    { regex: /\/\/.*/, token: 'comment' },
    { regex: /\s*[\w.$]+:/, sol: true, token: 'labelName' },
    { regex: /\s*\.\w+/, sol: true, token: 'macroName' },
    { regex: /\s*[a-z][a-z\d.]*\b/, sol: true, token: 'keyword' },
    { regex: /\$\w+|(?:zero|z0|AT|v[01]|a[0-3]|t\d|s[0-8]|k[01]|gp|sp|fp|ra|c0_\w+)\b/, token: 'typeName' },
    { regex: /[A-Z][A-Z\d_]+\b/, token: 'atom' },
    hashComment,
    quoted,
    number,
    word,
  ],
  comment: [
    { regex: /.*?\*\//, token: 'comment', next: 'start' },
    { regex: /.*/, token: 'comment' },
  ],
  languageData: { name: 'assembly', commentTokens: { block: { open: '/*', close: '*/' } } },
});

const makefile = simpleMode({
  start: [
    hashComment,
    { regex: /(?:\.\s*[a-z]+|-?include|ifn?eq|ifn?def|else|endif|export)\b/, sol: true, token: 'keyword' },
    { regex: /[\w.]+(?=\s*[:+?!]?=)/, sol: true, token: 'typeName' },
    { regex: /[^\s:=#$][^:=#$]*(?=:(?!=))/, sol: true, token: 'labelName' },
    { regex: /\$(?:\([^()]*\)|\{[^{}]*\}|[@<^*?])/, token: 'macroName' },
    quoted,
    word,
  ],
  languageData: { name: 'makefile', commentTokens: { line: '#' } },
});

const configuration = simpleMode({
  start: [
    hashComment,
    { regex: /\s*[a-z]+\b/, sol: true, token: 'keyword' },
    { regex: /\w+(?==)/, token: 'typeName' },
    number,
    { regex: /[\w./-]+/, token: null },
  ],
  languageData: { name: 'configuration', commentTokens: { line: '#' } },
});

export interface Language {
  name: string;
  extension: Extension;
}

const languages: (Language & { pattern: RegExp })[] = [
  { name: 'C', pattern: /\.[ch]$/i, extension: [cpp(), cTyping] },
  { name: 'MIPS assembly', pattern: /\.s$/i, extension: StreamLanguage.define(assembly) },
  {
    name: 'Makefile',
    pattern: /(^|\/)(gnu)?makefile[^/]*$|\.mk$/i,
    extension: StreamLanguage.define(makefile),
  },
  { name: 'Shell', pattern: /\.sh$|(^|\/)(config|configure)$/, extension: StreamLanguage.define(shell) },
  {
    name: 'Configuration',
    pattern: /\.conf$|(^|\/)conf\/(conf\.\w+|[A-Z][^/.]*)$/,
    extension: StreamLanguage.define(configuration),
  },
];

export function languageOf(path: string): Language {
  return languages.find(({ pattern }) => pattern.test(path)) ?? { name: 'Plain text', extension: [] };
}
