// The package has no types of its own. These are the parts that we use.
declare module 'saxen' {
  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, attributes: () => Partial<Record<string, string>>) => void,
    ): this;
    on(event: 'text' | 'closeTag', listener: (textOrName: string) => void): this;
    on(event: 'error', listener: (error: Error) => void): this;
    write(xml: string): this;
  }

  /** Replaces character references and XML's five own entities, and no others. */
  export function decode(text: string): string;
}
