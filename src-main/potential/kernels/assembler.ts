/**
 * Writes the potential's kernels as WebAssembly when a model is opened. They are unrolled over that model's sizes and
 * over the couplings that are not zero, which a compiler cannot do ahead of time.
 *
 * A `Wide` is eight floats, as two 128-bit halves that do the same to adjacent memory. V8 fuses such pairs into AVX2
 * (see compute/kernels/index.ts) only if their operations keep that order, which an optimiser would not promise.
 * The opcodes are those of the WebAssembly 3.0 specification, section 5.4.
 */

type Code = number | readonly Code[];

/** An expression of 32 bits: an address or a count. */
export interface Int {
  readonly code: Code;
}

/** An expression. It is computed anew wherever it is used, unless it is a variable. */
export interface Wide {
  readonly halves: readonly [Code, Code];
}

export interface IntVariable extends Int {
  set(value: Int | number): void;
  advance(step: Int | number): void;
}

export interface WideVariable extends Wide {
  set(value: Wide): void;
  /** Eight copies of the float at an address. */
  broadcast(address: Int, offset?: number): void;
}

export const LANES = 8;
export const WIDE_BYTES = 4 * LANES;

/** The constants lie at the start of the memory, each as a `Wide`. */
export const CONSTANT_BYTES = 512 * WIDE_BYTES;

/** Addresses stay below 2³¹, so they are the same number in JavaScript and in WebAssembly. */
export const MOST_PAGES = 2 ** 15 - 1;

const [I32, V128] = [0x7f, 0x7b];
const [GET, SET, END] = [0x20, 0x21, 0x0b];

function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const sized = (code: Code): Code => list(flatten(code));
const name = (text: string): Code => list([...Buffer.from(text)]);
const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const memoryArgument = (offset: number): Code => [2, unsigned(offset)];
const intCode = (value: Int | number): Code =>
  typeof value === 'number' ? [0x41, signed(value)] : value.code;

function intOperation(opcode: number): (a: Int | number, b: Int | number) => Int {
  return (a, b) => ({ code: [intCode(a), intCode(b), opcode] });
}

export const int = {
  add: intOperation(0x6a),
  multiply: intOperation(0x6c),
  and: intOperation(0x71),
  shiftRight: intOperation(0x76),
  load: (address: Int, offset = 0): Int => ({ code: [address.code, 0x28, memoryArgument(offset)] }),
};

function shuffle(a: Code, b: Code, lanes: readonly number[]): Code {
  return [a, b, simd(13), lanes.map((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte))];
}

function byHalf(code: (half: 0 | 1) => Code): Wide {
  return { halves: [code(0), code(1)] };
}

function wideOperation(opcode: number): (...operands: Wide[]) => Wide {
  return (...operands) => byHalf((half) => [operands.map(({ halves }) => halves[half]), simd(opcode)]);
}

export const [sqrt, add, subtract, multiply, divide, minimum, maximum] = [
  227, 228, 229, 230, 231, 234, 235,
].map(wideOperation);

/** a × b + c, in one rounding where the processor can. */
export const multiplyAdd = wideOperation(0x105);

export const ZERO = byHalf(() => [simd(12), new Array<number>(16).fill(0)]);

export function load(address: Int, offset = 0): Wide {
  return byHalf((half) => [address.code, simd(0), memoryArgument(offset + 16 * half)]);
}

/** `value` times 2 to the whole number that lies in the low bits of `power`. */
export function addToExponent(value: Wide, power: Wide): Wide {
  return byHalf((half) => [value.halves[half], power.halves[half], intCode(23), simd(171), simd(174)]);
}

/** The body of one function, whose parameters are all `Int`. Each method appends to it. */
export class Kernel {
  private readonly constants: number[];
  private readonly locals: number[] = [];
  private readonly body: Code[] = [];
  private parameterCount = 0;
  private origin: Int = { code: intCode(0) };
  private stored: WideVariable | undefined;

  constructor(constants: number[]) {
    this.constants = constants;
  }

  /** Must be called first. */
  parameters<Name extends string>(...names: Name[]): Record<Name, IntVariable> {
    this.parameterCount = names.length;
    const named = Object.fromEntries(names.map((key) => [key, this.int()])) as Record<Name, IntVariable>;
    // V8 does not widen loads from an address that it knows, so this zero is read from the first constant.
    this.origin = this.int(int.load(this.origin));
    return named;
  }

