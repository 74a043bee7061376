import { type Context, Hono } from 'hono';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { EXPORT_FORMATS } from '../formats/write/export-formats.ts';
import { bundle, type Export, exportOf } from '../workbench/export-files.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { plainStructure, structureOf } from './plain-structure.ts';
import { bodyOf, idIn, jsonOf, nameSchema } from './requests.ts';

/** Files in and out. */
export function importRoutes({ importing, exporting }: Workbench): Hono {
  return new Hono()
    .post('/uploads', (context) => context.json({ upload: importing.openUpload() }))
    .post('/uploads/:upload', async (context) => {
      const form = await context.req.formData().catch(() => {
        throw new UserError('The upload is not a multipart form, or was cut short.');
      });
      for (const file of form.values()) {
        if (typeof file !== 'string')
          await importing.addToUpload(context.req.param('upload'), file.name, file.stream());
      }
      return context.json({});
    })
    .post('/open', async (context) =>
      context.json({ entry: await importing.openAtOnce(await jsonOf(context)) }),
    )
    .post('/imports', async (context) => context.json({ job: importing.start(await jsonOf(context)) }))
    .get('/imports/:id', (context) => context.json(importing.report(idIn(context))))
    .post('/exports', async (context) => attachment(context, exporting.open(await jsonOf(context))))
    .post('/structures/export', async (context) => {
      const { id, structure, format } = await bodyOf(context, {
        id: nameSchema,
        structure: plainStructure,
        format: z.enum(EXPORT_FORMATS),
      });
      return attachment(
        context,
        exportOf(
          format,
          id,
          [],
          [{ id, structure: structureOf(structure), labels: new Map(), warnings: [] }],
        ),
      );
    });
}

async function attachment(context: Context, job: Export): Promise<Response> {
  const { name, bytes } = await bundle(job);
  return context.body(new Uint8Array(bytes), 200, {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename="${name}"`,
    'Latticework-Skipped': String(job.outcome.skipped.length),
  });
}
