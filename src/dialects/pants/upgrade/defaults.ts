// Where a default has changed what is built or run, the upgrade writes the old one down, or names the change.
import { type Place, warning } from '../../../diagnostics/diagnostic';
import { optionsOf } from '../../../ini/tree';
import { DEFAULT } from '../resolve/config';
import { compareReleases, resolvesWithIvy } from '../target/targets';
import type { UpgradedFile } from './context';
import { IniEditor } from './editor';
import type { ChangedDefault } from './records';

/**
 * The settings that only Ivy reads when it resolves. Pants still uses Ivy's other settings, to publish and to start
 * Ivy.
 */
const IVY_SETTINGS = /^(ivy (ivy_settings|https?_proxy)|resolve\.ivy \w+|resolver resolver)$/;

/** Writes the old defaults into the main file. Call this once the options have their new names. */
export function keepOldDefaults(file: UpgradedFile, isLoaded: (section: string) => boolean): void {
  const { editor, diagnostics, from, to, catalogue, records, usage } = file;
  for (const changed of records.changedDefaults) {
    const [section = '', name = ''] = changed.option.split(' ');
    const old = from === undefined ? undefined : defaultIn(from, changed);
    const isUsed = usage.symbols.some((symbol) => new RegExp(changed.usedBy).test(symbol));
    if (old === undefined || old === defaultIn(to, changed) || !isUsed) continue;
    const isSet = editor.find(section, name) ?? editor.find(DEFAULT, name);
    if (isSet || !catalogue.find(section, name) || !isLoaded(section)) continue;
    if (changed.byHand) {
      const message = `the default of [${section}] ${name} is no longer ${old}, which changes ${changed.effect}`;
      const hint = `Pants ${to} cannot fetch that version by itself. Check the result.`;
      diagnostics.push(warning('default-changed', message, hint, placeOfPin(editor)));
      continue;
    }
    editor.addDefault(section, name, old, {
      comment: `Kept from before the upgrade to Pants ${to}. It decides ${changed.effect}.`,
      reason: 'a default has changed what is built or run, so the old one is now written down',
    });
  }
}

/** Nothing from the release on that has today's default, and before `since`, for which we have no record. */
function defaultIn(release: string, { since = '0.0', before }: ChangedDefault): string | undefined {
  if (compareReleases(release, since) < 0) return undefined;
  return Object.entries(before).find(([next]) => compareReleases(release, next) < 0)?.[1];
}

function placeOfPin(editor: IniEditor): Place | undefined {
  return editor.placeOf(editor.findGlobal('pants_version')?.lines[0]);
}

/** Call this while the sections of Ivy are still there. */
export function leaveIvy({ editor, diagnostics, isMain, from, to, usage }: UpgradedFile): void {
  const resolver = editor.find('resolver', 'resolver');
  const usedIvy = resolver
    ? resolver.option.value.trim() === 'ivy'
    : from === undefined || resolvesWithIvy(from);
  if (resolvesWithIvy(to) || !usedIvy) return;
  const lines = editor.sections.flatMap((section) =>
    optionsOf(section).flatMap(({ name, lines }) =>
      IVY_SETTINGS.test(`${section.name} ${name}`) ? lines[0] : [],
    ),
  );
  const change = `Pants ${to} resolves jars with coursier, and no longer with Ivy`;
  for (const line of lines) {
    const hint =
      'List any repositories of your own under [coursier] repos, and compare the versions that are resolved.';
    diagnostics.push(
      warning('default-changed', `${change}, so resolving ignores this setting`, hint, editor.placeOf(line)),
    );
  }
  const compare = 'Compare the versions that are resolved.';
  if (lines.length === 0 && isMain && usage.symbols.includes('jar_library'))
    diagnostics.push(warning('default-changed', change, compare, placeOfPin(editor)));
  if (!resolver) return;
  const reason = `Pants ${to} has only coursier, so the choice of Ivy is now a comment`;
  const comment = `Pants ${to} no longer has this choice.`;
  editor.commentOut(resolver.section, resolver.option, { kind: 'retired', reason, comment });
}