  int(first?: Int | number): IntVariable {
    const index = unsigned(this.locals.push(I32) - 1);
    const variable: IntVariable = {
      code: [GET, index],
      set: (value) => void this.body.push([intCode(value), SET, index]),
      advance: (step) => {
        variable.set(int.add(variable, step));
      },
    };
    if (first !== undefined) variable.set(first);
    return variable;
  }

  wide(first?: Wide): WideVariable {
    const [low, high] = [0, 1].map(() => unsigned(this.locals.push(V128) - 1));
    const [getLow, getHigh] = [low, high].map((index) => [GET, index]);
    const variable: WideVariable = {
      halves: [getLow, getHigh],
      set: ({ halves }) => void this.body.push([halves, SET, high, SET, low]),
      broadcast: (address, offset = 0) =>
        void this.body.push([address.code, simd(9), memoryArgument(offset), SET, low, getLow, SET, high]),
    };
    if (first !== undefined) variable.set(first);
    return variable;
  }

  wides(count: number): WideVariable[] {
    return Array.from({ length: count }, () => this.wide());
  }

  constant(value: number): Wide {
    const rounded = Math.fround(value);
    if (!this.constants.includes(rounded)) this.constants.push(rounded);
    return load(this.origin, WIDE_BYTES * this.constants.indexOf(rounded));
  }

  store(address: Int, offset: number, value: Wide): void {
    (this.stored ??= this.wide()).set(value);
    this.stored.halves.forEach((code, half) => {
      this.body.push([address.code, code, simd(11), memoryArgument(offset + 16 * half)]);
    });
  }

  /** Lane n of the result is the sum of the lanes of row n. */
  laneTotals(rows: readonly Wide[]): Wide {
    const byPairs = (parts: readonly Code[]): Code[] =>
      Array.from({ length: parts.length / 2 }, (_, pair) => {
        const [a, b] = this.wide({ halves: [parts[2 * pair], parts[2 * pair + 1]] }).halves;
        return [shuffle(a, b, [0, 2, 4, 6]), shuffle(a, b, [1, 3, 5, 7]), simd(228)];
      });
    const [low, high] = byPairs(byPairs(rows.map(({ halves }) => [halves, simd(228)])));
    return { halves: [low, high] };
  }

  /** Eight copies of the sum of the lanes. */
  laneTotal(value: WideVariable): WideVariable {
    return this.wide(this.laneTotals(new Array<Wide>(LANES).fill(value)));
  }

  /** Runs `body` at least once, and again while `counter`, moved on by `step`, is below `end`. */
  loop(counter: IntVariable, end: Int | number, step: Int | number, body: () => void): void {
    this.body.push([0x03, 0x40]);
    body();
    counter.advance(step);
    this.body.push([counter.code, intCode(end), 0x49, 0x0d, 0, END]);
  }

  encode(): { type: Code; code: Code } {
    const { locals, parameterCount } = this;
    return {
      type: [0x60, list(locals.slice(0, parameterCount)), 0],
      code: sized([list(locals.slice(parameterCount).map((type) => [1, type])), this.body, END]),
    };
  }
}

export type KernelWriter = (kernel: Kernel) => void;

/** A module that imports a shared memory and exports each kernel, and the constants that must be put in that memory. */
export function assemble(writers: ReadonlyMap<string, KernelWriter>): {
  bytes: Uint8Array<ArrayBuffer>;
  constants: Float32Array;
} {
  const constants = [0];
  const kernels = [...writers.values()].map((write) => {
    const kernel = new Kernel(constants);
    write(kernel);
    return kernel.encode();
  });
  if (constants.length * WIDE_BYTES > CONSTANT_BYTES) throw new Error('The kernels have too many constants.');
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  const module = [
    [0, ...Buffer.from('asm'), 1, 0, 0, 0],
    section(
      1,
      kernels.map(({ type }) => type),
    ),
    section(2, [[name('env'), name('memory'), 2, 3, 1, unsigned(MOST_PAGES)]]),
    section(
      3,
      kernels.map((_, index) => unsigned(index)),
    ),
    section(
      7,
      [...writers.keys()].map((key, index) => [name(key), 0, unsigned(index)]),
    ),
    section(
      10,
      kernels.map(({ code }) => code),
    ),
    // The functions' names, which a profiler shows.
    [
      0,
      sized([
        name('name'),
        section(
          1,
          [...writers.keys()].map((key, index) => [unsigned(index), name(key)]),
        ),
      ]),
    ],
  ];
  return {
    bytes: Uint8Array.from(flatten(module)),
    constants: Float32Array.from(constants.flatMap((value) => new Array<number>(LANES).fill(value))),
  };
}
