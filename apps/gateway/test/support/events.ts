/** The server-sent events of a response. */
export async function* eventsOf(response: Response) {
  let pending = '';
  for await (const text of (response.body as ReadableStream).pipeThrough(new TextDecoderStream())) {
    const blocks = (pending + text).split('\n\n');
    pending = blocks.pop() ?? '';
    for (const block of blocks) {
      const data = /^data: (.*)$/m.exec(block)?.[1];
      if (data) yield JSON.parse(data);
    }
  }
}
