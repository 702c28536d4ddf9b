import type { ReactNode } from 'react';
import type { Tone } from './badge.js';

interface NoticeProps {
  readonly title: string;
  readonly tone?: Tone;
  readonly children?: ReactNode;
}

export function Notice({ title, tone = 'plain', children }: NoticeProps): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}
