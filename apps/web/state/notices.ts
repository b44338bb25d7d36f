import { signal } from '@preact/signals';

export interface Notice {
  readonly level: 'info' | 'warning' | 'error';
  readonly message: string;
  readonly action?: { readonly label: string; run(): void };
  /** It goes when another run starts. */
  readonly isOfRun?: boolean;
}

const INFO_MILLISECONDS = 5000;

export const notices = signal<readonly Notice[]>([]);

export function dismiss(isUnwanted: (notice: Notice) => boolean): void {
  notices.value = notices.value.filter((notice) => !isUnwanted(notice));
}

export function notify(level: Notice['level'], message: string, more: Pick<Notice, 'action' | 'isOfRun'> = {}): void {
  const notice = { level, message, ...more };
  notices.value = [...notices.value.filter((other) => other.message !== message), notice];
  if (level === 'info') setTimeout(() => dismiss((other) => other === notice), INFO_MILLISECONDS);
}

export function notifyError(error: unknown): void {
  notify('error', error instanceof Error ? error.message : String(error));
}
