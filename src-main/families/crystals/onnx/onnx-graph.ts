import proto from 'onnx-proto';
import { productVersion } from '../../../system/installation.ts';

const { onnx } = proto;
const { DataType } = onnx.TensorProto;
const { AttributeType } = onnx.AttributeProto;

/** The first with a maximum in ScatterElements. */
const [OPSET, IR_VERSION] = [18, 8];

/** The name of a tensor in the graph. */
export type Value = string;

/** A name stands for a size that each run may choose. */
export type Shape = readonly (number | string)[];

function valueInfo(
  name: string,
  type: 'FLOAT' | 'INT64',
  shape: Shape,
  docString: string,
): proto.onnx.IValueInfoProto {
  const dim = shape.map((size) => (typeof size === 'number' ? { dimValue: size } : { dimParam: size }));
  return { name, docString, type: { tensorType: { elemType: DataType[type], shape: { dim } } } };
}

/** Collects the nodes of an ONNX model. */
export class OnnxGraph {
  private readonly nodes: proto.onnx.INodeProto[] = [];
  private readonly constants: proto.onnx.ITensorProto[] = [];
  private readonly inputs: proto.onnx.IValueInfoProto[] = [];
  private readonly outputs: proto.onnx.IValueInfoProto[] = [];
  private count = 0;

  input(name: string, type: 'FLOAT' | 'INT64', shape: Shape, meaning: string): Value {
    this.inputs.push(valueInfo(name, type, shape, meaning));
    return name;
  }

  output(wanted: string, value: Value, shape: Shape, meaning: string): void {
    const name =
      wanted.startsWith('~') || this.inputs.some((input) => input.name === wanted)
        ? `predicted ${wanted}`
        : wanted;
    this.nodes.push({ opType: 'Identity', input: [value], output: [name] });
    this.outputs.push(valueInfo(name, 'FLOAT', shape, meaning));
  }

  floats(values: ArrayLike<number>, dims: readonly number[] = [values.length]): Value {
    const rawData = new Uint8Array(Float32Array.from(values).buffer);
    return this.constant({ dims: [...dims], dataType: DataType.FLOAT, rawData });
  }

  integers(...values: number[]): Value {
    return this.constant({ dims: [values.length], dataType: DataType.INT64, int64Data: values });
  }

  /** A number among the inputs is a float. An attribute is a text, or a whole number unless it is called alpha or epsilon. */
  op(
    opType: string,
    inputs: readonly (Value | number)[],
    attributes: Record<string, number | string> = {},
  ): Value {
    const input = inputs.map((one) => (typeof one === 'number' ? this.floats([one], []) : one));
    const attribute = Object.entries(attributes).map(([name, value]) => {
      if (typeof value === 'string') return { name, type: AttributeType.STRING, s: Buffer.from(value) };
      return ['alpha', 'epsilon'].includes(name)
        ? { name, type: AttributeType.FLOAT, f: value }
        : { name, type: AttributeType.INT, i: value };
    });
    const output = this.freshName();
    this.nodes.push({ opType, input, output: [output], attribute });
    return output;
  }

  add(...terms: (Value | number)[]): Value {
    return terms
      .slice(2)
      .reduce<Value>((total, term) => this.op('Add', [total, term]), this.op('Add', terms.slice(0, 2)));
  }

  mul(a: Value, b: Value | number): Value {
    return this.op('Mul', [a, b]);
  }

  /** [n] to [n, 1] */
  column(vector: Value): Value {
    return this.op('Unsqueeze', [vector, this.integers(1)]);
  }

  columns(matrix: Value, first: number, end: number): Value {
    return this.op('Slice', [matrix, this.integers(first), this.integers(end), this.integers(1)]);
  }

  rows(matrix: Value, indices: Value): Value {
    return this.op('Gather', [matrix, indices]);
  }

  /** Combines the rows with one index into one of `count` rows. Not by ScatterND, whose threads may race on an index. */
  scatter(matrix: Value, indices: Value, count: Value, reduction: 'add' | 'max' = 'add'): Value {
    const shape = this.op('Concat', [count, this.op('Shape', [matrix], { start: 1 })], { axis: 0 });
    const start = this.op('Expand', [reduction === 'add' ? 0 : -1e30, shape]);
    const places = this.op('Expand', [this.column(indices), this.op('Shape', [matrix])]);
    return this.op('ScatterElements', [start, places, matrix], { reduction });
  }

  encode(name: string, metadata: Record<string, string>): Uint8Array {
    const used = new Set(this.nodes.flatMap(({ input }) => input ?? []));
    return onnx.ModelProto.encode({
      irVersion: IR_VERSION,
      opsetImport: [{ domain: '', version: OPSET }],
      producerName: 'Latticework',
      producerVersion: productVersion(),
      metadataProps: Object.entries(metadata).map(([key, value]) => ({ key, value })),
      graph: {
        name,
        node: this.nodes,
        initializer: this.constants.filter((constant) => used.has(constant.name ?? '')),
        input: this.inputs,
        output: this.outputs,
      },
    }).finish();
  }

  private constant(tensor: proto.onnx.ITensorProto): Value {
    const name = this.freshName();
    this.constants.push({ ...tensor, name });
    return name;
  }

  private freshName(): Value {
    return `~${String(++this.count)}`;
  }
}
