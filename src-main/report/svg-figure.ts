import { extent } from '../base/statistics.ts';
import { formatNumber } from '../base/text.ts';
import { type Curve, type Figure, stretchesOf } from './figures.ts';
import { type Markup, markup } from './markup.ts';

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [260, 58, 14, 24, 42];
const COLORS = ['#3b76e0', '#e8793a'];

/** About five round numbers in the range. */
function ticksOf([low, high]: readonly number[]): number[] {
  const decade = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = decade * ([1, 2, 5].find((factor) => (high - low) / (factor * decade) <= 6) ?? 10);
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, at) => (first + at) * step);
}

export function svgFigure({ title, axes, curves, marks }: Figure, width: number): Markup {
  const [xs, ys] = [0, 1].map((axis) =>
    extent(curves.flatMap(({ points }) => points.map((point) => point[axis]))),
  );
  const place = (value: number, [low, high]: readonly number[], from: number, to: number): string =>
    (from + ((to - from) * (value - low)) / (high - low || 1)).toFixed(1);
  const [right, bottom] = [width - RIGHT, HEIGHT - BOTTOM];
  const [x, y] = [
    (value: number) => place(value, xs, LEFT, right),
    (value: number) => place(value, ys, bottom, TOP),
  ];
  const columns = marks ?? ticksOf(xs).map((distance) => ({ distance, name: formatNumber(distance) }));
  const draw = (curve: Curve, index: number): Markup[] => {
    const color = COLORS[marks ? 0 : index];
    return curve.isScattered === true
      ? curve.points.map(([u, v]) => markup`<circle cx="${x(u)}" cy="${y(v)}" r="3" fill="${color}"/>`)
      : stretchesOf(curve).map(
          (points) =>
            markup`<polyline stroke="${color}" points="${points.map(([u, v]) => `${x(u)},${y(v)} `)}"/>`,
        );
  };
  const legend = marks || curves.length < 2 ? [] : curves;
  return markup`<figure><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${width} ${HEIGHT}" width="${width}" role="img" aria-label="${title}">
${columns.map(({ distance, name }) => markup`<path d="M${x(distance)} ${TOP}V${bottom}"/><text x="${x(distance)}" y="${bottom + 16}">${name}</text>`)}
${ticksOf(ys).map((tick) => markup`<path d="M${LEFT} ${y(tick)}H${right}"/><text x="${LEFT - 6}" y="${y(tick)}" dy="4" class="end">${formatNumber(tick)}</text>`)}
<text x="${(LEFT + right) / 2}" y="${HEIGHT - 6}">${axes[0]}</text>
<text transform="translate(12 ${(TOP + bottom) / 2}) rotate(-90)">${axes[1]}</text>
${legend.map(({ name }, index) => markup`<text x="${LEFT + 60 + 120 * index}" y="14" style="fill:${COLORS[index]}">${name}</text>`)}
${curves.map(draw)}
</svg></figure>`;
}
