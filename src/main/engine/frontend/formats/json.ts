// Reads the JSON netlists of any version of Yosys.
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { InputError, type Place } from '../../../../shared/problem.ts';
import {
  constantBit,
  constantBits,
  emptyModule,
  FIRST_NET,
  isGenerated,
  PLAIN,
  splitName,
  valueOf,
  type Bit,
  type Cell,
  type Module,
  type Modules,
  type Parameter,
  type Wire,
} from '../module.ts';
import { parseSource, type Locate } from './source.ts';

const table = <T extends z.ZodType>(entry: T): z.ZodPrefault<z.ZodRecord<z.ZodString, T>> =>
  z.record(z.string(), entry).prefault({});

const isBit = (bit: unknown): boolean =>
  typeof bit === 'string' ? /^[01xz]$/.test(bit) : Number.isInteger(bit) && (bit as number) >= 0;

const bitsSchema = z.custom<(number | string)[]>(
  (bits) => Array.isArray(bits) && bits.every(isBit),
  'expected a list of bits',
);
const valuesSchema = table(z.union([z.string(), z.number()]));
const netSchema = z.object({
  bits: bitsSchema,
  offset: z.int().optional(),
  upto: z.number().optional(),
  signed: z.number().optional(),
  attributes: valuesSchema,
});
const moduleSchema = z.object({
  attributes: valuesSchema,
  ports: table(netSchema.extend({ direction: z.enum(['input', 'output', 'inout']) })),
  netnames: table(netSchema),
  cells: table(
    z.object({
      type: z.string(),
      parameters: valuesSchema,
      attributes: valuesSchema,
      connections: table(bitsSchema),
    }),
  ),
  memories: table(
    z.object({ width: z.int().positive(), size: z.int(), start_offset: z.int(), attributes: valuesSchema }),
  ),
});
const designSchema = z.object({ modules: z.record(z.string(), moduleSchema) });

type Attributes = Record<string, Parameter | undefined>;

function parseDocument(text: string, file: string): z.infer<typeof designSchema> {
  let document: unknown;
  try {
    // `write_json -aig` puts comments in the models, which come last.
    document = JSON.parse(text.replace(/,\s*"models": \{\s*"[^]*/, '}'));
  } catch (error) {
    const { message } = error as Error;
    const before = text.slice(0, Number(/position (\d+)/.exec(message)?.[1] ?? text.length)).split('\n');
    const place = { file, line: before.length, column: before[before.length - 1].length + 1 };
    throw new InputError(`this is not valid JSON: ${message.replace(/ in JSON at .*/, '')}`, place);
  }
  const parsed = designSchema.safeParse(document);
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0];
  throw new InputError(`this is not a Yosys netlist: ${path.join('.') || 'document'}: ${message}`, { file });
}

const textOf = (value: Parameter | undefined): string | undefined =>
  typeof value === 'string' ? value.trimEnd() : undefined;

/** A module that was given parameters has a key like `$paramod\name\WIDTH=8`. */
function declaredName(key: string, hdlName: Parameter | undefined): string {
  return (textOf(hdlName) ?? /^\$paramod[^\\]*\\([^\\]+)/.exec(key)?.[1] ?? key).replace(/^\\/, '');
}

const isSet = (value: Parameter | undefined): boolean => valueOf(constantBits(value ?? 0)) !== 0n;

/** Yosys numbers cells as it makes them, which for `$display` is the order of the statements. */
const serialNumber = ({ name }: Cell): number => Number(/\d+$/.exec(name)?.[0] ?? 0);

/** The first wire to hold a flip-flop's bit is called the register, so the likeliest go first. */
function aliasRank({ path, direction }: Wire, initialised: boolean): number {
  return (direction ? 1 : 0) - 2 * path.length - (initialised ? 1000 : 0);
}

function readModule(key: string, given: z.infer<typeof moduleSchema>, locate: Locate): Module {
  const source = (attributes: Attributes): Place | undefined => parseSource(textOf(attributes.src), locate);
  const module = emptyModule(declaredName(key, given.attributes.hdlname), source(given.attributes));
  module.blackBox = isSet(given.attributes.blackbox);
  module.markedTop = isSet(given.attributes.top);

  const nets = new Map<number, Bit>();
  const bitOf = (bit: number | string): Bit => {
    if (typeof bit === 'string') return constantBit(bit);
    if (!nets.has(bit)) nets.set(bit, FIRST_NET + nets.size);
    return nets.get(bit) as Bit;
  };

  const ranks = new Map<Wire, number>();
  for (const name of new Set([...Object.keys(given.ports), ...Object.keys(given.netnames)])) {
    const port = Object.hasOwn(given.ports, name) ? given.ports[name] : undefined;
    const net = { ...port, ...given.netnames[name] };
    const { init, hdlname }: Attributes = net.attributes;
    const bits = net.bits.map(bitOf);
    if (init !== undefined) module.initialValues.push({ target: bits, value: constantBits(init) });
    if (isGenerated(name) && !port) continue;
    const wire: Wire = {
      path: port ? [name] : splitName(name, textOf(hdlname)),
      bits,
      offset: net.offset ?? 0,
      ascending: Boolean(net.upto),
      signed: Boolean(net.signed),
      direction: port?.direction,
      source: source(net.attributes),
    };
    ranks.set(wire, aliasRank(wire, init !== undefined));
    if (port) module.ports.set(name, wire);
  }
  module.wires = [...ranks].sort((one, other) => one[1] - other[1]).map(([wire]) => wire);

  for (const [name, { width, size, start_offset: first, attributes }] of Object.entries(given.memories)) {
    module.arrays.set(name.startsWith('$') ? name : `\\${name}`, {
      ...PLAIN,
      path: splitName(name, textOf(attributes.hdlname)),
      width,
      first,
      count: size,
      hidden: isGenerated(name),
      source: source(attributes),
    });
  }

  for (const [name, { type, parameters, attributes, connections }] of Object.entries(given.cells)) {
    const ports: Cell['ports'] = {};
    for (const port in connections) ports[port] = connections[port].map(bitOf);
    const path = textOf(attributes.hdlname)?.split(' ');
    const cell = { type, name, path, parameters, ports, source: source(attributes) };
    if (type === '$scopeinfo') {
      cell.parameters = { MODULE: declaredName(String(attributes.module), attributes.module_hdlname) };
      cell.source = source({ src: attributes.cell_src });
    }
    module.cells.push(cell);
  }
  const isEffect = ({ type }: Cell): boolean => type === '$print' || type === '$check';
  const effects = module.cells.filter(isEffect).sort((one, other) => serialNumber(one) - serialNumber(other));
  module.cells = module.cells.filter((cell) => !isEffect(cell)).concat(effects);
  module.bitCount = FIRST_NET + nets.size;
  return module;
}

export function readJson(text: string, file: string): Modules {
  const files = new Map<string, string>();
  const locate: Locate = (name, line, column) => {
    if (!files.has(name)) files.set(name, resolve(dirname(file), name));
    return { file: files.get(name), line, column };
  };
  const { modules } = parseDocument(text, file);
  return new Map(Object.entries(modules).map(([key, module]) => [key, readModule(key, module, locate)]));
}
