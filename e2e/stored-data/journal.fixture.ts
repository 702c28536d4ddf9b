import { connect } from 'nats';

async function withStreams({ url, user, password }, work) {
  const nats = await connect({ servers: url, user, pass: password });
  try {
    return await work((await nats.jetstreamManager()).streams, nats.jetstream());
  } finally {
    await nats.close();
  }
}

/** Every stream of a peer's NATS account, with its settings and its messages. */
export function dumpStreams(access) {
  return withStreams(access, async (streams) => {
    const dumped = [];
    for await (const { config, state } of streams.list()) {
      const messages = [];
      for (let seq = state.first_seq; messages.length < state.messages; seq++) {
        const { subject, data } = await streams.getMessage(config.name, { seq });
        messages.push({ subject, base64: Buffer.from(data).toString('base64') });
      }
      // The metadata describes the server.
      dumped.push({ config: { ...config, metadata: undefined }, messages });
    }
    return dumped;
  });
}

export function loadStreams(access, dumped) {
  return withStreams(access, async (streams, jetstream) => {
    for (const { config, messages } of dumped) {
      await streams.add(config);
      for (const { subject, base64 } of messages) {
        await jetstream.publish(subject, Buffer.from(base64, 'base64'));
      }
    }
  });
}
