import type { Context } from 'hono';
import { UserError } from '../../base/errors.ts';

/** The one file of a form, as `curl -F file=@x.cif` sends it, or else its one field. */
async function formContent({ req }: Context): Promise<Uint8Array> {
  const form = await req.parseBody({ all: true }).catch(() => {
    throw new UserError('The body is marked as multipart/form-data, but is not a whole form.');
  });
  const values = Object.values(form).flat();
  const files = values.filter((value) => typeof value !== 'string');
  const parts = files.length > 0 ? files : values;
  if (parts.length !== 1)
    throw new UserError(
      `A form must hold one file, and this one holds ${String(files.length)}; send a request for each file.`,
    );
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

/** The file that a request holds, bare or in a form. */
export async function contentOf(context: Context): Promise<Uint8Array> {
  const isForm = /^multipart\/form-data/i.test(context.req.header('Content-Type') ?? '');
  const body = isForm ? await formContent(context) : new Uint8Array(await context.req.arrayBuffer());
  if (body.length === 0) throw new UserError('The body is empty; send CIF text or pymatgen JSON.');
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  if (bytes.includes('_cell_length_a') && !['\n', '\r', '\\n', '\\r'].some((end) => bytes.includes(end)))
    throw new UserError(
      'The CIF arrived without its line breaks; with curl, send it by --data-binary or -F instead of -d.',
    );
  return body;
}
