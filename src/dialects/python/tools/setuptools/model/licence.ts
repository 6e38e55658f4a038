// Recognises an SPDX expression in the text of a licence. Nothing is guessed: "BSD" alone matches no expression.
import deprecatedIds from 'spdx-license-ids/deprecated.json';
import currentIds from 'spdx-license-ids/index.json';

const IDS = [...currentIds, ...deprecatedIds];
const WORDS = /[()]|[^\s()]+/g;

export function isLicenceClassifier(classifier: string): boolean {
  return classifier.startsWith('License ::');
}

/** Drops punctuation and filler words, so that "The MIT License" and "MIT" compare equal. */
function comparableName(name: string): string {
  return name.toLowerCase().replace(/\b(?:the|licen[cs]e|software|version)\b|[^a-z\d+]/g, '');
}

/** Corrects the letter case of an SPDX expression. Returns undefined if the expression is not valid. */
export function normaliseExpression(text: string): string | undefined {
  const words = (text.match(WORDS) ?? []).map((word) => {
    if (/^(and|or|[()])$/i.test(word)) return word.toUpperCase();
    const lower = word.toLowerCase();
    return /^LicenseRef-[a-zA-Z\d.-]+$/.test(word) ? word : IDS.find((id) => id.toLowerCase() === lower);
  });
  let [depth, wantsName] = [0, true];
  for (const word of words) {
    const isOperator = /^(AND|OR|\))$/.test(word ?? '');
    if (word === undefined || isOperator === wantsName) return undefined;
    depth += word === '(' ? 1 : word === ')' ? -1 : 0;
    if (depth < 0) return undefined;
    wantsName = /^(AND|OR|\()$/.test(word);
  }
  return depth === 0 && !wantsName ? words.join(' ').replace(/\( /g, '(').replace(/ \)/g, ')') : undefined;
}

export function findExpression(text: string): string | undefined {
  const letters = comparableName(text);
  const spelled = (): string | undefined =>
    IDS.find((id) => id[0]?.toLowerCase() === letters[0] && comparableName(id) === letters);
  return text.length > 200 ? undefined : (normaliseExpression(text) ?? spelled());
}

/** Whether every `License ::` classifier names a licence in the expression, which can then replace them. */
export function agreesWith(expression: string, classifiers: string[]): boolean {
  const families = (expression.match(WORDS) ?? [])
    .flatMap((word) => (/^(AND|OR)$/.test(word) ? [] : (/^[A-Za-z]+/.exec(word) ?? [])))
    .map((family) => (family === 'ZPL' ? 'Zope' : family));
  const named = new RegExp(`Approved$${families.map((it) => `|\\b${it}`).join('')}`);
  return classifiers.filter(isLicenceClassifier).every((it) => named.test(it));
}
