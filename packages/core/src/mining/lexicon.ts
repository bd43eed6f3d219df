// Habits of naming that most services share. They only break ties: what the recording shows comes first.
import { lastName } from '../message/path.js';

const REFUSAL =
  /error|fail|fault|denied|invalid|reject|declin|refus|insufficient|unknown|forbidden|unauth|conflict|duplicate|already|not.?(found|allowed|exist)|no.?such|^-?(err|nok|ko|no|bad)\b/i;
const ABSENCE = /not.?(found|exist)|no.?such|unknown/i;
const OBJECTION = /duplicate|conflict|already.?exist|insufficient|not.?enough|out.?of|(wrong|invalid|illegal).?stat/i;
const STRANGER = /\b40[13]\b|forbidden|unauth|not.?(logged|auth)|access.?denied/i;
const READING =
  /^(get|read|find|list|search|fetch|query|show|lookup|describe|retrieve|check|count|is|has|exists|view)$/;
const VERBS =
  /^(create|add|new|open|place|make|register|update|set|put|post|patch|edit|modify|delete|remove|close|cancel|response|result|request|return|body|data|by|for|the|all|api|v\d+)$/;
const IDENTIFIER = /^(id|ids|uuid|guid|uid|no|nr|num|number|key|ref|reference|sid|handle)$/;
const VERDICT = /^(status|result|outcome|code|rc|success|ok|error|message|reason|return)$/;

/** `userId`, `user_id` and `USER-ID` all give `user` and `id`. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []).map((word) => word.toLowerCase());
}

export function singular(word: string): string {
  if (/(ss|us|is)$/.test(word)) return word;
  return word.replace(/ies$/, 'y').replace(/(?<=(ss|x|ch|sh))es$|s$/, '');
}

/** The words of a name that could name a kind of record. */
export function nounsOf(name: string): string[] {
  return wordsOf(name)
    .filter((word) => !READING.test(word) && !VERBS.test(word) && !IDENTIFIER.test(word) && !/^\d/.test(word))
    .map(singular);
}

export function isIdentifierName(path: string): boolean {
  return IDENTIFIER.test(wordsOf(lastName(path)).at(-1) ?? '');
}

export function isSecretName(path: string): boolean {
  const words = wordsOf(lastName(path)).filter((word) => !IDENTIFIER.test(word));
  const isPaging = words.some((word) => /^(page|next|continuation|sync)$/.test(word));
  return !isPaging && /^(password|passwd|passphrase|pass|pwd|pin|secret|token|session)$/.test(words.at(-1) ?? '');
}

export function isVerdictName(path: string): boolean {
  return VERDICT.test(wordsOf(lastName(path)).at(-1) ?? '');
}

export function soundsLikeRefusal(text: string): boolean {
  return REFUSAL.test(text);
}

/** True of a field that reports an error, and of the fields inside one. */
export function isErrorPath(path: string): boolean {
  return /(^|\/)(error|err|fault|failure)s?(\/|$)/i.test(path);
}

export function soundsLikeAbsence(text: string): boolean {
  return ABSENCE.test(text);
}

/** True of a refusal that is about who is asking. */
export function soundsLikeStranger(text: string): boolean {
  return STRANGER.test(text);
}

/** True of a refusal that only a record which is there can cause. */
export function soundsLikeObjection(text: string): boolean {
  return OBJECTION.test(text);
}

/** True if a result field at `path` says with this text that all went well. */
export function soundsLikeSuccess(path: string, text: string): boolean {
  if (!isVerdictName(path)) return false;
  return (
    /^(ok|okay|success\w*|succeeded|200)$/i.test(text) ||
    (/^0+$/.test(text) && /code|status|rc|error/i.test(lastName(path)))
  );
}

/** The verb comes first, or after the subject and a dot, as in `part.get`. */
export function soundsLikeReading(name: string): boolean {
  const words = wordsOf(name.replace(/^[\w.]+\.(?=\w+$)/, ''));
  const checksInOrOut = words[0] === 'check' && /^(in|out)$/.test(words[1] ?? '');
  return READING.test(words[0] ?? '') && !checksInOrOut && !words.some((word) => word === 'and' || word === 'or');
}

export function soundsLikeRemoval(name: string): boolean {
  return /^(delete|remove|destroy|drop|del)$/.test(wordsOf(name)[0] ?? '');
}

/** True if the paths end in the same name, however it is spelled. */
export function sameName(a: string, b: string): boolean {
  const [left, right] = [lastName(a), lastName(b)];
  if (/^\d+$/.test(left)) return false;
  return left === right || left.toLowerCase().replace(/[-_@]/g, '') === right.toLowerCase().replace(/[-_@]/g, '');
}

export function isFlag(text: string): boolean {
  return /^(true|false|yes|no|0|1)$/i.test(text);
}

/** True if two fields are unlikely to hold this text by chance. */
export function isDistinctive(text: string): boolean {
  return text.length >= 3 && !isFlag(text) && text !== 'null' && !/^-?\d{1,3}$|^0\.0+$/.test(text);
}
