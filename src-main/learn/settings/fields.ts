import { z } from 'zod';

export type FieldValue = string | number | boolean | readonly string[];

/** One setting, as the form and the command line need it. */
export interface Field {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly group: string;
  readonly kind: 'integer' | 'number' | 'text' | 'switch' | 'choice' | 'choices';
  readonly choices: readonly string[];
  readonly default?: FieldValue;
}

interface Property {
  readonly type: 'integer' | 'number' | 'string' | 'boolean' | 'array';
  readonly title: string;
  readonly description: string;
  readonly group?: string;
  readonly default?: FieldValue;
  readonly enum?: readonly string[];
  readonly items?: Property;
}

const KINDS = {
  integer: 'integer',
  number: 'number',
  string: 'text',
  boolean: 'switch',
  array: 'choices',
} as const;

export function describeFields(schema: z.ZodObject): Field[] {
  const properties = z.toJSONSchema(schema).properties as unknown as Record<string, Property>;
  return Object.entries(properties).map(([name, property]) => ({
    name,
    title: property.title,
    description: property.description,
    group: property.group ?? 'Model',
    kind: property.enum === undefined ? KINDS[property.type] : 'choice',
    choices: property.enum ?? property.items?.enum ?? [],
    default: property.default,
  }));
}

function requirement(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'too_small':
      if (issue.origin === 'array' || issue.origin === 'string') return 'must not be empty';
      return `must be ${issue.inclusive === true ? 'at least' : 'above'} ${String(issue.minimum)}`;
    case 'too_big':
      return `must be at most ${String(issue.maximum)}${issue.origin === 'string' ? ' characters long' : ''}`;
    case 'not_multiple_of':
      return `must be a multiple of ${String(issue.divisor)}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(String).join(', ')}`;
    case 'invalid_type':
      if (issue.input === undefined) return 'is missing';
      return `must be ${issue.expected === 'int' ? 'a whole number' : `of type ${issue.expected}`}`;
    default:
      return issue.code === 'custom' ? issue.message : 'is not valid';
  }
}

/** One sentence that names the setting, what it must be, and what it was. */
export function describeIssue(issue: z.core.$ZodIssue, owner: string): string {
  if (issue.code === 'unrecognized_keys') {
    return `${owner === '' ? 'There is' : `${owner} has`} no setting "${issue.keys[0]}".`;
  }
  const name = issue.path.findLast((part) => typeof part === 'string') ?? 'The request';
  const given = typeof issue.input === 'number' || typeof issue.input === 'string' ? issue.input : '';
  return `${name} ${requirement(issue)}${given === '' ? '' : `, but is ${JSON.stringify(given).slice(0, 60)}`}.`;
}
