// Addresses are relative, so that the page works under its own name and under /soradns/<name>/.
/* global document, EventSource */

function show(values) {
  for (const [id, value] of Object.entries(values)) document.getElementById(id).textContent = value;
}

async function request(path, body, retries = 5) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(
    path,
    body && { method: 'POST', headers, body: JSON.stringify(body) },
  );
  // A busy gateway has done nothing with the request, so it is safe to send again.
  if (response.status === 429 && retries > 0) {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    return request(path, body, retries - 1);
  }
  const reply = await response.json();
  if (response.ok) return reply;
  throw new Error(reply.rejection?.message ?? reply.message ?? `status ${response.status}`);
}

async function readVault(minHeight = 0) {
  const { result, height } = await request(`api/v1/user?min_height=${minHeight}`);
  show({ note: result.note || '(none yet)', saves: result.saves, height });
}

const toHex = (bytes) =>
  Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, '0')).join('');
const fromHex = (text) => Uint8Array.from(text.match(/../g), (pair) => parseInt(pair, 16));

let keys;

// The gateway drafts the transaction, and a key that lives as long as this page signs it.
// Never sign a gateway's draft unseen with a key that holds funds.
async function saveNote(note) {
  if (!crypto.subtle) throw new Error('a browser signs only on HTTPS or on localhost');
  keys ??= await crypto.subtle.generateKey('Ed25519', false, ['sign']);
  const public_key = `ed0120${toHex(await crypto.subtle.exportKey('raw', keys.publicKey))}`;
  const drafted = await request('api/v1/user/save?draft', { public_key, payload: { note } });
  const message = fromHex(drafted.signing_message);
  const signature = toHex(await crypto.subtle.sign('Ed25519', keys.privateKey, message));
  return request('api/v1/user/save', { draft: drafted.draft, signature });
}

async function onSave() {
  show({ 'vault-status': 'Saving…' });
  const { status, height } = await saveNote(document.getElementById('draft').value);
  if (status !== 'Applied') return show({ 'vault-status': 'Sent, and not yet in a block.' });
  await readVault(height);
  show({ 'vault-status': `Saved in block ${height}.` });
}

async function greet() {
  await request('api/v1/visits', {});
  show({ greeting: (await request('api/v1/info')).greeting });
}

function followStream() {
  const stream = new EventSource('api/v1/stream');
  stream.onmessage = ({ data }) => {
    const { version, visits, time } = JSON.parse(data);
    show({ version, visits, time, 'live-status': '' });
  };
  // A browser gives up for good after an answer such as 503, so the page retries by itself.
  stream.onerror = () => {
    stream.close();
    show({ 'live-status': 'Reconnecting…' });
    setTimeout(followStream, 1000);
  };
}

const reportTo = (id) => (error) => show({ [id]: `That failed: ${error.message}` });

document.getElementById('save').onclick = () => onSave().catch(reportTo('vault-status'));
readVault().catch(reportTo('vault-status'));
greet().catch(reportTo('greeting'));
followStream();
