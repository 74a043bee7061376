import type { Architecture } from '../../nn/architecture.ts';
import { cgcnn } from './models/cgcnn.ts';
import { gatv2 } from './models/gatv2.ts';
import { gcn } from './models/gcn.ts';
import { gin } from './models/gin.ts';
import { lattice } from './models/lattice.ts';
import { schnet } from './models/schnet.ts';
import { weave } from './models/weave.ts';

export const CRYSTAL_MODELS: Readonly<Record<string, Architecture>> = {
  weave,
  cgcnn,
  schnet,
  gatv2,
  gin,
  lattice,
  gcn,
};
