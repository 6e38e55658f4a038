// Spells text with substitutions in it as a TOML string, with the current names of keys and the new paths of sections.
import { assertShallow } from '../model/budget';
import { NotModelled } from '../model/failures';
import type { Target } from '../model/ini-config';
import { keyOf } from '../model/keys';
import {
  append,
  joinArguments,
  literalOf,
  parseReferenced,
  type Substitution,
  type Template,
} from '../model/substitutions';
import { joinApplying } from '../model/value-lines';
import type { OptionContext } from './context';

const BUILT_IN = /^(env|tty|posargs|glob|factor|\/)$/;
/** tox fills these in when it runs `install_command`. */
export const INSTALLER_PLACEHOLDER = /^\{(opts|packages)\}$/;

/** Whether a reference stays a reference in the TOML. */
type Keeps = (target: Target) => boolean;

export function substitutionKind({ args }: Substitution): string | undefined {
  return literalOf(args[0]);
}

/** Finds the target of a reference such as `{[base]deps}`. */
export function targetOf({ args }: Substitution, context: OptionContext): Target | undefined {
  const start = args.slice(0, 2).map((arg) => literalOf(arg) ?? '');
  return context.ini.targetOf(start[0]?.includes(']') ? start[0] : start.join(':'), context.readers[0].scope);
}

/** Inlines the references that `keeps` rejects, and turns the braces that tox would not expand into plain text. */
export function normalise(template: Template, context: OptionContext, keeps: Keeps, depth = 0): Template {
  assertShallow(depth);
  context.ini.budget.spend(template.length);
  const normal: Template = [];
  for (const part of template)
    for (const it of typeof part === 'string' ? [part] : normaliseOne(part, context, keeps, depth))
      append(normal, it);
  return normal;
}

function normaliseOne(part: Substitution, context: OptionContext, keeps: Keeps, depth: number): Template {
  const again = (inner: Template): Template => normalise(inner, context, keeps, depth + 1);
  const kind = substitutionKind(part) ?? '';
  const isSeparator = part.args.length === 2 && part.args.every(({ length }) => length === 0);
  if (BUILT_IN.test(kind) || isSeparator) return [{ args: part.args.map(again) }];
  const target = targetOf(part, context);
  if (target) {
    if (!('option' in target) || keeps(target)) return [part];
    const rows = context.rowsOf(target.option, 'text', [], 1);
    if (rows.some(({ condition }) => condition.length > 0))
      throw new NotModelled('a reference to conditional lines, inside a longer text');
    return again(parseReferenced(joinApplying(rows, () => true)));
  }
  const name = kind.replace(/^\[tox\]/, '');
  const key =
    keyOf('core', name) ??
    (context.readers[0].scope === 'env' && name === kind ? keyOf('env', name) : undefined);
  if (key) return [{ args: [[key.name]] }];
  // A reference to a missing key gives its default, as in `{[base]missing:default}`.
  const length = kind.startsWith('[') && !kind.includes(']') ? 2 : 1;
  const isReference = /^(\[(testenv:[^\]]+|[.:\w-]+)\])?[-\w]+$/.test(
    literalOf(joinArguments(part.args.slice(0, length))) ?? '',
  );
  if (isReference && part.args.length > length) return again(joinArguments(part.args.slice(length)));
  return ['{', ...again(joinArguments(part.args)), '}'];
}

/** Spells a reference for use inside a string, as `[shared.base]x`. Only a simple, shared string can be reached so. */
export function pathInText(target: Target, context: OptionContext): string | undefined {
  if ('env' in target) return `[env.${target.env}]${target.key.name}`;
  const { section, option } = target;
  const path = context.pathTo(target, 'text');
  const lines = context.ini.linesOf(option).filter(({ content }) => content !== '');
  const isPlain =
    lines.length === 1 &&
    lines.every(({ clauses, content }) => !clauses && !/^\{\[[^}]*\}$|\\/.test(content));
  return path && isPlain && path.length > 1 && section.envs.length === 0
    ? `[${path.slice(0, -1).join('.')}]${path.at(-1)}`
    : undefined;
}

export function spellText(template: Template, context: OptionContext): string {
  const keeps: Keeps = (target) => pathInText(target, context) !== undefined;
  return spellNormalised(normalise(template, context, keeps), context);
}

/** Spells a template that `normalise` has already processed. */
export function spellNormalised(template: Template, context: OptionContext, isArgument = false): string {
  return template
    .map((part) => {
      if (typeof part === 'string') return escape(part, isArgument || template.length > 1);
      const target = targetOf(part, context);
      if (target) return `{${pathInText(target, context)}}`;
      return `{${part.args.map((arg) => spellNormalised(arg, context, true)).join(':')}}`;
    })
    .join('');
}

/**
 * Every brace that could be paired gets a backslash. The newest tox leaves a pair that it does not know as it is, but
 * an older one drops the braces, or the whole key.
 */
function escape(text: string, hasNeighbours: boolean): string {
  if (!hasNeighbours && (INSTALLER_PLACEHOLDER.test(text) || !/\{[^]*\}|\[\]|\\[{}]/.test(text))) return text;
  return text.replace(/[{}]|\[\]/g, (mark) => (mark === '[]' ? '\\[\\]' : `\\${mark}`));
}
