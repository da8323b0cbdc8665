// A 2-D context that writes SVG, so that the canvas's painters draw vectors too. It has only what they use.

const rounded = (value: number): number => Math.round(value * 100) / 100;

/** XML cannot hold control characters at all. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

type Attributes = Record<string, string | number | undefined>;

function element(name: string, attributes: Attributes, content?: string): string {
  const listed = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${listed.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}

class SvgPath {
  data = '';

  private add(command: string, ...numbers: number[]): void {
    this.data += command + numbers.map(rounded).join(' ');
  }

  moveTo(x: number, y: number): void {
    this.add('M', x, y);
  }

  lineTo(x: number, y: number): void {
    this.add(this.data === '' ? 'M' : 'L', x, y);
  }

  closePath(): void {
    if (this.data !== '') this.add('Z');
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.moveTo(x, y);
    this.add('h', width);
    this.add('v', height);
    this.add('h', -width);
    this.closePath();
  }

  roundRect(x: number, y: number, width: number, height: number, radius: number): void {
    const [across, down] = [width - 2 * radius, height - 2 * radius];
    const side = (command: string, length: number, dx: number, dy: number): void => {
      this.add(command, length);
      this.add('a', radius, radius, 0, 0, 1, dx * radius, dy * radius);
    };
    this.moveTo(x + radius, y);
    side('h', across, 1, 1);
    side('v', down, -1, 1);
    side('h', -across, -1, -1);
    side('v', -down, 1, -1);
    this.closePath();
  }
}

/** From the middle of a line of text to its baseline, in font sizes. Drawing programs ignore `dominant-baseline`. */
const BASELINE_DROP = 0.33;

export type MeasureText = (text: string, font: string) => number;

class SvgContext extends SvgPath {
  fillStyle = '#000000';
  strokeStyle = '#000000';
  globalAlpha = 1;
  lineWidth = 1;
  font = '10px sans-serif';
  readonly lines: string[] = [];
  private dashes: number[] = [];
  /** Clips and translations, each an open `g` element. */
  private openGroups = 0;
  private readonly saved: object[] = [];
  private readonly measure: MeasureText;

  constructor(measure: MeasureText) {
    super();
    this.measure = measure;
  }

  save(): void {
    const { fillStyle, strokeStyle, globalAlpha, lineWidth, font, dashes, openGroups } = this;
    this.saved.push({ fillStyle, strokeStyle, globalAlpha, lineWidth, font, dashes, openGroups });
  }

  restore(): void {
    const open = this.openGroups;
    Object.assign(this, this.saved.pop());
    if (open > this.openGroups) this.lines.push('</g>'.repeat(open - this.openGroups));
  }

  private openGroup(attribute: string): void {
    this.lines.push(`<g ${attribute}>`);
    this.openGroups++;
  }

  translate(x: number, y: number): void {
    this.openGroup(`transform="translate(${rounded(x)} ${rounded(y)})"`);
  }

  clip(path: SvgPath = this): void {
    const id = `clip${this.lines.length}`;
    this.lines.push(element('clipPath', { id }, element('path', { d: path.data })));
    this.openGroup(`clip-path="url(#${id})"`);
  }

  /** SVG 1.1 has no colours with alpha. */
  private paint(role: 'fill' | 'stroke', colour: string): Attributes {
    const [, opaque = colour, alpha = 'ff'] = /^(#[\da-f]{6})([\da-f]{2})$/i.exec(colour) ?? [];
    const opacity = (this.globalAlpha * parseInt(alpha, 16)) / 255;
    return { [role]: opaque, [`${role}-opacity`]: opacity < 1 ? opacity : undefined };
  }

  beginPath(): void {
    this.data = '';
  }

  setLineDash(dashes: number[]): void {
    this.dashes = dashes;
  }

  fill({ data }: SvgPath = this): void {
    if (data) this.lines.push(element('path', { d: data, ...this.paint('fill', this.fillStyle) }));
  }

  stroke({ data }: SvgPath = this): void {
    const line = { 'stroke-width': this.lineWidth, 'stroke-dasharray': this.dashes.join(' ') || undefined };
    if (data)
      this.lines.push(
        element('path', { d: data, fill: 'none', ...this.paint('stroke', this.strokeStyle), ...line }),
      );
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    const path = new SvgPath();
    path.rect(x, y, width, height);
    this.fill(path);
  }

  measureText(text: string): { width: number } {
    return { width: this.measure(text, this.font) };
  }

  /** `y` is the middle of the text. Its length is fixed, so that it fits in whichever font stands in. */
  fillText(text: string, x: number, y: number): void {
    if (text === '') return;
    const [, weight, size = '10', family] = /(?:(\d{3}) )?([\d.]+)px (.*)/.exec(this.font) ?? [];
    const { width } = this.measureText(text);
    const attributes = {
      x,
      y: y + Number(size) * BASELINE_DROP,
      'font-family': family?.replaceAll('"', "'"),
      'font-size': size,
      'font-weight': weight,
      textLength: width,
      lengthAdjust: 'spacingAndGlyphs',
      ...this.paint('fill', this.fillStyle),
    };
    this.lines.push(element('text', attributes, escaped(text)));
  }
}

export function paintSvg(
  { width, height, title }: { width: number; height: number; title: string },
  measure: MeasureText,
  paint: (context: CanvasRenderingContext2D) => void,
): string {
  const context = new SvgContext(measure);
  // The browser's paths cannot be read back, so ours stand in while the painters run.
  const { Path2D } = globalThis;
  Object.assign(globalThis, { Path2D: SvgPath });
  try {
    context.save();
    paint(context as unknown as CanvasRenderingContext2D);
    context.restore();
  } finally {
    Object.assign(globalThis, { Path2D });
  }
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'xml:space': 'preserve',
  };
  return `${element('svg', root, ['', element('title', {}, escaped(title)), ...context.lines, ''].join('\n'))}\n`;
}
