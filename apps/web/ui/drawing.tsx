import { effect, useSignal, type Signal } from '@preact/signals';
import type { CanvasHTMLAttributes, JSX, RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Pen } from '../stage/pen.js';
import { theme } from '../state/view.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

interface Props extends CanvasHTMLAttributes<HTMLCanvasElement> {
  readonly label: string;
  /** It runs again when it is replaced, and when a signal that it read has changed. */
  draw(pen: Pen, size: Size): void;
  readonly measured?: Signal<Size>;
  readonly canvasRef?: RefObject<HTMLCanvasElement | null>;
}

/** A canvas that keeps up with its size, the screen's density and the theme. */
export function Drawing({ label, draw, measured, canvasRef, ...rest }: Props): JSX.Element {
  const [ownRef, ownSize] = [useRef<HTMLCanvasElement>(null), useSignal<Size>({ width: 0, height: 0 })];
  const [canvas, size] = [canvasRef ?? ownRef, measured ?? ownSize];
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      size.value = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
    });
    observer.observe(canvas.current!);
    return () => observer.disconnect();
  }, []);
  useEffect(
    () =>
      effect(() => {
        if (theme.value && size.value.width > 0)
          draw(new Pen(canvas.current!, devicePixelRatio, size.value), size.value);
      }),
    [draw],
  );
  return <canvas ref={canvas} role="img" aria-label={label} {...rest} />;
}
