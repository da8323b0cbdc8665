// Reads Yosys's own text format, after `proc`. It is a third of the size of the JSON, and unlike the JSON it
// says which way an assignment goes, and so which of several aliases is the register.
import {
  constantBits,
  emptyModule,
  isGenerated,
  newBits,
  PLAIN,
  splitName,
  type Bit,
  type Cell,
  type Direction,
  type Module,
  type Modules,
  type Parameter,
  type Wire,
} from '../module.ts';
import { parseSource, type Locate } from './source.ts';

const ESCAPES: Record<string, string | undefined> = { n: '\n', t: '\t' };

const plainName = (identifier: string): string => (identifier[0] === '\\' ? identifier.slice(1) : identifier);

function parseString(quoted: string): string {
  const text = quoted.slice(1, -1);
  if (!text.includes('\\')) return text;
  return text.replace(/((?:\\[0-7]{3})+)|\\(.)/g, (_, octal: string | undefined, character: string) => {
    if (octal === undefined) return ESCAPES[character] ?? character;
    const bytes = octal.split('\\').slice(1);
    return Buffer.from(bytes.map((digits) => parseInt(digits, 8))).toString();
  });
}

function parseConstant(text: string): Parameter {
  if (text[0] === '"') return parseString(text);
  const quote = text.indexOf("'");
  if (quote < 0) return Number(text);
  const width = Number(text.slice(0, quote));
  const digits = text.slice(text[quote + 1] === 's' ? quote + 2 : quote + 1);
  return width === 0 ? '' : digits.padStart(width, digits[0] === '1' ? '0' : digits[0]);
}

/** The number after a keyword such as `width`. */
function option(words: string[], keyword: string, fallback: number): number {
  const position = words.indexOf(keyword);
  return position < 0 ? fallback : Number(words[position + 1]);
}

class Reader {
  readonly modules: Modules = new Map();
  private readonly locate: Locate;
  private module: Module = emptyModule('');
  private cell?: Cell;
  private nets = new Map<string, Bit[]>();
  private attributes: Record<string, string | undefined> = {};
  private words: string[] = [];
  private position = 0;

  constructor(locate: Locate) {
    this.locate = locate;
  }

  line(line: string): void {
    const words = (this.words = line.split(' '));
    switch (words[0]) {
      case 'attribute':
        this.attributes[words[1]] = line.slice(words[0].length + words[1].length + 2);
        return;
      case 'parameter':
        return this.parameter(line);
      case 'connect':
        return this.connect();
      case 'end':
        this.cell = undefined;
        return;
      case 'module':
        this.startModule(plainName(words[1]));
        break;
      case 'wire':
        this.wire();
        break;
      case 'memory':
        this.memory();
        break;
      case 'cell':
        this.startCell(plainName(words[1]), plainName(words[2]));
        break;
      case 'process':
        throw new Error(`Yosys left a process in ${this.module.name}`);
    }
    this.attributes = {};
  }

  private text(attribute: string): string | undefined {
    const value = this.attributes[attribute];
    return value?.[0] === '"' ? parseString(value) : undefined;
  }

  private source(): Wire['source'] {
    return parseSource(this.text('\\src'), this.locate);
  }

  private startModule(key: string): void {
    // slang makes one module for each instance, and calls it `name$path`.
    const name = this.text('\\hdlname') ?? key.replace(/(?<=.)\$.*\..*/, '');
    this.module = emptyModule(name, this.source());
    this.module.blackBox = '\\blackbox' in this.attributes;
    this.module.markedTop = '\\top' in this.attributes;
    this.modules.set(key, this.module);
    this.nets = new Map();
  }

