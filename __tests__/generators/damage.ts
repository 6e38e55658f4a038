// Generates the slips that people make while they edit an INI file. Each is a function from a text to the damaged text.
import fc from 'fast-check';

type Damage = (text: string, first: number, second: number) => string;

/** A slip in one of these is more likely to change the meaning of a file than a slip in a letter is. */
const MARK = /[^\w ]|(?<=\n) /g;
const TYPED = [...'{}[]()"\'\\%#;:=,.-! \n'];

const linesOf = (text: string) => text.match(/.*\n|.+/g) ?? [];

function offsetOf(pattern: RegExp, text: string, choice: number): number {
  const offsets = [...text.matchAll(pattern)].map(({ index }) => index);
  return offsets[choice % offsets.length] ?? 0;
}

function loseCharacter(pattern: RegExp): Damage {
  return (text, choice) => {
    const offset = offsetOf(pattern, text, choice);
    return text.slice(0, offset) + text.slice(offset).replace(/./su, '');
  };
}

const typeCharacter: Damage = (text, place, choice) => {
  const offset = offsetOf(/./gsu, text, place);
  return text.slice(0, offset) + TYPED[choice % TYPED.length] + text.slice(offset);
};

const loseLine: Damage = (text, choice) => {
  const lines = linesOf(text);
  return lines.toSpliced(choice % lines.length, 1).join('');
};

const moveLine: Damage = (text, from, to) => {
  const lines = linesOf(text.replace(/\n?$/, '\n'));
  const moved = lines.splice(from % lines.length, 1);
  return lines.toSpliced(to % (lines.length + 1), 0, ...moved).join('');
};

const toggleIndent: Damage = (text, choice) => {
  const offset = offsetOf(/^.*\S/gm, text, choice);
  return text.slice(0, offset) + text.slice(offset).replace(/^[ \t]*/, (indent) => (indent ? '' : '  '));
};

/** Moves a key, with all the lines of its value, to the top of another section. */
const misplaceKey: Damage = (text, keyChoice, sectionChoice) => {
  const whole = text.replace(/\n?$/, '\n');
  const keys = [...whole.matchAll(/^\w.*\n(?:[ \t].*\n)*/gm)];
  if (keys.length === 0) return text;
  const { 0: key, index } = keys[keyChoice % keys.length];
  const rest = whole.slice(0, index) + whole.slice(index + key.length);
  const tops = [...rest.matchAll(/^\[.*\n/gm)].map((header) => header.index + header[0].length);
  const ownTop = tops.findLast((top) => top <= index);
  const others = tops.filter((top) => top !== ownTop);
  const top = others[sectionChoice % others.length] ?? 0;
  return rest.slice(0, top) + key + rest.slice(top);
};

const DAMAGES = [
  loseCharacter(/./gsu),
  loseCharacter(MARK),
  loseCharacter(MARK),
  typeCharacter,
  loseLine,
  moveLine,
  toggleIndent,
  misplaceKey,
];

/** A function that makes one slip in any INI text. */
export const damage: fc.Arbitrary<(text: string) => string> = fc
  .tuple(fc.constantFrom(...DAMAGES), fc.nat(), fc.nat())
  .map(
    ([apply, first, second]) =>
      (text: string) =>
        apply(text, first, second),
  );
