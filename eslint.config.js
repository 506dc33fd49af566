import { builtinModules } from 'node:module';
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const folders = (...names) => `^(\\.\\./)+(${names.join('|')})(/|$)`;
const nodeModules = `^(node:|(${builtinModules.join('|')})$)`;
const forbid = (files, patterns, ignores = []) => ({
  files,
  ignores,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default typescript.config(
  { ignores: ['out', 'dist', '.cache'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/no-invalid-void-type': 'off',
    },
  },
  {
    files: ['{emulator,toolchain,main,renderer,bench}/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  {
    files: ['emulator/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document', 'setTimeout'] },
  },
  forbid(
    ['emulator/**'],
    [
      { regex: '^[^.]', message: 'The emulator imports no package and nothing from Node.' },
      { regex: folders('toolchain', 'main', 'renderer'), message: 'The emulator stands alone.' },
    ],
  ),
  forbid(
    ['toolchain/**'],
    [
      {
        regex: `${folders('emulator', 'main', 'renderer')}|^electron$`,
        message: 'The toolchain needs only Node.',
      },
    ],
  ),
  forbid(
    ['main/**'],
    [
      { regex: folders('renderer'), message: 'The workbench does not know the window.' },
      { regex: '^electron$', message: 'Only main/electron may use Electron.' },
    ],
    ['main/electron/**'],
  ),
  forbid(
    ['renderer/**'],
    [
      {
        regex: `${nodeModules}|^electron$|${folders('emulator', 'toolchain')}|^(\\.\\./)+main/(?!protocol(/|$))`,
        message: 'The window reaches the workbench only through the protocol.',
      },
      { regex: folders('main/protocol'), allowTypeImports: true, message: 'Import only types from here.' },
    ],
  ),
);
