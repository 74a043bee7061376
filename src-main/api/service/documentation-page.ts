import { createHash } from 'node:crypto';
import { html, raw } from 'hono/html';
import type { OpenApiDocument } from './open-api.ts';

const STYLE = `:root{color-scheme:light dark}body{max-width:760px;margin:32px auto;padding:0 16px;font:15px/1.5 system-ui,sans-serif}
h2{margin-top:36px}h3{margin:22px 0 4px}p{margin:6px 0}th{padding-right:16px;text-align:left;vertical-align:top;font-family:monospace}
pre{padding:12px;white-space:pre-wrap;border-radius:6px;background:#8882}`;

/** The page has no script and loads nothing. */
export const PAGE_POLICY = `default-src 'none'; style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'; frame-ancestors 'none'`;

type Markup = ReturnType<typeof html>;

function table(rows: readonly (readonly [string, string | undefined])[]): Markup {
  return html`<table>
    ${rows.map(
      ([name, text]) =>
        html`<tr>
          <th scope="row">${name}</th>
          <td>${text}</td>
        </tr>`,
    )}
  </table>`;
}

export function documentationPage({ info, paths, components }: OpenApiDocument): Markup {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(
      ([method, { summary, requestBody, responses }]) =>
        html`<h3><code>${method.toUpperCase()} /api/v1${path}</code></h3>
          <p>${summary}. ${requestBody?.description}</p>
          ${table(Object.entries(responses).map(([status, { description }]) => [status, description]))}`,
    ),
  );
  const replies = Object.entries(components.schemas).map(
    ([name, { properties = {} }]) =>
      html`<h3>${name}</h3>
        ${table(Object.entries(properties).map(([field, schema]) => [field, typeof schema === 'object' ? schema.description : '']))}`,
  );
  const example = 'curl -H "Authorization: Bearer $TOKEN" --data-binary @crystal.cif $ADDRESS/api/v1/predict';
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <title>${info.title}</title>
        ${raw(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <main>
          <h1>${info.title}</h1>
          <p>${info.description} This page is made from <code>/api/v1/openapi.json</code>.</p>
          <pre>${example}</pre>
          <h2>Routes</h2>
          ${operations}
          <h2>Replies</h2>
          ${replies}
        </main>
      </body>
    </html>`;
}
