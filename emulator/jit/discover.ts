// Chooses what to translate: the blocks that a hot address leads to within its page, without following calls.
import { pageBytes, pageMask } from '../cpu/architecture';
import { decode } from '../cpu/instructions';
import { branchTarget, field, linkRegister, type Branch, type Emitter } from '../cpu/instructions/define';
import { maxBlocks } from './conventions';

export const pageWords = pageBytes / 4;

/** A slice that ends inside a block leaves all of that block to the dispatcher, so blocks are kept short. */
const longestBlock = 24;

/** A page of code at one virtual address. Instructions are named by their index in it. */
export interface CodePage {
  address: number;
  words: Int32Array;
  hasBreakpoint(index: number): boolean;
  hasEntry(index: number): boolean;
}

/** Instructions that run in a row. If there is a branch, it is the last but one. */
export interface Block {
  start: number;
  length: number;
}

export const addressOf = (page: { address: number }, index: number): number => (page.address + index * 4) | 0;

/** Undefined if the address is in another page. */
export function indexOf(page: { address: number }, address: number): number | undefined {
  return (address & pageMask) === page.address ? (address & ~pageMask) >> 2 : undefined;
}

/** `b` is written as a comparison of zero with itself. */
export function isConditional(branch: Branch, word: number): boolean {
  return branch.condition !== undefined && word >>> 16 !== 0x1000;
}

/** For an instruction that is no branch. */
export function translationOf(page: CodePage, index: number): ((emitter: Emitter) => void) | undefined {
  const word = page.words[index];
  const { translate, translateCp0, privileged } = decode(word);
  // Only at a kernel address is the mode certain.
  if (privileged && page.address >= 0) return undefined;
  return translate ?? (field.select(word) === 0 ? translateCp0?.get(field.rd(word)) : undefined);
}

function isPlain(page: CodePage, index: number): boolean {
  return index < pageWords && !page.hasBreakpoint(index) && translationOf(page, index) !== undefined;
}

/** 1 for a plain instruction, 2 for a branch with its delay slot, and 0 for what no region can do. */
function translatableLength(page: CodePage, index: number): number {
  if (isPlain(page, index)) return 1;
  if (index >= pageWords || page.hasBreakpoint(index)) return 0;
  const word = page.words[index];
  const { branch } = decode(word);
  if (!branch || !isPlain(page, index + 1)) return 0;
  // When its delay slot declines, the branch is repeated, and must then decide the same.
  const changesItsOperand =
    branch.link && branch.target !== 'absolute' && linkRegister(branch, word) === field.rs(word);
  return changesItsOperand ? 0 : 2;
}

/** Where control may go in this page after a branch, or after an instruction that no region can do. */
function successors(page: CodePage, index: number): number[] {
  const word = page.words[index];
  const { name, branch } = decode(word);
  if (!branch) return name === 'illegal' || name === 'break' ? [] : [index + 1];
  const next = branch.link || isConditional(branch, word) ? [index + 2] : [];
  if (branch.link || branch.target === 'register') return next;
  const target = indexOf(page, branchTarget(branch.target, word, addressOf(page, index + 1)));
  return target === undefined ? next : [...next, target];
}

function findStarts(page: CodePage, entry: number): Set<number> {
  const starts = new Set<number>();
  const seen = new Set<number>();
  const waiting = [entry];
  for (let next = 0; next < waiting.length && starts.size < maxBlocks; next++) {
    const start = waiting[next];
    if (start >= pageWords || seen.has(start) || page.hasEntry(start)) continue;
    seen.add(start);
    if (translatableLength(page, start) > 0) starts.add(start);
    let index = start;
    while (index < start + longestBlock && isPlain(page, index) && !page.hasEntry(index)) index++;
    if (index >= pageWords || page.hasEntry(index)) continue;
    waiting.push(...(isPlain(page, index) ? [index] : successors(page, index)));
  }
  return starts;
}

/** In the order of their addresses. None if the instruction at `entry` cannot be translated. */
export function discoverBlocks(page: CodePage, entry: number): Block[] {
  if (translatableLength(page, entry) === 0) return [];
  const starts = findStarts(page, entry);
  return [...starts]
    .sort((a, b) => a - b)
    .map((start) => {
      let index = start;
      for (let length = 1; length === 1; index += length) {
        if (index > start && index < pageWords && (starts.has(index) || page.hasEntry(index))) break;
        length = translatableLength(page, index);
      }
      return { start, length: index - start };
    });
}
