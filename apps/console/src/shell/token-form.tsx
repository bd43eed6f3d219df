import type { VNode } from 'preact';
import { keepToken } from '../api/request.js';
import { Form, Labelled } from '../ui/controls.js';

export function TokenForm({ wasWrong, onGiven }: { wasWrong: boolean; onGiven: () => void }): VNode {
  const submit = ({ token = '' }: Partial<Record<string, string>>): void => {
    keepToken(token.trim());
    onGiven();
  };
  return (
    <main class="centred">
      <Form class="card stack token-form" onSubmit={submit}>
        <h1>This gateway needs a token</h1>
        <p class="muted">
          It is the value of <code>SV_ADMIN_TOKEN</code> or <code>admin.token</code> where the gateway runs. It is kept
          until you close this tab.
        </p>
        <Labelled label="Admin token">
          <input name="token" type="password" required autofocus pattern="[ -~\xa0-\xff]+" autocomplete="off" />
        </Labelled>
        {wasWrong && (
          <p class="notice bad" role="alert">
            The gateway refused that token.
          </p>
        )}
        <button type="submit" class="primary">
          Continue
        </button>
      </Form>
    </main>
  );
}
