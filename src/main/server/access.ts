// Who may talk to the server: a browser on this machine, showing our page, that knows the token.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { TOKEN_PARAMETER } from '../../shared/wire.ts';

/** On any port, since `ssh -L` may forward from another. Other names could be rebound to us by their DNS. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;
const TICKET_PARAMETER = 'ticket';

export interface Access {
  /** The path and query of the page. */
  page: string;
  /** Leads to `page` once. For starting a browser, whose arguments other users of the machine can read. */
  ticketPage: string;
  redeemTicket(url: URL): boolean;
  hasToken(url: URL): boolean;
  /**
   * The page's scripts and styles are fetched with a cookie. A browser sends a cookie to every port of a
   * host, so it holds a secret of its own, which opens nothing but those files.
   */
  cookie(url: URL): string;
  hasCookie(request: IncomingMessage, url: URL): boolean;
}

const newSecret = (): string => randomBytes(24).toString('base64url');
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function isSecret(offered: string | null, secret: string): boolean {
  return offered !== null && timingSafeEqual(digest(offered), digest(secret));
}

/** The URL asked for, unless the request names another host or comes from another site's page. */
export function localUrl({ headers: { host = '', origin }, url = '' }: IncomingMessage): URL | undefined {
  if (!LOOPBACK_HOST.test(host) || !url.startsWith('/')) return undefined;
  const address = `http://${host}`;
  if (origin !== undefined && origin !== address) return undefined;
  return URL.canParse(address + url) ? new URL(address + url) : undefined;
}

export function createAccess(): Access {
  const [token, ticket, filesSecret] = [newSecret(), newSecret(), newSecret()];
  const cookiePair = (url: URL): string => `overscope-${url.port}=${filesSecret}`;
  let redeemed = false;
  return {
    page: `/?${TOKEN_PARAMETER}=${token}`,
    ticketPage: `/?${TICKET_PARAMETER}=${ticket}`,
    redeemTicket(url) {
      if (redeemed) return false;
      redeemed = isSecret(url.searchParams.get(TICKET_PARAMETER), ticket);
      return redeemed;
    },
    hasToken: (url) => isSecret(url.searchParams.get(TOKEN_PARAMETER), token),
    cookie: (url) => `${cookiePair(url)}; Path=/; HttpOnly; SameSite=Strict`,
    hasCookie: ({ headers: { cookie = '' } }, url) =>
      cookie.split(';').some((pair) => isSecret(pair.trim(), cookiePair(url))),
  };
}
