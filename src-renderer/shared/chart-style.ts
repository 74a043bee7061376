import type { LineSeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { showValue } from './format.ts';
import { isDark } from './theme.ts';

/** Distinct also to the colour-blind, and readable on both themes. */
export const SERIES_COLORS = [
  '#3b76e0',
  '#e8793a',
  '#2a9d78',
  '#b765c7',
  '#c9a227',
  '#56b4e9',
  '#d1495b',
  '#7d8796',
];

/** A colour of the theme. A computed value that calls this follows a change of theme. */
export function themeColor(name: 'text' | 'muted' | 'line' | 'surface'): string {
  const fallback = isDark.value ? '#fff' : '#000';
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`) || fallback;
}

export function valueAxis(
  name: string,
  nameGap: number,
): XAXisComponentOption & YAXisComponentOption & { type: 'value' } {
  return {
    type: 'value',
    name,
    nameGap,
    nameLocation: 'middle',
    nameTextStyle: { color: themeColor('muted') },
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: {
      color: themeColor('muted'),
      hideOverlap: true,
      formatter: (value: number) => showValue(value),
    },
    splitLine: { lineStyle: { color: themeColor('line') } },
  };
}

/** Room for the two titled axes of `valueAxis`. */
export const TITLED_GRID = { left: 62, right: 16, top: 12, bottom: 44 };

/** A dashed line to measure the data against. */
export function guideLine(points: number[][]): LineSeriesOption {
  return {
    type: 'line',
    silent: true,
    showSymbol: false,
    data: points,
    lineStyle: { color: themeColor('muted'), width: 1, type: 'dashed' },
  };
}
