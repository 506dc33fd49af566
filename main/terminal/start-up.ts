// What each kind of shell runs after the user's own start-up files. It puts our commands first on the PATH
// again, and takes over two scripts of the tree, which may be absent, lack their execute bit, have CRLF or want gcc.

const scripts = ['config', 'configure'];
const forEachScript = (line: (name: string, ours: string) => string, separator: string): string =>
  scripts.map((name) => line(name, `ide161 shell-command ${name}`)).join(separator);

const pathFirst = 'export PATH="$IDE161_COMMANDS:$PATH"';
// A function is found before the file of the same name.
const functions = forEachScript((name, ours) => `function ./${name} { ${ours} "$@"; }`, '\n');

export const bashStart = `if [ -n "$IDE161_LOGIN" ]; then
  [ -r /etc/profile ] && . /etc/profile
  for ide161_file in ~/.bash_profile ~/.bash_login ~/.profile; do
    if [ -r "$ide161_file" ]; then . "$ide161_file"; break; fi
  done
  unset IDE161_LOGIN ide161_file
elif [ -r ~/.bashrc ]; then
  . ~/.bashrc
fi
command -v cygpath >/dev/null && IDE161_COMMANDS=$(cygpath -u "$IDE161_COMMANDS")
${pathFirst}
${functions}
`;

// zsh reads the user's other files by itself once ZDOTDIR is back. The hook runs after the last of them.
export const zshStart = `if [[ -n $IDE161_ZDOTDIR ]]; then ZDOTDIR=$IDE161_ZDOTDIR; else unset ZDOTDIR; fi
unset IDE161_ZDOTDIR
[[ -r \${ZDOTDIR:-$HOME}/.zshenv ]] && source "\${ZDOTDIR:-$HOME}/.zshenv"
ide161_start() {
precmd_functions=(\${precmd_functions:#ide161_start})
${pathFirst}
${functions}
}
precmd_functions+=(ide161_start)
`;

export const posixStart = `[ -r "$IDE161_ENV" ] && [ "$IDE161_ENV" != "$ENV" ] && . "$IDE161_ENV"
${pathFirst}
${forEachScript((name, ours) => `alias ./${name}='${ours}'`, '\n')}
`;

export const fishStart = `set -gx PATH $IDE161_COMMANDS $PATH; ${forEachScript((name, ours) => `abbr -g -a ./${name} ${ours}`, '; ')}`;

// Given as a command, because the default execution policy runs no script file. It holds no double quote.
export const powerShellStart = [
  '$env:PATH = $env:IDE161_COMMANDS + [IO.Path]::PathSeparator + $env:PATH;',
  '$ExecutionContext.InvokeCommand.PreCommandLookupAction = { param($name, $lookup)',
  '$env:IDE161_FOLDER = $PWD.ProviderPath;',
  forEachScript(
    (name, ours) =>
      `if ($name -match '^\\.[\\\\/]${name}$') { $lookup.CommandScriptBlock = { ${ours} @args } }`,
    ' ',
  ),
  '}',
].join(' ');

export const cmdStart = forEachScript((name, ours) => `doskey ./${name}=${ours} $*`, '&');
