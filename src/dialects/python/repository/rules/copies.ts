import { basename, dirname, join, posix } from 'node:path';
import { namesIn, statIfAny } from '../../../../files/read';
import type { MentionContext, MentionRule } from '../../../../survey/rule';
import { copied, destinationOf } from '../../../../survey/rules/copies';
import { PYPROJECT } from '../../file-names';
import { INI_FILES } from '../../tools';

/** A copy or a mount of the whole folder, as in `COPY . /app` and `-v .:/app`. */
const WHOLE_FOLDER = /\b(COPY|ADD|cp|rsync)\b.* \.\/? |(\.|\bPWD\}?|\(pwd\))"?\/?:\//;
const LEADING_VARIABLE = /^.*\$[^/]*(\/|$)/;

function hasConfig(folder: string): boolean {
  return namesIn(folder).some((name) => name === PYPROJECT || INI_FILES.includes(name));
}

/**
 * Whether the INI is copied into another project's folder. Its pyproject.toml would replace that project's own there.
 */
function landsOnOtherConfig(context: MentionContext): boolean {
  if (!copied.applies(context)) return false;
  const { source, folders, name } = context;
  const written = destinationOf(context);
  const destination = basename(written) === name ? posix.dirname(written) : written;
  const isInCheckout = !source.isDockerfile && !destination.startsWith('/') && !/^\$[^/]*$/.test(destination);
  // A script runs in its own folder or at the top of the checkout.
  return [dirname(source.file.path), source.top].some((base) => {
    const home = join(base, folders.replace(LEADING_VARIABLE, ''), '.');
    if (!statIfAny(join(home, name))) return false;
    if (isInCheckout) {
      const target = join(base, destination.replace(LEADING_VARIABLE, ''), '.');
      return target !== home && hasConfig(target);
    }
    const keepsFolder = `/${destination}/`.replace(/\/+$/, '/').endsWith(`/${folders}`);
    const bringsOwn =
      source.text.includes(PYPROJECT) || WHOLE_FOLDER.test(source.text) || /^\$/.test(destination);
    return home !== base && !keepsFolder && hasConfig(base) && bringsOwn;
  });
}

export const copiedOntoConfig: MentionRule = {
  rule: 'copied-onto-config',
  class: 'obstacle',
  reason: `the file is copied to another project's folder, where a ${PYPROJECT} would replace that project's own`,
  remedy: 'Hand the file to its tool with a flag, and do not copy it.',
  applies: landsOnOtherConfig,
};
