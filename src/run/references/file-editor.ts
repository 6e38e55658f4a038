import { basename, relative } from 'node:path';
import { isRefusal } from '../../diagnostics/diagnostic';
import { Source } from '../../diagnostics/source';
import type { Dialect } from '../../dialects/dialect';
import { iniPathOf, isTomlPath, tomlPathOf } from '../../files/names';
import { readIniBytes } from '../../files/read';
import { decodeIni } from '../../ini/decode';
import type { Reference } from '../report';
import type { Task } from '../task';
import { targetOf, type Mention, type Repository } from './mentions';
import { isChangelog } from './text-file';

const LONGEST_QUOTE = 400;

export interface Edit {
  references: Omit<Reference, 'file'>[];
  /** The text with every mention renamed that may be. */
  text: string;
}

/** Decides which of a file's mentions of migrated files are renamed. */
export function planEdit(
  file: { path: string; text: string; mentions: Mention[] },
  repository: Repository,
  task: Task,
  dialect: Dialect,
): Edit {
  const { path, text } = file;
  const reasons = new Map<Mention, string | undefined>();
  const fileName = basename(path);
  for (const mention of file.mentions) {
    const target = targetOf(mention, path, repository);
    if (target === 'other') continue;
    let reason = dialect.reasonToKeepMention(fileName, mention.name);
    if (isChangelog(relative(repository.root, path))) reason = 'a changelog tells of the past';
    else if (dialect.isConfigName(fileName)) reason = 'an INI is never changed';
    else if (target === 'unknown') reason ??= `it may mean another ${mention.name}`;
    reasons.set(mention, reason);
  }
  const renamed = (): string =>
    rename(
      text,
      [...reasons].filter(([, reason]) => !reason).map(([mention]) => mention),
    );

  const source = new Source(text, 'ini', /\r\n?|\n/g);
  const isStillProved = proverOf(path, task, dialect);
  const keepUnless = (mayChange: (mention: Mention) => boolean): void => {
    if (renamed() === text || !isStillProved || isStillProved(renamed())) return;
    for (const [mention, reason] of reasons) {
      if (!reason && !mayChange(mention))
        reasons.set(mention, 'it is in a value, which must stay as its INI has it');
    }
  };
  keepUnless(({ offset }) => text.slice(text.lastIndexOf('\n', offset) + 1, offset).includes('#'));
  keepUnless(() => false);

  const references = [...reasons].map(([{ offset, name }, reason]): Edit['references'][number] => {
    const { line = 0, column = 0, sourceLine = '' } = source.placeAt(offset);
    const place = { line, column, sourceLine: sourceLine.slice(0, LONGEST_QUOTE), name };
    return reason ? { ...place, status: 'kept', reason } : { ...place, status: 'found' };
  });
  return { references, text: renamed() };
}

function rename(text: string, mentions: Mention[]): string {
  let renamed = '';
  let copied = 0;
  for (const { offset, name } of mentions) {
    renamed += text.slice(copied, offset) + tomlPathOf(name);
    copied = offset + name.length;
  }
  return renamed + text.slice(copied);
}

/** A TOML that has an INI is written only as a text that is proved against it. */
function proverOf(path: string, task: Task, dialect: Dialect): ((toml: string) => boolean) | undefined {
  const ini = isTomlPath(path) ? iniPathOf(path) : undefined;
  if (ini === undefined) return undefined;
  return (toml) => {
    try {
      const iniText = decodeIni(readIniBytes(ini), task.encoding);
      return dialect.verify(iniText, toml, task.exact).proof?.differences.length === 0;
    } catch (thrown) {
      if (isRefusal(thrown)) return false;
      throw thrown;
    }
  };
}
