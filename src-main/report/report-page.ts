// A report as one HTML file that needs no other file, no script and no network.
import { speciesName } from '../chem/composition.ts';
import { cellParameters, reciprocal } from '../chem/lattice.ts';
import { fromPlainStructure, sitesOf } from '../chem/structure.ts';
import { dotRows, UNIT_VECTORS } from '../chem/vector.ts';
import type { Elasticity } from '../simulate/elasticity.ts';
import type { EquationOfState } from '../simulate/equation-of-state.ts';
import { ROOM_TEMPERATURE } from '../simulate/phonons/spectrum.ts';
import type { Assessment, RelaxedRecord } from '../stability/assessment.ts';
import { formatChance, formatMeasure, withDecimals } from '../stability/measure.ts';
import { dispersionFigure, thermalFigures, volumeFigure } from './figures.ts';
import { Markup, markup } from './markup.ts';
import { CITATIONS, methodsOf } from './methods.ts';
import {
  conclusionsOf,
  elasticFacts,
  fitSummary,
  gigapascals,
  type Phonons,
  resultOf,
  type StabilityReport,
} from './stability-report.ts';
import { svgFigure } from './svg-figure.ts';

/** Pixels. */
const WIDTH = 760;

const STYLE = new Markup(`
body { max-width: ${WIDTH}px; margin: 32px auto; padding: 0 16px; font: 15px/1.5 system-ui, sans-serif; color: #1b2029; background: #fff }
h1 { overflow-wrap: anywhere } h2 { margin-top: 32px; border-bottom: 1px solid #dde1e7; font-size: 18px }
table { margin: 12px 0; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 3px 16px 3px 0; text-align: left; vertical-align: top } th { font-weight: 500; color: #5a6472 }
.numbers td { text-align: right } b { white-space: nowrap }
.near-hull { color: #17713c } .metastable, .warning { color: #7a4b00 } .unstable { color: #b3261e }
figure { display: inline-block; margin: 8px 0; break-inside: avoid } figcaption { font-weight: 600 }
svg { max-width: 100% } path { stroke: #dde1e7 } polyline { fill: none; stroke-width: 1.4 }
text { font-size: 12px; fill: #5a6472; text-anchor: middle } .end { text-anchor: end }
`);

function facts(rows: readonly (readonly string[])[]): Markup {
  return markup`<table>${rows.map(([name, value]) => markup`<tr><th>${name}</th><td>${value}</td></tr>`)}</table>`;
}

function numbers(rows: readonly (readonly string[])[]): Markup {
  return markup`<table class="numbers">${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</table>`;
}

function cautions(warnings: readonly string[]): Markup[] {
  return warnings.map((warning) => markup`<p class="warning">${warning}</p>`);
}

function thermodynamics({
  hullDistance,
  formationEnergy,
  probability,
  decomposition,
  warnings,
}: Assessment): Markup {
  const evidence = hullDistance &&
    formationEnergy &&
    probability !== null && [
      ['Distance to the hull (90% interval)', `${formatMeasure(hullDistance)} eV/atom`],
      ['Formation energy (90% interval)', `${formatMeasure(formationEnergy)} eV/atom`],
      ['Chance of being stable', formatChance(probability)],
      [
        'Rivals, by atoms',
        decomposition
          .map(({ formula, fraction }) => `${(100 * fraction).toFixed(0)}% ${formula}`)
          .join(' + '),
      ],
    ];
  return markup`<h2>Thermodynamic stability</h2>${facts(evidence || [])}${cautions(warnings)}`;
}

function mechanics(elasticity: Elasticity, fit?: EquationOfState): Markup {
  return markup`<h2>Mechanical stability</h2>${facts(elasticFacts(elasticity))}
<p>This is the elastic tensor in GPa, in the order xx, yy, zz, yz, xz, xy and the axes of the standard cell.</p>
${numbers(elasticity.tensor.map((row) => row.map(gigapascals)))}
${fit && [svgFigure(volumeFigure(fit), WIDTH / 2), markup`<p>${fitSummary(fit)}</p>`]}`;
}

function vibrations(phonons: Phonons): Markup {
  return markup`<h2>Dynamic stability</h2>${svgFigure(dispersionFigure(phonons), WIDTH)}
<p>Imaginary frequencies are drawn below zero. The heat capacity at ${ROOM_TEMPERATURE} K is ${phonons.heatCapacity.toFixed(1)} J/K per mole of primitive cells.</p>
${cautions(phonons.warnings)}${thermalFigures(phonons).map((figure) => svgFigure(figure, WIDTH / 2))}`;
}

function structure({ structure: plain, spaceGroup }: RelaxedRecord): Markup {
  const lattice = plain.lattice ?? UNIT_VECTORS;
  const { lengths, angles } = cellParameters(lattice);
  const rows = sitesOf(fromPlainStructure(plain)).map(({ species, position }) => [
    speciesName(species),
    ...dotRows(reciprocal(lattice), position).map((part) => withDecimals(part, 4)),
  ]);
  return markup`<h2>The relaxed primitive cell</h2>${facts([
    ['Space group', spaceGroup ? `${spaceGroup.symbol} (${spaceGroup.number})` : 'unknown'],
    ['a, b, c', `${lengths.map((length) => length.toFixed(4)).join(', ')} Å`],
    ['α, β, γ', angles.map((angle) => `${angle.toFixed(2)}°`).join(', ')],
  ])}${numbers(rows)}`;
}

export function reportPage(report: StabilityReport): string {
  const [elasticity, phonons] = [resultOf(report.elasticity), resultOf(report.phonons)];
  const title = `Stability of ${report.formula} (${report.id})`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${title}</title><style>${STYLE}</style></head><body><h1>${title}</h1>
<table>${conclusionsOf(report).map(({ kind, title: finding, tone, summary }) => markup`<tr><th>${kind}</th><td><b class="${tone}">${finding}</b></td><td>${summary}</td></tr>`)}</table>
${thermodynamics(report.assessment)}
${elasticity && mechanics(elasticity, resultOf(report.equationOfState))}
${phonons && vibrations(phonons)}
${report.crystal && structure(report.crystal)}
<h2>Methods</h2>${methodsOf(report).map((paragraph) => markup`<p>${paragraph}</p>`)}
<h2>References</h2><ol>${CITATIONS.map((citation) => markup`<li>${citation}</li>`)}</ol>
<p>Latticework made this report.</p></body></html>
`.text;
}
