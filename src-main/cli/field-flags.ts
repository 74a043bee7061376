import { type Command, Option } from 'commander';
import type { Field } from '../learn/settings/fields.ts';
import { numberArgument } from './session.ts';

function kebab(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** No flag has a default of its own, so that an absent one leaves a settings file's value alone. */
export function addField(
  command: Command,
  { name, kind, choices, description, group }: Field,
  defaults: string,
): void {
  const add = (option: Option): void => void command.addOption(option.helpGroup(`${group}:`));
  const help = `${description}${defaults === '' ? '' : ` (default: ${defaults})`}`;
  const flag = `--${kebab(name)}`;
  if (kind === 'switch') {
    add(new Option(flag, help));
    add(new Option(`--no-${kebab(name)}`, `the opposite of ${flag}`));
  } else if (kind === 'choices') {
    add(
      new Option(`${flag} <a,b…>`, `${choices.join(', ')}. ${description}`).argParser((text) =>
        text.split(','),
      ),
    );
  } else if (kind === 'choice') {
    add(new Option(`${flag} <${choices.join('|')}>`, help));
  } else {
    add(
      kind === 'text'
        ? new Option(`${flag} <text>`, help)
        : new Option(`${flag} <n>`, help).argParser(numberArgument),
    );
  }
}

export function addFieldFlags(command: Command, fields: readonly Field[]): Command {
  for (const field of fields) addField(command, { ...field, group: 'Options' }, String(field.default ?? ''));
  return command;
}
