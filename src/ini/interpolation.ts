export interface Expander {
  /** The expanded text for a name, if it has one. `written` is the name as the template has it. */
  lookUp(name: string, written: string): string | undefined;
  /** Marks the option as one that cannot be read. */
  fail(problem: string): void;
}

/** Replaces each `%%` and `%(name)s`, from left to right. A `%` that starts neither stays. */
export function expandIni(template: string, expander: Expander): string {
  let text = '';
  let copied = 0;
  // The position of the next `)` is kept, so that many `%(` before it do not each search for it again.
  let closing = 0;
  for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', Math.max(copied, at + 1))) {
    if (closing >= 0 && closing <= at) closing = template.indexOf(')', at);
    if (template[at + 1] === '%') {
      text += template.slice(copied, at + 1);
      copied = at + 2;
    } else if (template[at + 1] === '(' && closing > at + 2 && template[closing + 1] === 's') {
      const written = template.slice(at + 2, closing);
      const name = written.toLowerCase();
      text +=
        template.slice(copied, at) +
        (expander.lookUp(name, written) ?? `%(${/^\w+$/.test(written) ? name : written})s`);
      copied = closing + 2;
    } else {
      expander.fail('a % starts neither %% nor %(name)s');
    }
  }
  return text + template.slice(copied);
}
