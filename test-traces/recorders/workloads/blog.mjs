import { startNode } from '../servers/launch.mjs';
import { send, withQuery } from '../support/http.mjs';
import { mix, WorkingSet } from '../support/workload.mjs';

const TOPICS = ['travel', 'food', 'code'];
const DATA = {
  posts: TOPICS.map((topic, index) => ({ title: `About ${topic}`, topic, likes: 10 * index, id: 52_001 + index })),
  comments: [{ author: 'editor', text: 'Welcome', postId: '52001', id: 73_001 }],
};

export const start = ({ port }) => startNode('json-server.mjs', port, DATA);

export async function* converse({ port, random, novel }) {
  const posts = new WorkingSet(random, () => random.int(59_000, 59_999), 5);
  const comments = new WorkingSet(random, () => random.int(79_000, 79_999));
  const call = (method, path, json) => send(port, method, `/${path}`, { json });
  const post = () => `posts/${random.chance(0.1) ? random.pick(DATA.posts).id : posts.pick()}`;
  const comment = () => `comments/${comments.pick()}`;
  const article = () => ({
    title: random.phrase(),
    topic: random.pick(TOPICS),
    likes: random.int(0, 999),
    ...random.maybe(0.5, { meta: { language: random.pick(['en', 'pt']), words: random.int(100, 2000) } }),
    ...random.maybe(novel ? 0.3 : 0, { images: [{ file: `${random.word()}.png`, width: 640 }] }),
  });
  const remark = () => ({
    author: random.word(3),
    text: random.phrase(),
    ...random.maybe(novel ? 0.3 : 0, { pinned: true }),
  });
  const create = async (set, path, fields) => set.add((await call('POST', path, fields)).json?.id);
  const page = () => ({
    ...random.maybe(0.7, { topic: random.pick(TOPICS) }),
    ...random.maybe(0.5, { _sort: 'likes', _order: random.pick(['asc', 'desc']) }),
    _page: random.int(1, 3),
    _limit: random.int(2, 4),
  });

  await call('GET', 'posts');
  yield 'listPosts';
  await call('GET', 'comments');
  yield 'listComments';
  yield* mix(random, {
    createPost: [3, () => create(posts, 'posts', article())],
    readPost: [4, () => call('GET', post())],
    patchPost: [
      2,
      () => call('PATCH', post(), random.pick([{ likes: random.int(0, 999) }, { title: random.phrase() }])),
    ],
    replacePost: [1, () => call('PUT', post(), article())],
    deletePost: [1, () => call('DELETE', `posts/${posts.pick()}`)],
    listPosts: [3, () => call('GET', withQuery('posts', page()))],
    createComment: [5, () => create(comments, `${post()}/comments`, remark())],
    listComments: [4, () => call('GET', `${post()}/comments`)],
    readComment: [2, () => call('GET', comment())],
    patchComment: [1, () => call('PATCH', comment(), { text: random.phrase() })],
    deleteComment: [1, () => call('DELETE', comment())],
  });
}
