import { basename, dirname, join, resolve } from 'node:path';
import { memoize } from '../memoize';
import { readTextIfAny, statIfAny } from './read';

const TEMPLATE_NAME = /\{\{|\{%|\[\[.*\]\]|cookiecutter\.\w/;
const COPIER_FILES = ['copier.yml', 'copier.yaml'];
const SUBDIRECTORY = /^_subdirectory:[ \t]*["']?([^"'\r\n#]*)/m;

/**
 * A function that gives the top folder of the project template (cookiecutter, Copier) that holds a folder, if one
 * does. It looks no higher than `top`.
 */
export function templateFinder(top: string): (folder: string) => string | undefined {
  const copierFolderOf = memoize((folder: string): string | undefined => {
    const settings = COPIER_FILES.map((name) => readTextIfAny(join(folder, name))).find(Boolean);
    if (settings === undefined)
      return folder === top || folder === dirname(folder) ? undefined : copierFolderOf(dirname(folder));
    const subdirectory = SUBDIRECTORY.exec(settings)?.[1]?.trim() ?? '';
    // The rest of the path depends on an answer, so each folder there may be the template.
    const [fixed = '', variable] = subdirectory.split(/\{[{%]/);
    return variable !== undefined && !fixed.includes('/')
      ? join(folder, '*')
      : resolve(folder, variable === undefined ? fixed : dirname(`${fixed}x`));
  });
  const isTemplate = (folder: string): boolean =>
    TEMPLATE_NAME.test(basename(folder)) ||
    [folder, join(dirname(folder), '*')].includes(copierFolderOf(folder) ?? '') ||
    // cookiecutter runs its hooks in the project that it has made.
    (basename(folder) === 'hooks' && statIfAny(join(dirname(folder), 'cookiecutter.json')) !== undefined);
  const templateOf = memoize((folder: string): string | undefined => {
    const outer = folder === top || folder === dirname(folder) ? undefined : templateOf(dirname(folder));
    return outer ?? (isTemplate(folder) ? folder : undefined);
  });
  return templateOf;
}
