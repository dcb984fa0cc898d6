/** Scripts for shell completion. They hold every name, so pressing Tab does not start Node. */
import type { Command, Interfaces } from '@oclif/core';

type Flag = Command.Loadable['flags'][string];

interface Named {
  readonly name: string;
  readonly summary: string;
}

/** The words typed so far, such as `helium db`, and what may follow them. */
interface CommandNode {
  readonly path: string;
  readonly next: readonly Named[];
  readonly flags: readonly Flag[];
  readonly args: readonly Command.Arg.Cached[];
}

function commandNodesOf({ bin, commands, topics }: Interfaces.Config): CommandNode[] {
  const pathOf = (id: string) => `${bin} ${id.replaceAll(':', ' ')}`;
  const summaries = new Map([
    ...topics.map(({ name, description }) => [pathOf(name), description ?? ''] as const),
    ...commands.map(({ id, summary }) => [pathOf(id), summary ?? ''] as const),
  ]);
  const paths = [...summaries.keys()].sort();
  return [bin, ...paths].map((path) => {
    const command = commands.find(({ id }) => pathOf(id) === path);
    const next = paths
      .filter((other) => other.replace(/ \S+$/, '') === path)
      .map((other) => ({
        name: other.slice(path.length + 1),
        summary: summaries.get(other) ?? '',
      }));
    const flags = Object.values(command?.flags ?? {}).filter(({ hidden }) => !hidden);
    return { path, next, flags, args: Object.values(command?.args ?? {}) };
  });
}

const quoted = (text: string) => `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** Keeps to what bash 3.2 has, since macOS ships no later one. */
function bash(nodes: readonly CommandNode[]): string {
  const cases = nodes.flatMap(({ path, next, flags, args }) => {
    const words = next.length > 0 ? next.map(({ name }) => name) : (args[0]?.options ?? []);
    const names = [...flags.map(({ name }) => `--${name}`), '--help'];
    const values = flags.flatMap((flag) =>
      flag.type === 'option' && flag.options
        ? `    ${quoted(`${path}/--${flag.name}`)}) words=${quoted(flag.options.join(' '))} ;;`
        : [],
    );
    return [
      ...values,
      `    ${quoted(`${path}/`)}*) words=${quoted(words.join(' '))} flags=${quoted(names.join(' '))} ;;`,
    ];
  });
  return `_helium() {
  local typed=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} path=helium words= flags= word
  # bash makes three words of --flag=value.
  [[ $typed == = ]] && typed=
  [[ $before == = ]] && before=\${COMP_WORDS[COMP_CWORD-2]}
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case "$path $word" in
      ${nodes.map(({ path }) => quoted(path)).join('|')}) path="$path $word" ;;
      *) break ;;
    esac
  done
  case "$path/$before" in
${cases.join('\n')}
  esac
  [[ $typed == -* ]] && words=$flags
  COMPREPLY=($(compgen -W "$words" -- "$typed"))
}
complete -o default -F _helium helium`;
}

function zshFlag(flag: Flag): string {
  const summary = (flag.summary ?? flag.description ?? '').replace(/[[\]\\]/g, '\\$&');
  if (flag.type === 'boolean') return `--${flag.name}[${summary}]`;
  const value = String(flag.helpValue ?? 'value');
  const action = { DIR: '_files -/', FILE: '_files' }[value] ?? ' ';
  const offer = flag.options ? `(${flag.options.join(' ')})` : action;
  return `${flag.multiple ? '*' : ''}--${flag.name}=[${summary}]:${value.replaceAll(':', '\\:')}:${offer}`;
}

function zsh(nodes: readonly CommandNode[]): string {
  const cases = nodes.map(({ path, next, flags, args }) => {
    if (next.length > 0) {
      const names = next.map(({ name, summary }) => quoted(`${name}:${summary}`));
      return `    ${quoted(path)}) names=(${names.join(' ')}); _describe command names ;;`;
    }
    const specs = [
      ...flags.map(zshFlag),
      '--help[Describe the command.]',
      ...args.map(
        ({ name, options }) => `:${name}:${options ? `(${options.join(' ')})` : '_files'}`,
      ),
    ];
    return `    ${quoted(path)}) _arguments ${specs.map(quoted).join(' ')} ;;`;
  });
  return `#compdef helium
_helium() {
  local typed=helium
  local -a names
  while (( CURRENT > 2 )); do
    case "$typed $words[2]" in
      ${nodes.map(({ path }) => quoted(path)).join('|')}) typed="$typed $words[2]" ;;
      *) break ;;
    esac
    shift words
    (( CURRENT-- ))
  done
  case $typed in
${cases.join('\n')}
  esac
}
# Saved as _helium in a folder of $fpath, this file is itself called to complete.
if [[ $funcstack[1] == _helium ]]; then _helium; else compdef _helium helium; fi`;
}

const writers = { bash, zsh };

export type Shell = keyof typeof writers;

export const shells = Object.keys(writers) as Shell[];

export function completionScript(shell: Shell, config: Interfaces.Config): string {
  return writers[shell](commandNodesOf(config));
}
