import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import sirv from 'sirv';
import { InputError } from '../errors.js';

type Content = string | Uint8Array;

export interface ServeOptions {
  /** Any free port by default. */
  readonly port?: number;
  /** Answers by URL path, such as `/case.yaml`, which go before the folder's files. Each is read anew, given the request's body. */
  readonly files?: Readonly<
    Record<string, { readonly type: string; read(body: Uint8Array): Content | Promise<Content> }>
  >;
}

export interface Server {
  /** It ends with a slash. */
  readonly url: string;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';

/** Serves a folder, if there is one, to this machine alone. Browsers offer WebGPU to such an address without TLS. */
export async function serveFolder(folder?: string, { port = 0, files = {} }: ServeOptions = {}): Promise<Server> {
  const serveStatic = folder === undefined ? undefined : sirv(folder, { dev: true, etag: true });
  const server = createServer(async (request, response) => {
    const answer = (status: number, type: string, body: Content): void =>
      void response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store' }).end(body);
    const notFound = (): void => answer(404, 'text/plain', 'Not found');
    // A page from elsewhere could otherwise read the user's case by pointing its own name at this address.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) return answer(403, 'text/plain', '');
    const [path] = (request.url ?? '/').split('?');
    if (!Object.hasOwn(files, path)) return serveStatic ? serveStatic(request, response, notFound) : notFound();
    try {
      answer(200, files[path].type, await files[path].read(await buffer(request)));
    } catch (error) {
      answer(500, 'text/plain', (error as Error).message);
    }
  });
  await new Promise<void>((listening, failed) => {
    server.once('error', ({ code }: NodeJS.ErrnoException) => {
      const reason = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
      failed(new InputError(`Port ${port} ${reason}. Choose another.`));
    });
    server.listen(port, LOOPBACK, listening);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((closed) => {
        server.close(() => closed());
        server.closeAllConnections();
      }),
  };
}
