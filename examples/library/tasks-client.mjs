// The code under test: a client of the service in test-traces/tasks.pcap.gz.

export async function assign(url, assignee, title) {
  const response = await fetch(`${url}/tasks`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ title, assignee, done: false, hours: 1, labels: [] }),
  });
  if (!response.ok) throw new Error(`The task was not made: ${response.status}`);
}

export async function titlesOf(url, assignee, signal) {
  const response = await fetch(`${url}/tasks?${new URLSearchParams({ assignee })}`, { signal });
  return (await response.json()).map(({ title }) => title);
}
