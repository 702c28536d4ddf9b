// The hosted service. Every file in this folder is public, so keep secrets out of it.
import { appendFileSync, existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';

const { env } = process;
const version = env.SORACLOUD_SERVICE_VERSION;

// The host starts a new process when a config entry or a secret changes.
const config = JSON.parse(readFileSync(join(env.SORACLOUD_CONFIG_DIR, 'live/public_config')));
const keyFile = join(env.SORACLOUD_SECRETS_DIR, 'live/api_key');
const apiKey = existsSync(keyFile) ? readFileSync(keyFile, 'utf8').trim() : undefined;

// One byte for each visit. In an upgrade two processes share the volume, and appends lose nothing.
const visitsFile = join(env.SORACLOUD_LEASE_VOLUME_LIVE_STATE_DIR, 'visits');
const visits = () => statSync(visitsFile, { throwIfNoEntry: false })?.size ?? 0;

const streams = new Set();

function send(response, status, body) {
  response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store' });
  response.end(JSON.stringify(body));
}

function info(response) {
  send(response, 200, {
    service: env.SORACLOUD_SERVICE_NAME,
    version,
    greeting: config.greeting,
    has_api_key: apiKey !== undefined,
    visits: visits(),
  });
}

function countVisit(response) {
  appendFileSync(visitsFile, '.');
  send(response, 200, { visits: visits() });
}

function stream(response) {
  const tick = () => {
    if (response.writableEnded || response.writableNeedDrain) return;
    const event = { version, visits: visits(), time: new Date().toISOString() };
    response.write(`data: ${JSON.stringify(event)}\n\n`);
  };
  response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
  tick();
  const timer = setInterval(tick, 1000);
  streams.add(response);
  response.on('close', () => {
    clearInterval(timer);
    streams.delete(response);
  });
}

const routes = new Map([
  ['GET /api/v1/health', (response) => send(response, 200, { status: 'ok', version })],
  ['GET /api/v1/info', info],
  ['GET /api/v1/stream', stream],
  ['POST /api/v1/visits', countVisit],
]);

const server = createServer((request, response) => {
  const [path] = request.url.split('?');
  const route = routes.get(`${request.method} ${path}`);
  if (route === undefined) return send(response, 404, { error: 'no such route' });
  try {
    route(response);
  } catch (error) {
    console.error(error);
    if (response.headersSent) response.destroy();
    else send(response, 500, { error: 'the request failed' });
  }
});

server.listen(Number(env.PORT), env.LISTEN_ADDRESS ?? '0.0.0.0', () => {
  console.log(`Listening on port ${server.address().port}`);
});

// Browsers open an ended stream again, and so reach the new version.
process.on('SIGTERM', () => {
  server.close(() => process.exit(0));
  for (const response of streams) response.end();
  setInterval(() => server.closeIdleConnections(), 100);
});
