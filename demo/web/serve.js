// Serves the page in both builds, on this machine only, under a Content-Security-Policy that forbids eval.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const files = new Map();

for (const [build, conditions] of [
  ['checked', []],
  ['production', ['class-contract-production']],
]) {
  const define = {
    __VUE_OPTIONS_API__: 'false',
    __VUE_PROD_DEVTOOLS__: 'false',
    __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
  };
  const [script] = buildSync({
    entryPoints: [path('main.ts')],
    bundle: true,
    format: 'esm',
    conditions,
    define,
    write: false,
  }).outputFiles;
  files.set(`/${build}/`, ['text/html', readFileSync(path('index.html'))]);
  files.set(`/${build}/style.css`, ['text/css', readFileSync(path('style.css'))]);
  files.set(`/${build}/main.js`, ['text/javascript', script.contents]);
}

const server = createServer(({ url }, response) => {
  const [type, content] = files.get(url) ?? [];
  if (type)
    response.writeHead(200, {
      'content-type': `${type}; charset=utf-8`,
      'content-security-policy': "default-src 'self'",
    });
  else if (url === '/') response.writeHead(302, { location: '/checked/' });
  else response.writeHead(url === '/favicon.ico' ? 204 : 404);
  response.end(content);
});
server.listen(Number(process.env.PORT ?? 0), '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${server.address().port}/ (Ctrl-C stops the server)`);
});
