import { error, type FileDiagnostic, note, warning } from '../../../diagnostics/diagnostic';
import { plural } from '../../../words';
import type { Verdict } from '../../dialect';
import { MAIN_TOML } from '../file-names';
import type { Pin } from '../target/pin';
import { FIRST_WITH_TOML } from '../target/targets';

function at({ file }: Pin, diagnostic: FileDiagnostic): FileDiagnostic {
  return file === undefined ? diagnostic : { file, ...diagnostic };
}

/** `refused` counts the names that the first release with TOML would not start on. */
export function oldPinWarning(
  pin: Pin,
  given: string | undefined,
  refused: number,
  fileName: string,
): FileDiagnostic {
  const hint = `Raise pants_version in the INI to ${given ?? `${FIRST_WITH_TOML} or later`}, and keep the INI until then.`;
  const command = `ini2toml --pants-version ${FIRST_WITH_TOML} --stdout ${fileName}`;
  const names =
    refused > 0
      ? `\nPants 1.26 would refuse ${plural(refused, 'name')} in this file. To list them: ${command}`
      : '';
  return at(
    pin,
    warning(
      'old-pants-version',
      `Pants ${pin.version} ignores ${MAIN_TOML} and reads every config file as INI`,
      hint + names,
      pin.place,
    ),
  );
}

export function otherPinWarning(pin: Pin, given: string, isLower: boolean): FileDiagnostic {
  const hint = `${isLower ? 'Raise' : 'Change'} pants_version in the INI to ${given}, and migrate again: --pants-version changes no value.`;
  return at(
    pin,
    warning('pin-differs', `the TOML is for Pants ${given}, but this pins ${pin.version}`, hint, pin.place),
  );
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
  return at(pin, error('pinned-misread', message, 'Raise pants_version in the INI first.', pin.place));
}
