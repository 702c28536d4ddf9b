import { type ReactNode, type Ref, useEffect, useId, useRef } from 'react';

const PRODUCT = 'Iroha explorer';

/** The browser puts the focus right for the page that it loads itself. */
const FIRST_URL = location.href;
let hasNavigated = false;

interface PageProps {
  readonly title: string;
  /** What kind of thing the title names. */
  readonly kind?: string;
  /** Beside the title. */
  readonly aside?: ReactNode;
  readonly children: ReactNode;
}

/** Sets the document's title, and takes the focus after a link has been followed. */
export function Page({ title, kind, aside, children }: PageProps): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${kind === undefined ? '' : `${kind} `}${title} · ${PRODUCT}`;
  }, [kind, title]);
  useEffect(() => {
    hasNavigated ||= location.href !== FIRST_URL;
    if (!hasNavigated) return;
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, []);
  return (
    <>
      <div className="page-head">
        <h1 ref={heading} tabIndex={-1}>
          {kind !== undefined && <span className="kind">{kind} </span>}
          <bdi>{title}</bdi>
        </h1>
        {aside}
      </div>
      {children}
    </>
  );
}

interface CardProps {
  readonly title?: string;
  readonly aside?: ReactNode;
  readonly ref?: Ref<HTMLElement>;
  readonly children: ReactNode;
}

export function Card({ title, aside, ref, children }: CardProps): ReactNode {
  const id = useId();
  return (
    <section className="card" ref={ref} tabIndex={-1} aria-labelledby={title && id}>
      {title !== undefined && (
        <div className="card-head">
          <h2 id={id}>{title}</h2>
          {aside}
        </div>
      )}
      {children}
    </section>
  );
}
