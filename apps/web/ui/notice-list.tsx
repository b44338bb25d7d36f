import { CircleAlert, Info, TriangleAlert, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { dismiss, notices } from '../state/notices.js';
import { Button } from './controls.js';

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function NoticeList(): JSX.Element {
  return (
    <div class="notices" aria-live="polite">
      {notices.value.map((notice) => {
        const { level, message, action } = notice;
        const Icon = ICONS[level];
        return (
          <div key={message} class={`notice ${level}`} role={level === 'error' ? 'alert' : undefined}>
            <Icon size={16} />
            <p>{message}</p>
            {action && <Button label={action.label} onClick={action.run} />}
            <Button icon={X} label="Dismiss" class="quiet" onClick={() => dismiss((other) => other === notice)} />
          </div>
        );
      })}
    </div>
  );
}
