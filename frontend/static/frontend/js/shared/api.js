// Requests to the public API.

const TIMEOUT_MS = 30_000;
const NO_ANSWER = "The server is not answering.";

/** @typedef {Record<string, string | number | null | undefined>} Query */

export class ApiError extends Error {
  /** @param {string} message @param {number} status 0 if nothing answered */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** Leaves out what is empty, and keeps commas and colons readable. @param {Query} query */
export function queryString(query) {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "");
  const text = String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
  return text ? `?${text.replaceAll("%2C", ",").replaceAll("%3A", ":")}` : "";
}

/** @param {string} path @param {Query} [query] */
export const apiUrl = (path, query = {}) => `/api/v1/${path}${queryString(query)}`;

/** Behind a proxy the server may not know its public name. @param {string} url */
export const onThisHost = (url) => url.replace(/^https?:\/\/[^/]+/, "");

/**
 * Fails with an ApiError that holds the server's own explanation.
 * @param {string} url @param {AbortSignal} [signal] @param {RequestInit} [options]
 */
export async function request(url, signal, options) {
  const response = await fetch(url, { ...options, signal }).catch(() => {
    throw new ApiError(NO_ANSWER, 0);
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => null);
  throw new ApiError(body?.detail ?? `The server failed (status ${response.status}).`, response.status);
}

/** @param {string} path @param {Query} [query] @returns {Promise<any>} */
export async function getJson(path, query) {
  return (await request(apiUrl(path, query), AbortSignal.timeout(TIMEOUT_MS))).json();
}

/** @param {unknown} error */
export const explain = (error) => (error instanceof ApiError ? error.message : NO_ANSWER);

/**
 * A channel on which only the newest question is heard, so that a slow answer never overwrites a later one.
 * @template T
 * @param {(answer: T) => void} onAnswer
 * @param {(error: unknown) => void} onError
 */
export function newestOnly(onAnswer, onError) {
  let newest = 0;
  return async (/** @type {Promise<T> | null} null only withdraws the last question */ question) => {
    const turn = ++newest;
    await question?.then(
      (answer) => turn === newest && onAnswer(answer),
      (error) => turn === newest && onError(error),
    );
  };
}
