// Reads the instances, their parameters and the time precision from the program that Icarus compiles.

export interface IcarusScope {
  path: string;
  /** The path as Verilog must spell it. */
  reference: string;
  /** Absent unless it is an instance of a module. */
  module?: string;
  isRoot: boolean;
  /** Those that can be overridden, as Verilog constants. */
  parameters: Map<string, string>;
}

const QUOTED = String.raw`"((?:[^"\\]|\\.)*)"`;
const SCOPE = new RegExp(String.raw`^(S_\w+) \.scope ([\w.]+), ${QUOTED} ${QUOTED}.*?(S_\w+)?;$`);
const PARAMETER = new RegExp(String.raw`^P_\w+ \.param/\w+ ${QUOTED} 0 \d+ \d+, (.*?);(?: value=.*)?$`);
const [REAL_SIGN, REAL_BIAS] = [0x4000, 0x1000];

const unescaped = (text: string): string =>
  text.replace(/(\\[0-7]{3})+|\\(.)/g, (all, octal?: string, plain?: string) =>
    octal
      ? Buffer.from(
          all
            .split('\\')
            .slice(1)
            .map((digits) => parseInt(digits, 8)),
        ).toString()
      : (plain ?? ''),
  );

function constantOf(text: string): string {
  const bits = /^(\+?)C4<(\w+)>$/.exec(text);
  if (bits) return `${bits[2].length}'${bits[1] && 's'}b${bits[2]}`;
  const real = /^Cr<m(\w+)g(\w+)>$/.exec(text);
  if (!real) return `"${unescaped(text.slice(1, -1)).replace(/["\\]/g, '\\$&')}"`;
  const exponent = parseInt(real[2], 16);
  const size = parseInt(real[1], 16) * 2 ** ((exponent % REAL_SIGN) - REAL_BIAS);
  return (exponent >= REAL_SIGN ? -size : size).toExponential().replace('+', '');
}

export function readHierarchy(program: string): { scopes: IcarusScope[]; exponent: number } {
  const scopes = new Map<string, IcarusScope>();
  let current: IcarusScope | undefined;
  for (const line of program.split('\n')) {
    const parameter = PARAMETER.exec(line);
    if (parameter) current?.parameters.set(unescaped(parameter[1]), constantOf(parameter[2]));
    const [, label, kind, quotedName, module, parentLabel] = SCOPE.exec(line) ?? [];
    if (!label) continue;
    const [name, parent] = [unescaped(quotedName), scopes.get(parentLabel)];
    const spelling = /^[a-z_][\w$]*(\[-?\d+\])?$/i.test(name) ? name : `\\${name} `;
    current = {
      path: parent ? `${parent.path}.${name}` : name,
      reference: parent ? `${parent.reference}.${spelling}` : spelling,
      module: kind === 'module' ? unescaped(module) : undefined,
      isRoot: !parent,
      parameters: new Map(),
    };
    scopes.set(label, current);
  }
  const [, sign = '+', digits = '0'] = /^:vpi_time_precision ([-+]) (\d+);/m.exec(program) ?? [];
  return { scopes: [...scopes.values()], exponent: Number(sign + digits) };
}
