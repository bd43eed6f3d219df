/** Lets `await using` close the handle. Node has had the symbol since 20.4, though it gained the syntax only in 24. */
export function disposable<Handle extends { close(): Promise<unknown> }>(handle: Handle): Handle & AsyncDisposable {
  return Object.assign(handle, {
    async [Symbol.asyncDispose](): Promise<void> {
      await handle.close();
    },
  });
}
