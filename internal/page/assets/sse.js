// Reads server-sent events. EventSource would do this, but cannot send a key.

/**
 * Yields the data of each event, parsed, until the stream ends or breaks.
 * @template T
 * @param {Response} reply
 * @returns {AsyncGenerator<T>}
 */
export async function* eventsOf(reply) {
  const reader = reply.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let unfinished = ""; ; ) {
    const chunk = await reader?.read().catch(() => undefined);
    if (!chunk || chunk.done) return;
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      if (line.startsWith("data:")) yield JSON.parse(line.slice("data:".length));
    }
  }
}
