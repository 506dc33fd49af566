// The allow-lists for flags from a tree's Makefiles. No flag that passes can run or write anything.
import { quote, warningAt } from '../diagnostics/diagnostic';
import type { Variables } from '../make/variables';
import { isInsideTree, resolveIn } from '../tree/paths';
import type { CompileSettings, LinkSettings } from './types';

const anyOf = (...patterns: string[]): RegExp => new RegExp(`^(${patterns.join('|')})$`, 's');

const passedToCompiler = anyOf(
  '-O[0-3sg]?',
  '-[DU][A-Za-z_][^\\n\\0]*',
  '-W(?!error|fatal)[\\w+=-]*',
  '-std=(c|gnu)(89|90|99|11|17)',
  '-ansi|-pedantic|-w',
  '-f(no-)?(builtin(-\\w+)?|common|inline(-functions)?|omit-frame-pointer|(un)?signed-char|short-enums)',
  '-f(no-)?(unroll-loops|optimize-sibling-calls|gnu89-inline|ms-extensions|asm|jump-tables|freestanding)',
);

/** The toolchain settles these itself: the target, debug information, and what is an error. */
const settledByToolchain = anyOf(
  '-[cG]\\d*|-g(gdb|dwarf-?|stabs\\+?)?\\d?|-pipe|-EB|-M[MDP]*|-static|-nostd(inc|lib)|-nostartfiles|-nodefaultlibs',
  '-W(error(=.*|-.*)?|fatal-errors)|-pedantic-errors',
  '-m(no-abicalls|ips1|soft-float|abi=32|no-gpopt|(arch|cpu|tune)=(r[23]000|mips1))',
  '-f(no-pi[ce]|no-PI[CE]|fixed-(23|s7)|no-stack-protector|(no-)?strict-aliasing|wrapv|diagnostics-.*|message-.*)',
  '-fno-(delete-null-pointer-checks|rtti|exceptions)',
);

const passedToLinker = anyOf(
  '-T(text|data|bss)=(0x)?[\\da-fA-F]+',
  '--(entry|wrap|undefined)=\\w+',
  '--defsym=\\w+=\\w+',
  '--allow-multiple-definition',
);

/** Flags whose value may be the next word, and how to write the two as one. */
const valued: Record<string, string> = {
  ...Object.fromEntries(['-I', '-D', '-U', '-G', '-L', '-l', '-o', '-iquote'].map((flag) => [flag, flag])),
  ...Object.fromEntries(
    ['-Ttext', '-Tdata', '-Tbss', '--defsym', '--wrap'].map((flag) => [flag, `${flag}=`]),
  ),
  '-isystem': '-I',
  '-include': '-include=',
  '-T': '--script=',
  '-e': '--entry=',
  '-u': '--undefined=',
};

function joinValues(words: string[]): string[] {
  const joined: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    joined.push(Object.hasOwn(valued, word) ? valued[word] + (words[++index] ?? '') : word);
  }
  return joined;
}

function leaveOut(make: Variables, word: string, why: string): void {
  const place = make.placeOf('CFLAGS', word.replace(/^--?\w+=/, ''));
  make.diagnostics.push(warningAt(place, `${quote(word)} is left out, because ${why}.`, 'makefile'));
}

const notAllowed = 'it is not among the flags that the build passes on';

/** `words` are the compiler's arguments. Its input and output are ignored. */
export function compileSettings(make: Variables, words: string[]): CompileSettings {
  const settings: CompileSettings = { flags: [], quoteFolders: [], includeFolders: [], forcedIncludes: [] };
  const lists = {
    '-I': settings.includeFolders,
    '-iquote': settings.quoteFolders,
    '-include=': settings.forcedIncludes,
  };
  for (const word of joinValues(words)) {
    const [prefix, list] = Object.entries(lists).find(([start]) => word.startsWith(start)) ?? [];
    if (prefix && list) {
      const path = resolveIn(make.folder, word.slice(prefix.length));
      if (isInsideTree(path)) list.push(path);
      else leaveOut(make, word, 'it lies outside the tree');
    } else if (settledByToolchain.test(word) || /^-o|^[^-@].*\.[csS]$/.test(word)) continue;
    else if (passedToCompiler.test(word)) settings.flags.push(word);
    else leaveOut(make, word, notAllowed);
  }
  return settings;
}

/** `words` are the arguments of the linker, or of the compiler when it links. */
export function linkSettings(make: Variables, words: string[]): LinkSettings {
  const settings: LinkSettings = { flags: [], libraries: [], objects: [] };
  for (const word of joinValues(
    words.flatMap((each) => (each.startsWith('-Wl,') ? each.split(',').slice(1) : each)),
  )) {
    const script = /^(?:--script=|-T(?!(?:text|data|bss)=))(.+)/.exec(word)?.[1];
    if (script) settings.script = resolveIn(make.folder, script);
    else if (word.startsWith('-l')) settings.libraries.push(`lib${word.slice(2)}.a`);
    else if (/^[^-@].*\.a$/.test(word)) settings.libraries.push(resolveIn(make.folder, word));
    else if (/^[^-@].*\.o$/.test(word)) settings.objects.push(resolveIn(make.folder, word));
    else if (passedToLinker.test(word)) settings.flags.push(word);
    else if (!/^-[oLI]/.test(word) && !settledByToolchain.test(word) && !passedToCompiler.test(word)) {
      leaveOut(make, word, notAllowed);
    }
  }
  return settings;
}
