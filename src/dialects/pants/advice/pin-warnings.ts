import { error, note, warning, type FileDiagnostic } from '../../../diagnostics/diagnostic';
import { plural } from '../../../words';
import type { Verdict } from '../../dialect';
import { MAIN_TOML } from '../file-names';
import type { Pin } from '../target/pin';
import { LAST_PANTS_1 } from '../target/releases';
import { compareReleases, FIRST_WITH_TOML } from '../target/targets';

function at({ file, place }: Pin, diagnostic: FileDiagnostic): FileDiagnostic {
  return { ...(file !== undefined && { file }), ...diagnostic, ...place };
}

/** `refused` counts the names that the first release with TOML would not start on. */
export function oldPinWarning(pin: Pin, given: string | undefined, refused: number): FileDiagnostic {
  const version = given ?? FIRST_WITH_TOML;
  const names = refused > 0 ? `, which would refuse ${plural(refused, 'name')} in this file as it is` : '';
  const hint =
    compareReleases(version, LAST_PANTS_1) > 0
      ? `Raise pants_version in the INI to ${version}, and keep the INI until then. --upgrade can take it as far as ${LAST_PANTS_1}.`
      : `Add --upgrade, to take the repository to Pants ${version}${names}.`;
  const message = `Pants ${pin.version} reads only INI and ignores ${MAIN_TOML}`;
  return at(pin, warning('old-pants-version', message, hint));
}

export function otherPinWarning(pin: Pin, given: string, isLower: boolean): FileDiagnostic {
  const hint = `${isLower ? 'Raise' : 'Change'} pants_version in the INI to ${given}, and migrate again: --pants-version changes no value.`;
  return at(
    pin,
    warning('pin-differs', `the TOML is for Pants ${given}, but this pins ${pin.version}`, hint),
  );
}

export function missingPinWarning(file: string): FileDiagnostic {
  const message =
    'this sets no pants_version, so the launcher chooses the release, and the newest may not start with this config';
  return {
    file,
    ...warning('missing-pin', message, `Set it under [GLOBAL], or add --upgrade to pin ${FIRST_WITH_TOML}.`),
  };
}

export function writtenForPants2Note(): FileDiagnostic {
  return note(
    'pin-differs',
    'the two files agree for Pants 2, but nothing names a release that reads TOML, so they were checked for 1.26 to 1.30',
    'Set pants_version in both to the release that the TOML is for, or add --pants-version.',
  );
}

/** From a check of the TOML under the pinned release. */
export function pinnedMisreading(pin: Pin, { proof, diagnostics }: Verdict): FileDiagnostic | undefined {
  const [first] = proof?.differences ?? [];
  if (proof && !first) return undefined;
  const how = first ? `[${first.section}] ${first.option}` : diagnostics[0]?.message;
  const message = `the pinned Pants ${pin.version} would read this TOML in place of the INI, and misread it: ${how}`;
  return at(pin, error('pinned-misread', message, 'Raise pants_version in the INI first.'));
}