  private wire(): void {
    const { words, module } = this;
    const identifier = words[words.length - 1];
    const bits = newBits(module, option(words, 'width', 1));
    this.nets.set(identifier, bits);
    const initial = this.attributes['\\init'];
    if (initial) module.initialValues.push({ target: bits, value: constantBits(parseConstant(initial)) });

    const name = plainName(identifier);
    const direction = words.find((word): word is Direction => /^(input|output|inout)$/.test(word));
    if (isGenerated(name) && !direction) return;
    const wire: Wire = {
      path: direction && module.markedTop ? [name] : splitName(name, this.text('\\hdlname')),
      bits,
      offset: option(words, 'offset', 0),
      ascending: words.includes('upto'),
      signed: words.includes('signed'),
      direction,
      source: this.source(),
    };
    if (direction) wire.position = option(words, direction, 0);
    const { '\\defaultvalue': defaultValue, '\\type0': isNote } = this.attributes;
    if (defaultValue) wire.defaultValue = constantBits(parseConstant(defaultValue));
    if ('\\enum_type' in this.attributes) wire.labels = this.enumLabels();
    if (isNote) {
      wire.attributes = Object.fromEntries(
        Object.keys(this.attributes).map((key) => [plainName(key), this.text(key)]),
      );
    }
    module.wires.push(wire);
    if (direction) module.ports.set(name, wire);
  }

  /** `read_verilog` gives each member as an attribute whose name ends in its binary digits. */
  private enumLabels(): Wire['labels'] {
    const members = Object.keys(this.attributes).flatMap((key): [string, string][] => {
      const digits = /^\\enum_value_([01]+)$/.exec(key)?.[1];
      return digits ? [[`${BigInt(`0b${digits}`)}`, plainName(this.text(key) ?? '')]] : [];
    });
    return Object.fromEntries(members);
  }

  private memory(): void {
    const { words } = this;
    const identifier = words[words.length - 1];
    this.module.arrays.set(identifier, {
      ...PLAIN,
      path: splitName(plainName(identifier), this.text('\\hdlname')),
      width: option(words, 'width', 1),
      first: option(words, 'offset', 0),
      count: option(words, 'size', 0),
      hidden: isGenerated(identifier),
      source: this.source(),
    });
  }

  private startCell(type: string, name: string): void {
    const path = this.text('\\hdlname')?.split(' ');
    this.cell = { type, name, path, parameters: {}, ports: {}, source: this.source() };
    this.module.cells.push(this.cell);
  }

  private parameter(line: string): void {
    if (!this.cell) return;
    const name = this.words.find((word) => word[0] === '\\' || word[0] === '$') ?? '';
    const written = line.slice(line.indexOf(name) + name.length + 1);
    // As in JSON, a space tells an instance's text from its digits.
    const isText = written[0] === '"' && this.cell.type[0] !== '$';
    this.cell.parameters[plainName(name)] = isText ? `${parseString(written)} ` : parseConstant(written);
  }

  private connect(): void {
    const { cell, module, words } = this;
    this.position = cell ? 2 : 1;
    const target = this.signal();
    if (cell) cell.ports[plainName(words[1])] = target;
    // Given `assign bus = enable ? value : 'z`, `proc` may make a latch read the mux in place of the bus.
    else if (words[1][0] === '\\' && words[words.length - 1].startsWith('$ternary$')) {
      module.joins.push({ target: this.signal(), value: target });
    } else module.assignments.push({ target, value: this.signal() });
  }

  private signal(): Bit[] {
    const { words } = this;
    const word = words[this.position++];
    if (word === '{') {
      const parts: Bit[][] = [];
      while (words[this.position] !== '}') parts.push(this.signal());
      this.position++;
      return parts.reverse().flat();
    }
    const bits = this.nets.get(word) ?? constantBits(parseConstant(word));
    if (words.at(this.position)?.[0] !== '[') return bits;
    const [high, low = high] = words[this.position++].slice(1, -1).split(':').map(Number);
    return bits.slice(low, high + 1);
  }
}

export function readRtlil(text: string, locate: Locate): Modules {
  const reader = new Reader(locate);
  for (let start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
    while (text[start] === ' ') start++;
    reader.line(text.slice(start, end));
  }
  return reader.modules;
}
