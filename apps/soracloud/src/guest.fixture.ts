/** A hosted service that runs the code it is sent, so that a test can look around from inside. */
export const GUEST_SERVER = `
const fs = require('node:fs');
const sh = (line) => require('node:child_process').execSync(line, { stdio: 'pipe' }).toString();
const attempt = (act) => { try { return act() ?? 'done'; } catch (error) { return error.code; } };
const dial = (...to) => new Promise((resolve) => {
  const socket = require('node:net').connect(...to, () => resolve('connected', socket.destroy()));
  socket.on('error', (error) => resolve(error.code));
});
const state = { health: Number(process.env.HEALTH ?? 200) };
require('node:http').createServer(async (request, response) => {
  if (request.url === '/health') return response.writeHead(state.health).end();
  const code = new URL(request.url, 'http://guest').searchParams.get('code');
  try {
    response.end(JSON.stringify({ value: await eval(code) }));
  } catch (error) {
    response.end(JSON.stringify({ error: String(error) }));
  }
}).listen(process.env.PORT, '127.0.0.1');
`;

export const targetOf = (code) => `/api?${new URLSearchParams({ code })}`;

export function valueOf(body) {
  const { value, error } = JSON.parse(body);
  if (error) throw new Error(`in the guest: ${error}`);
  return value;
}
