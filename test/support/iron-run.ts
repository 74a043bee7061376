/** Extended XYZ of an antiferromagnetic pair that settles as its cell shrinks, or that is shaken out of rest. */
export function ironRun(frames, { isRelaxation = true, unconverged = [] } = {}) {
  return Array.from({ length: frames }, (_, frame) => {
    const left = isRelaxation ? 0.5 ** frame : Math.sin(0.3 * frame);
    const [side, force, stress] = [2.8 + 0.1 * left, 2 * left, 0.01 * left];
    return [
      2,
      `Lattice="${side} 0 0 0 ${side} 0 0 0 ${side}" Properties=species:S:1:pos:R:3:forces:R:3:magmoms:R:1 ` +
        `energy=${-16 + left ** 2} stress="${stress} 0 0 0 ${stress} 0 0 0 ${stress}" ` +
        `converged=${unconverged.includes(frame) ? 'F' : 'T'}`,
      `Fe 0 0 0 ${force} 0 0 2.2`,
      `Fe ${side / 2 + 0.3 * left} ${side / 2} ${side / 2} ${-force} 0 0 -2.2\n`,
    ].join('\n');
  }).join('');
}
